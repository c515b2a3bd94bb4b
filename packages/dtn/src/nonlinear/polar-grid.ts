// The field outside a circle, as Fourier coefficients at the nodes of a radial grid, under Newmark's scheme:
// Givoli and Patlashenko (1998), (11)-(20) and (37). Arrays hold all the coefficients of one node after another.
import { multiplyDense } from "@anechoic/linalg";
import { lagrangeBasis } from "@anechoic/math";
import type { RadialGrid } from "./radial-grid.ts";

/** The orthonormal functions 1/√2π, cos θ/√π, sin θ/√π, cos 2θ/√π, … at one angle. */
const harmonics = (count: number, angle: number): number[] =>
  Array.from({ length: count }, (_, at) =>
    at === 0 ? (2 * Math.PI) ** -0.5 : (at % 2 ? Math.cos : Math.sin)(Math.ceil(at / 2) * angle) / Math.sqrt(Math.PI),
  );

/** Operations on fields of one polar grid. */
export class PolarGrid {
  readonly radial: RadialGrid;
  /** The number of coefficients at a node. */
  readonly width: number;
  /** The angles at which a nonlinearity is sampled: more than 4N, so that a cubic does not alias. */
  readonly angles: Float64Array;
  readonly #harmonics: Float64Array;
  readonly #column: Float64Array;
  readonly #samples: Float64Array;

  constructor(radial: RadialGrid) {
    const count = 4 * radial.modes.length - 3;
    this.radial = radial;
    this.width = 2 * radial.modes.length - 1;
    this.angles = Float64Array.from({ length: count }, (_, at) => (2 * Math.PI * at) / count);
    this.#harmonics = Float64Array.from([...this.angles].flatMap((angle) => harmonics(this.width, angle)));
    this.#column = new Float64Array(radial.radii.length);
    this.#samples = new Float64Array(radial.radii.length * count);
  }

  /** A field that is zero everywhere. */
  zero(): Float64Array {
    return new Float64Array(this.radial.radii.length * this.width);
  }

  /** The part of a field on the cells that begin within a radius. */
  upTo(radius: number, field: Float64Array): Float64Array {
    const { radii, degree } = this.radial;
    let last = degree;
    while (last + 1 < radii.length && radii[last] < radius) last += degree;
    return field.subarray(0, (last + 1) * this.width);
  }

  /** The values of a field at each angle of each node, in a scratch array. */
  sample(field: Float64Array): Float64Array {
    const [rows, columns] = [field.length / this.width, this.angles.length];
    const out = this.#samples.subarray(0, rows * columns);
    return multiplyDense({ rows, columns, depth: this.width, a: field, b: this.#harmonics, transposeB: true, out });
  }

  /** Adds the coefficients of such values, times a scale, to a field. The values are spoilt. */
  addSamples(samples: Float64Array, scale: number, field: Float64Array): void {
    const depth = this.angles.length;
    for (let at = 0; at < samples.length; at++) samples[at] *= (2 * Math.PI * scale) / depth;
    const rows = samples.length / depth;
    multiplyDense({ rows, columns: this.width, depth, a: samples, b: this.#harmonics, out: field, accumulate: true });
  }

  /** Replaces S by the solution of u − α⁻²∇²u = S that is zero on the circle, and returns the coefficients of H. */
  solve(field: Float64Array): Float64Array {
    const { width } = this;
    const [column, count] = [this.#column, field.length / width];
    return Float64Array.from({ length: width }, (_, part) => {
      for (let node = 0; node < count; node++) column[node] = field[node * width + part];
      const flux = this.radial.modes[Math.ceil(part / 2)].solve(column, count);
      for (let node = 0; node < count; node++) field[node * width + part] = column[node];
      return flux;
    });
  }

  /** Adds the solution without a source that has the given coefficients on the circle. */
  addDecaying(amplitudes: Float64Array, field: Float64Array): void {
    amplitudes.forEach((amplitude, part) => {
      const { profile } = this.radial.modes[Math.ceil(part / 2)];
      for (let node = 0, at = part; at < field.length; at += this.width) field[at] += amplitude * profile[node++];
    });
  }

  /** The value of a field at a point, which is zero past the grid. */
  valueAt(field: Float64Array, radius: number, angle: number): number {
    const { radii, degree } = this.radial;
    if (radius > radii[radii.length - 1]) return 0;
    const first = this.upTo(radius, field).length / this.width - 1 - degree;
    const { values } = lagrangeBasis(radii.subarray(first, first + degree + 1), Float64Array.of(radius));
    const waves = harmonics(this.width, angle);
    const onRing = (node: number): number =>
      waves.reduce((sum, wave, part) => sum + wave * field[node * this.width + part], 0);
    return values.reduce((sum, weight, node) => sum + weight * onRing(first + node), 0);
  }
}
