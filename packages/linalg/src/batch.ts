import { type FrontalKernels, Scratch, type Workspace } from "@anechoic/kernels";
import { type ComplexArray, complexArray } from "@anechoic/math";

/** A workspace of the dense and frontal kernels. */
export type Frontal = Workspace<FrontalKernels>;

/** Complex vectors side by side, as the kernels take them: a row for each unknown, a (re, im) pair for each vector. */
export class Batch {
  readonly rows: number;
  address = 0;
  /** The number of vectors. */
  count = 0;
  readonly #workspace: Frontal;
  readonly #room: Scratch;

  constructor(workspace: Frontal, rows: number) {
    this.#workspace = workspace;
    this.#room = new Scratch(workspace);
    this.rows = rows;
  }

  /** A view, valid until the workspace next allocates. */
  get values(): Float64Array {
    return this.#workspace.doubles(this.address, 2 * this.rows * this.count);
  }

  /** Makes it so many vectors of zeros, and tells the kernels their number. */
  reset(count: number): this {
    this.count = count;
    // The last row is for `norms`.
    this.address = this.#room.reserve(16 * (this.rows + 1) * count);
    this.values.fill(0);
    this.#workspace.kernels.useBatch(count);
    return this;
  }

  /** Sets the real (0) or imaginary (1) part of a vector. */
  write(vector: number, part: 0 | 1, source: Float64Array): void {
    const { values, rows } = this;
    const step = 2 * this.count;
    for (let i = 0, k = 2 * vector + part; i < rows; i++, k += step) values[k] = source[i];
  }

  /** Gets the real (0) or imaginary (1) part of a vector. */
  read(vector: number, part: 0 | 1, target: Float64Array): void {
    const { values, rows } = this;
    const step = 2 * this.count;
    for (let i = 0, k = 2 * vector + part; i < rows; i++, k += step) target[i] = values[k];
  }

  /** A copy of one vector. */
  vector(vector: number): ComplexArray {
    const result = complexArray(this.rows);
    this.read(vector, 0, result.re);
    this.read(vector, 1, result.im);
    return result;
  }

  /**
   * The largest |re| or |im| of each vector, each row times its weight if an address of weights is given. It is NaN
   * for a vector that is not finite.
   */
  norms(weights = 0): number[] {
    const { count } = this;
    const address = this.address + 16 * this.rows * count;
    const row = this.#workspace.doubles(address, 2 * count).fill(0);
    this.#workspace.kernels.batchNorms(address, this.address, this.rows, weights);
    return Array.from({ length: count }, (_, v) => Math.max(row[2 * v], row[2 * v + 1]));
  }
}
