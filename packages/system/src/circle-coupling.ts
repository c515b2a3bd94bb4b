// What the outgoing waves of several circles are to one another, in the orthonormal modes 1/√2π, cos θ/√π, sin θ/√π, …
import { type Complex, type ComplexArray, complex, complexArray, hankel, hankelLogDerivatives } from "@anechoic/math";

/** A circle, and the highest angular order that is kept on it. */
export interface ModalCircle {
  readonly center: readonly number[];
  readonly radius: number;
  readonly highest: number;
}

/** Hₙ₊₁(x)/Hₙ(x), for n from 0. */
function hankelSteps(highest: number, x: Complex): Complex[] {
  const { re, im } = hankelLogDerivatives(highest, x);
  return Array.from(re, (real, n) => complex(n).div(x).sub(complex(real, im[n])));
}

/** Hₙ(x) as the logarithm of its modulus and its phase, which neither overflow. */
interface Hankels {
  readonly logs: Float64Array;
  readonly phases: Complex[];
}

function hankelsOf(highest: number, x: Complex): Hankels {
  const first = hankel(0, x);
  const logs = new Float64Array(highest + 1).fill(Math.log(first.abs()));
  const phases = [first.div(first.abs() || 1)];
  for (const [n, step] of hankelSteps(highest, x).slice(0, -1).entries()) {
    logs[n + 1] = logs[n] + Math.log(step.abs());
    phases.push(phases[n].mul(step).div(step.abs()));
  }
  return { logs, phases };
}

/**
 * γₙ = π Jₙ(x) Hₙ(x) / 2i, by the Wronskian. A regular wave whose flux is p more than that of an outgoing wave with
 * its trace has the trace −γₙ p.
 */
export function regularTraces(highest: number, x: Complex): Complex[] {
  const steps = hankelSteps(highest, x);
  const traces: Complex[] = [];
  // Jₙ₊₁/Jₙ, by its continued fraction.
  let ratio = complex(0);
  for (let n = Math.ceil(Math.max(highest, x.abs()) + 10 * Math.cbrt(x.abs()) + 20); n >= 0; n--) {
    if (n <= highest) traces[n] = complex(1).div(x.mul(ratio.sub(steps[n])));
    ratio = x.div(complex(2 * n).sub(x.mul(ratio)));
  }
  return traces;
}

/** A circle's place among all modes, and its own Hankel functions. */
interface Member extends ModalCircle, Hankels {
  readonly start: number;
}

/** Writes the block of one target circle and one source, and its mirror image, by Graf's addition theorem. */
function writeBlock(target: Member, source: Member, k: Complex, matrix: ComplexArray, size: number): void {
  const [dx, dy] = [0, 1].map((axis) => target.center[axis] - source.center[axis]);
  const between = hankelsOf(target.highest + source.highest, k.mul(Math.hypot(dx, dy)));
  const bearing = Math.atan2(dy, dx);
  const [cosines, sines] = [Math.cos, Math.sin].map((of) => between.logs.map((_, order) => of(order * bearing)));
  for (let n = 0; n <= target.highest; n++) {
    for (let j = 0; j <= source.highest; j++) {
      const share = (n === 0 ? Math.SQRT1_2 : 1) * (j === 0 ? Math.SQRT1_2 : 1);
      const scale = complex(0, (-2 * share) / Math.PI).div(target.phases[n].mul(source.phases[j]));
      const term = (order: number, isNegated: boolean): Complex =>
        scale
          .mul(between.phases[order])
          .mul((isNegated ? -1 : 1) * Math.exp(between.logs[order] - target.logs[n] - source.logs[j]));
      const gap = Math.abs(j - n);
      const [difference, sum] = [term(gap, j < n && gap % 2 === 1), term(j + n, n % 2 === 1)];
      const write = (row: number, column: number, ofDifference: number, ofSum: number): void => {
        const [i, m] = [target.start + row, source.start + column];
        matrix.re[i * size + m] = matrix.re[m * size + i] = difference.re * ofDifference + sum.re * ofSum;
        matrix.im[i * size + m] = matrix.im[m * size + i] = difference.im * ofDifference + sum.im * ofSum;
      };
      const [cosineRow, cosineColumn] = [Math.max(0, 2 * n - 1), Math.max(0, 2 * j - 1)];
      const sine = Math.sign(j - n) * sines[gap];
      write(cosineRow, cosineColumn, cosines[gap], cosines[j + n]);
      if (n > 0) write(2 * n, cosineColumn, -sine, sines[j + n]);
      if (j > 0) write(cosineRow, 2 * j, sine, sines[j + n]);
      if (n > 0 && j > 0) write(2 * n, 2 * j, cosines[gap], -cosines[j + n]);
    }
  }
}

/**
 * The symmetric matrix C, over the modes of one circle after another. An outgoing wave whose trace on its own circle
 * is c has R ∂u/∂r on each other circle greater by C c than an outgoing wave of that circle with the same trace there.
 * In exponentials its entries are −2i Hⱼ₋ₙ(kD) exp(i(j − n)χ) / (π Hₙ(kR) Hⱼ(kR′)), for centres D exp(iχ) apart.
 */
export function couplingMatrix(circles: readonly ModalCircle[], k: Complex): ComplexArray {
  let size = 0;
  const members = circles.map(({ center, radius, highest }): Member => {
    size += 2 * highest + 1;
    return { center, radius, highest, start: size - 2 * highest - 1, ...hankelsOf(highest, k.mul(radius)) };
  });
  const matrix = complexArray(size * size);
  for (const [index, target] of members.entries()) {
    for (const source of members.slice(0, index)) writeBlock(target, source, k, matrix, size);
  }
  return matrix;
}
