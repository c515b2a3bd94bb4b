import { multiplyDense } from "@anechoic/linalg";
import { besselJs, type Complex, type ComplexArray, complexArray } from "@anechoic/math";
import type { Mesh } from "@anechoic/mesh";

/**
 * Plane waves at any angles as sums of fewer, at equal steps. Within a distance R of a centre, a plane wave holds only
 * the angular orders n for which Jₙ(kR) counts, so it is a trigonometric polynomial in its angle. So is what it scatters.
 */
export class AngleBasis {
  /** The angles that are solved for. */
  readonly angles: readonly number[];
  /** Row i holds the weight of each of them in wanted angle i. */
  readonly #weights: ComplexArray;

  constructor(wanted: readonly number[], count: number, phaseAt: (angle: number) => number) {
    this.angles = Array.from({ length: count }, (_, index) => (2 * Math.PI * index) / count);
    this.#weights = complexArray(wanted.length * count);
    wanted.forEach((angle, row) => {
      this.angles.forEach((own, column) => {
        const gap = (angle - own) / (2 * Math.PI);
        const half = Math.PI * (gap - Math.round(gap));
        // Dirichlet's kernel, and the change of phase at the centre.
        const weight = half === 0 ? 1 : Math.sin(count * half) / (count * Math.sin(half));
        const phase = phaseAt(angle) - phaseAt(own);
        this.#weights.re[row * count + column] = weight * Math.cos(phase);
        this.#weights.im[row * count + column] = weight * Math.sin(phase);
      });
    });
  }

  /** The basis for the waves on a mesh, if it has fewer angles than are wanted. */
  static of(
    wanted: readonly number[],
    { vertices, dimension }: Mesh,
    k: Complex,
    accuracy: number,
  ): AngleBasis | undefined {
    const [xs, ys] = [0, 1].map((axis) => vertices.filter((_, at) => at % dimension === axis));
    const [x, y] = [xs, ys].map((all) => all.toSorted()).map((sorted) => (sorted[0] + sorted[sorted.length - 1]) / 2);
    // The walls lie within the open boundary, though curved cells may bulge a little past their vertices.
    const phase = 1.02 * k.re * xs.reduce((most, own, at) => Math.max(most, Math.hypot(own - x, ys[at] - y)), 0);
    if (k.im !== 0 || 2 * phase >= wanted.length) return undefined;
    const orders = besselJs(Math.ceil(phase + 14 * Math.cbrt(phase) + 20), phase);
    const count = 2 * orders.findLastIndex((value) => Math.abs(value) > accuracy) + 3;
    const phaseAt = (angle: number): number => k.re * (x * Math.cos(angle) + y * Math.sin(angle));
    return count < wanted.length ? new AngleBasis(wanted, count, phaseAt) : undefined;
  }

  /** The values at the wanted angles, from a row of complex values for each angle of the basis. */
  interpolate(values: Float64Array): Float64Array {
    const depth = this.angles.length;
    const shape = { rows: this.#weights.re.length / depth, columns: values.length / depth, depth };
    const turned = values.map((_, at) => (at % 2 ? values[at - 1] : -values[at + 1]));
    const out = multiplyDense({ ...shape, a: this.#weights.re, b: values });
    return multiplyDense({ ...shape, a: this.#weights.im, b: turned, out, accumulate: true });
  }

  /** Adds the share of one angle of the basis to `sums`, for a value that is read anew for each wanted angle. */
  addShares(column: number, valueFor: (row: number) => Complex, sums: Float64Array): void {
    for (let row = 0, at = column; 2 * row < sums.length; row++, at += this.angles.length) {
      const { re, im } = valueFor(row).mul({ re: this.#weights.re[at], im: this.#weights.im[at] });
      sums[2 * row] += re;
      sums[2 * row + 1] += im;
    }
  }
}
