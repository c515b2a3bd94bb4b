import { hankel } from "@anechoic/math";

/** Euler's constant γ. */
export const EULER_GAMMA = 0.5772156649015329;

const CELLS_PER_UNIT = 8;
const TERMS = 12;
const TABLE_END = 2048;
const table = new Float64Array(2 * TERMS * CELLS_PER_UNIT * TABLE_END);

/** Writes J₀(x), Y₀(x), J₁(x) and Y₁(x) into `into`, for x > 0. */
export function fastBessel(x: number, into: Float64Array): void {
  if (x < 2) fromPowerSeries(x, into);
  else if (x < TABLE_END) fromTable(x, into);
  else into.set([hankel(0, x), hankel(1, x)].flatMap(({ re, im }) => [re, im]));
}

/** DLMF 10.8.2 and its derivative. */
function fromPowerSeries(x: number, into: Float64Array): void {
  let factor = Math.log(x / 2) + EULER_GAMMA;
  let j0 = 1;
  let y0 = factor;
  let j1 = 0;
  let y1 = -1;
  for (let j = 1, term = 1; Math.abs(term) > 1e-18; j++) {
    term *= (-x * x) / (4 * j * j);
    factor -= 1 / j;
    j0 += term;
    y0 += term * factor;
    j1 -= 2 * j * term;
    y1 -= (2 * j * factor + 1) * term;
  }
  into[0] = j0;
  into[1] = (2 / Math.PI) * y0;
  into[2] = j1 / x;
  into[3] = ((2 / Math.PI) * y1) / x;
}

function fromTable(x: number, into: Float64Array): void {
  const cell = Math.floor(x * CELLS_PER_UNIT);
  const middle = (cell + 0.5) / CELLS_PER_UNIT;
  const start = 2 * TERMS * cell;
  if (table[start] === 0) expandAbout(middle, start);
  const offset = x - middle;
  let j0 = 0;
  let y0 = 0;
  let j1 = 0;
  let y1 = 0;
  for (let at = start + 2 * TERMS - 2; at >= start; at -= 2) {
    j1 = j1 * offset - j0;
    y1 = y1 * offset - y0;
    j0 = j0 * offset + table[at];
    y0 = y0 * offset + table[at + 1];
  }
  into[0] = j0;
  into[1] = y0;
  into[2] = j1;
  into[3] = y1;
}

/** The Taylor coefficients of J₀ and Y₀ about x, from x f″ + f′ + x f = 0. */
function expandAbout(x: number, start: number): void {
  const [value, slope] = [hankel(0, x), hankel(1, x).neg()];
  table.set([value.re, value.im, slope.re, slope.im], start);
  for (let i = 0; i < 2 * TERMS - 4; i++) {
    const [j, at] = [i >> 1, start + i];
    const sum = (j + 1) ** 2 * table[at + 2] + x * table[at] + (j > 0 ? table[at - 2] : 0);
    table[at + 4] = -sum / (x * (j + 1) * (j + 2));
  }
}
