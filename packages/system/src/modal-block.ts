import { type BlockMatrix, multiplyDense } from "@anechoic/linalg";
import type { ComplexArray } from "@anechoic/math";

/** The inner products of real modes with the shape functions on a boundary: the mechanism of every DtN map. */
export class Projection {
  /** The unknowns on the boundary. */
  readonly unknowns: Int32Array;
  /** One row for each mode, with an entry for each of those unknowns. */
  readonly vectors: Float64Array;

  constructor(unknowns: Int32Array, vectors: Float64Array) {
    this.unknowns = unknowns;
    this.vectors = vectors;
  }

  get modes(): number {
    return this.vectors.length / this.unknowns.length;
  }

  /** Adds the block Σ weightₘ vₘ vₘᵀ, which stays of low rank. */
  addBlock(target: BlockMatrix, weights: ComplexArray): void {
    target.addLowRank({ unknowns: this.unknowns, vectors: this.vectors, weights });
  }

  /** The amplitude vₘᵀ u of each mode in a vector of all the system's unknowns. */
  amplitudes(values: ComplexArray): ComplexArray {
    const { unknowns, modes } = this;
    const a = new Float64Array(2 * unknowns.length);
    unknowns.forEach((unknown, node) => {
      a[node] = values.re[unknown];
      a[unknowns.length + node] = values.im[unknown];
    });
    const both = multiplyDense({
      rows: 2,
      columns: modes,
      depth: unknowns.length,
      a,
      b: this.vectors,
      transposeB: true,
    });
    return { re: both.subarray(0, modes), im: both.subarray(modes) };
  }
}
