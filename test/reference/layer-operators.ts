/**
 * The boundary integral equations for the total field u and its flux q = |x′| ∂u/∂n:
 *
 *     value:  u/2 − K u + S q  = incident u
 *     flux:   q/2 + K′ q − T u = incident q,      T u = d/dt S du/dt + k² n·S(n u)   (Maue, 1949)
 *
 * Each is sampled by Nyström's method with Kress's rule for the logarithm, and then cut down to Fourier modes,
 * which halves the unknowns and makes Maue's derivatives exact.
 */
import { type Complex, type ComplexArray, complexArray } from "@anechoic/math";
import type { Samples } from "./contour.ts";
import { EULER_GAMMA, fastBessel } from "./fast-bessel.ts";
import { analyse, fft } from "./fourier.ts";

/** A factor of the form constant + perSpeed · |x′|. */
export interface Factor {
  readonly constant: number;
  readonly perSpeed: Complex;
}

/** An unknown function φ gives u = value · φ and q = flux · φ. */
export interface Unknown {
  readonly value: 0 | 1;
  readonly flux: Factor;
}

/** The sum of the value and flux equations, with these factors. */
export interface Equation {
  readonly value: Factor;
  readonly flux: 0 | 1;
}

/** The fluid on one side of a wall. */
export interface Medium {
  readonly wavenumber: number;
  readonly density: number;
  /** 1 outside, −1 inside. */
  readonly side: 1 | -1;
}

/** An obstacle at one resolution. */
export interface Discretised {
  readonly samples: Samples;
  readonly modes: number;
  /** Its first row and column in the matrix. */
  readonly start: number;
  readonly unknowns: readonly Unknown[];
  readonly equations: readonly Equation[];
  readonly inside?: Medium;
}

/** One row of each operator, quadrature weights included. `maue` acts on du/dt and is then differentiated. */
type Rows = Record<"valueOfU" | "valueOfQ" | "fluxOfU" | "fluxOfQ" | "maue", ComplexArray>;

/** The matrix of all obstacles' equations, row-major with real and imaginary parts alternating. */
export function assemble(bodies: readonly Discretised[], outside: Medium, size: number): Float64Array {
  const matrix = new Float64Array(2 * size * size);
  for (const target of bodies) {
    for (const source of bodies) {
      for (const block of sampleBlocks(target, source, outside)) addBlock(matrix, size, block, target, source);
    }
  }
  return matrix;
}

/** How one unknown enters one equation: source modes × target points. */
interface Block {
  readonly equation: number;
  readonly unknown: number;
  readonly isMaue: boolean;
  readonly entries: ComplexArray;
}

function sampleBlocks(target: Discretised, source: Discretised, outside: Medium): Block[] {
  const [targets, sources] = [target.samples.count, source.samples.count];
  const blocks = target.equations.flatMap(({ flux }, equation) =>
    source.unknowns.flatMap(({ value }, unknown) =>
      (flux && value ? [false, true] : [false]).map((isMaue) => ({
        equation,
        unknown,
        isMaue,
        entries: complexArray(targets * (2 * source.modes + 1)),
      })),
    ),
  );
  const [valueOfU, valueOfQ, fluxOfU, fluxOfQ, maue, row] = Array.from({ length: 6 }, () => complexArray(sources));
  const rows = { valueOfU, valueOfQ, fluxOfU, fluxOfQ, maue };
  const media = target === source && target.inside ? [outside, target.inside] : [outside];
  const corrections = target === source ? logCorrections(sources) : new Float64Array(sources);
  for (let i = 0; i < targets; i++) {
    for (const { re, im } of Object.values(rows)) for (const part of [re, im]) part.fill(0);
    for (const medium of media) {
      addKernels(rows, target.samples, i, source.samples, medium, corrections);
      if (target === source) addDiagonal(rows, source.samples, i, medium, corrections[0]);
    }
    for (const { equation, unknown, isMaue, entries } of blocks) {
      if (!isMaue)
        combine(
          row,
          rows,
          target.equations[equation],
          target.samples.speed[i],
          source.unknowns[unknown],
          source.samples.speed,
        );
      const { re, im } = isMaue ? maue : row;
      fft({ re, im }, 1);
      for (let m = -source.modes, at = i; m <= source.modes; m++, at += targets) {
        entries.re[at] = re[m & (sources - 1)];
        entries.im[at] = im[m & (sources - 1)];
      }
    }
  }
  return blocks;
}

/** Kress's weights for ln(4 sin²(t/2)) less the trapezoidal rule's, over 4π. */
function logCorrections(count: number): Float64Array {
  const weights = complexArray(count);
  for (let m = 1; m < count; m++) weights.re[m] = -1 / Math.min(m, count - m);
  fft(weights, 1);
  const logarithm = (j: number): number => 2 * Math.log(2 * Math.sin((Math.PI * Math.min(j, count - j)) / count));
  return weights.re.map((weight, j) => (weight - (j === 0 ? 0 : logarithm(j))) / (2 * count));
}

const bessel = new Float64Array(4);

function addKernels(
  rows: Rows,
  target: Samples,
  i: number,
  source: Samples,
  medium: Medium,
  corrections: Float64Array,
): void {
  const { valueOfU, valueOfQ, fluxOfU, fluxOfQ, maue } = rows;
  const { wavenumber: k, density, side } = medium;
  const { count, cornerX, cornerY, offsetX, offsetY, normalX, normalY } = source;
  const weight = Math.PI / (2 * count);
  for (let j = 0; j < count; j++) {
    if (target === source && i === j) continue;
    const dx = target.cornerX[i] - cornerX[j] + (target.offsetX[i] - offsetX[j]);
    const dy = target.cornerY[i] - cornerY[j] + (target.offsetY[i] - offsetY[j]);
    const distance = Math.sqrt(dx * dx + dy * dy);
    fastBessel(k * distance, bessel);
    const correction = corrections[(i - j) & (count - 1)];
    const greenRe = side * (-weight * bessel[1] - correction * bessel[0]);
    const greenIm = side * weight * bessel[0];
    const slopeRe = (side * k * (-weight * bessel[3] - correction * bessel[2])) / distance;
    const slopeIm = (side * k * weight * bessel[2]) / distance;
    const alongSource = dx * normalX[j] + dy * normalY[j];
    const alongTarget = density * (dx * target.normalX[i] + dy * target.normalY[i]);
    const normals = k * k * (target.normalX[i] * normalX[j] + target.normalY[i] * normalY[j]);
    add(valueOfU, j, -alongSource * slopeRe, -alongSource * slopeIm);
    add(valueOfQ, j, density * greenRe, density * greenIm);
    add(fluxOfU, j, -normals * greenRe, -normals * greenIm);
    add(fluxOfQ, j, -alongTarget * slopeRe, -alongTarget * slopeIm);
    add(maue, j, greenRe, greenIm);
  }
}

/** The limits of the kernels where source meets target, and the jumps. */
function addDiagonal(rows: Rows, samples: Samples, i: number, medium: Medium, correction: number): void {
  const { wavenumber: k, density, side } = medium;
  const scaled = k * samples.speed[i];
  const greenRe = -side * ((EULER_GAMMA + Math.log(scaled / 2)) / samples.count + correction);
  const greenIm = (side * Math.PI) / (2 * samples.count);
  const doubleLayer = side * (-0.5 - solidAngleOfOthers(samples, i));
  add(rows.valueOfU, i, 0.5 - doubleLayer, 0);
  add(rows.valueOfQ, i, density * greenRe, density * greenIm);
  add(rows.fluxOfU, i, -scaled * scaled * greenRe, -scaled * scaled * greenIm);
  add(rows.fluxOfQ, i, density * (0.5 + doubleLayer), 0);
  add(rows.maue, i, greenRe, greenIm);
}

/**
 * The static double layer of 1 at sample i, without that sample. The whole is −½ (Gauss), and taking the diagonal
 * from this identity also mends the rule where two sides close in on a corner.
 */
function solidAngleOfOthers(
  { count, cornerX, cornerY, offsetX, offsetY, normalX, normalY }: Samples,
  i: number,
): number {
  let sum = 0;
  for (let j = 0; j < count; j++) {
    const dx = cornerX[i] - cornerX[j] + (offsetX[i] - offsetX[j]);
    const dy = cornerY[i] - cornerY[j] + (offsetY[i] - offsetY[j]);
    if (j !== i) sum += (dx * normalX[j] + dy * normalY[j]) / (dx * dx + dy * dy);
  }
  return sum / count;
}

function add(row: ComplexArray, j: number, re: number, im: number): void {
  row.re[j] += re;
  row.im[j] += im;
}

/** The value of a factor where the contour has this speed. */
export function factorAt({ constant, perSpeed }: Factor, speed: number): Complex {
  return perSpeed.mul(speed).add(constant);
}

function combine(
  into: ComplexArray,
  rows: Rows,
  equation: Equation,
  targetSpeed: number,
  unknown: Unknown,
  speeds: Float64Array,
): void {
  const { valueOfU, valueOfQ, fluxOfU, fluxOfQ } = rows;
  const { re, im } = factorAt(equation.value, targetSpeed);
  const { constant, perSpeed } = unknown.flux;
  for (let j = 0; j < speeds.length; j++) {
    const ofURe = re * valueOfU.re[j] - im * valueOfU.im[j] + equation.flux * fluxOfU.re[j];
    const ofUIm = re * valueOfU.im[j] + im * valueOfU.re[j] + equation.flux * fluxOfU.im[j];
    const ofQRe = re * valueOfQ.re[j] - im * valueOfQ.im[j] + equation.flux * fluxOfQ.re[j];
    const ofQIm = re * valueOfQ.im[j] + im * valueOfQ.re[j] + equation.flux * fluxOfQ.im[j];
    const fluxRe = constant + perSpeed.re * speeds[j];
    const fluxIm = perSpeed.im * speeds[j];
    into.re[j] = unknown.value * ofURe + fluxRe * ofQRe - fluxIm * ofQIm;
    into.im[j] = unknown.value * ofUIm + fluxRe * ofQIm + fluxIm * ofQRe;
  }
}

function addBlock(matrix: Float64Array, size: number, block: Block, target: Discretised, source: Discretised): void {
  const { count } = target.samples;
  const firstRow = target.start + block.equation * (2 * target.modes + 1);
  const firstColumn = source.start + block.unknown * (2 * source.modes + 1);
  for (let column = 0; column <= 2 * source.modes; column++) {
    const [re, im] = [block.entries.re, block.entries.im].map((part) =>
      part.subarray(column * count, (column + 1) * count),
    );
    const coefficients = analyse({ re, im }, target.modes);
    for (let row = 0; row <= 2 * target.modes; row++) {
      const factor = block.isMaue ? (row - target.modes) * (column - source.modes) : 1;
      const at = 2 * ((firstRow + row) * size + firstColumn + column);
      matrix[at] += factor * coefficients.re[row];
      matrix[at + 1] += factor * coefficients.im[row];
    }
  }
}
