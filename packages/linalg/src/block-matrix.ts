import { requireInteger } from "@anechoic/core";
import type { Complex, ComplexArray } from "@anechoic/math";
import { requireIndex, requireIndices, requireLength } from "./checks.ts";
import { Operator } from "./operator.ts";
import {
  assembleParts,
  type GivenBlock,
  type GivenParts,
  type LowRank,
  lasting,
  type MatrixParts,
  type Recipe,
} from "./parts.ts";
import { SparseMatrix } from "./sparse-matrix.ts";
import { TripletList } from "./triplets.ts";

/** A dense, row-major matrix and its place. */
export interface Block {
  readonly rows: Int32Array;
  /** By default, the same as the rows. */
  readonly columns?: Int32Array;
  readonly re: Float64Array;
  readonly im?: Float64Array | null;
}

/**
 * A square matrix kept as a sum of entries, dense blocks and low-rank terms. It takes arrays without a copy, so
 * they must not change while it, or a factorization of it, is in use.
 */
export class BlockMatrix {
  #size: number;
  readonly #entries = new TripletList();
  readonly #blocks: GivenBlock[] = [];
  readonly #lowRank: LowRank[] = [];
  /** Kept between products, until the matrix changes. */
  #operator: Operator | undefined;

  constructor(size: number) {
    this.#size = requireInteger("The size of a matrix", size, 0);
  }

  /** The number of unknowns. */
  get size(): number {
    return this.#size;
  }

  /** Appends so many unknowns, and returns the first of them. */
  grow(count: number): number {
    this.#size += requireInteger("The number of new unknowns", count, 0);
    this.#operator = undefined;
    return this.#size - count;
  }

  addEntry(row: number, column: number, re: number, im = 0): void {
    requireIndex("The row of an entry", row, this.#size);
    requireIndex("The column of an entry", column, this.#size);
    this.#entries.add(row, column, re, im);
    this.#operator = undefined;
  }

  /**
   * Adds a multiple of the nonzero entries of a matrix, whose rows and columns stand for the given unknowns.
   * @internal
   */
  addScaled(
    rows: Int32Array,
    columns: Int32Array,
    scale: Complex,
    { rowStart, columnIndex, re, im }: SparseMatrix,
  ): void {
    requireIndices("A row of a block", rows, this.#size);
    if (columns !== rows) requireIndices("A column of a block", columns, this.#size);
    const entries = this.#entries;
    const { re: a, im: b } = scale;
    entries.reserve(re.length);
    for (let row = 0, at = 0; row < rows.length; row++) {
      for (const end = rowStart[row + 1]; at < end; at++) {
        const x = re[at];
        const y = im ? im[at] : 0;
        if (x !== 0 || y !== 0) entries.add(rows[row], columns[columnIndex[at]], a * x - b * y, a * y + b * x);
      }
    }
    this.#operator = undefined;
  }

  /**
   * Adds the nonzero values of an array to the start of the diagonal.
   * @internal
   */
  addDiagonal(values: Float64Array): void {
    const entries = this.#entries;
    entries.reserve(values.length);
    for (let at = 0; at < values.length; at++) if (values[at] !== 0) entries.add(at, at, values[at], 0);
    this.#operator = undefined;
  }

  /** Blocks may share their value arrays, which are then factored once. */
  addBlock({ rows, columns = rows, re, im = null }: Block): void {
    requireIndices("A row of a block", rows, this.#size);
    requireLength("The real part of a block", re, rows.length * columns.length);
    if (im) requireLength("The imaginary part of a block", im, re.length);
    this.#operator = undefined;
    if (columns === rows || (columns.length === rows.length && columns.every((column, j) => column === rows[j]))) {
      if (rows.length > 0) this.#blocks.push({ rows, re, im });
      return;
    }
    requireIndices("A column of a block", columns, this.#size);
    for (let i = 0, k = 0; i < rows.length; i++) {
      for (let j = 0; j < columns.length; j++, k++) this.#entries.add(rows[i], columns[j], re[k], im ? im[k] : 0);
    }
  }

  /**
   * Adds a real block on valid rows, whose values are made whenever they are needed.
   * @internal
   */
  addRecipe(rows: Int32Array, re: Recipe): void {
    this.#blocks.push({ rows, re, im: null });
    this.#operator = undefined;
  }

  /** Adds Σₘ wₘ vₘ vₘᵀ. The rest of the matrix may be singular without it. */
  addLowRank({ unknowns, vectors, weights }: LowRank): void {
    requireIndices("An unknown of a low-rank term", unknowns, this.#size);
    requireLength("The imaginary part of the weights", weights.im, weights.re.length);
    requireLength("The array of a low-rank term's vectors", vectors, unknowns.length * weights.re.length);
    if (vectors.length > 0) this.#lowRank.push({ unknowns, vectors, weights });
    this.#operator = undefined;
  }

  /** The parts as they are now. Blocks off the diagonal count among the sparse entries. */
  parts(): MatrixParts {
    return { ...this.given(), blocks: this.#blocks.map((block) => ({ ...block, re: lasting(block.re) })) };
  }

  /**
   * The same, with recipes left as they are.
   * @internal
   */
  given(): GivenParts {
    const size = this.#size;
    const sparse = SparseMatrix.fromTriplets(this.#entries.view(size, size));
    return { size, sparse, blocks: [...this.#blocks], lowRank: [...this.#lowRank] };
  }

  /** A x. A real vector needs a real matrix. */
  multiply(x: Float64Array): Float64Array;
  multiply(x: ComplexArray): ComplexArray;
  multiply(x: Float64Array | ComplexArray): Float64Array | ComplexArray {
    this.#operator ??= new Operator(this.given());
    if (!(x instanceof Float64Array)) return this.#operator.multiply(x);
    this.#operator.requireReal();
    return this.#operator.multiply({ re: x, im: new Float64Array(x.length) }).re;
  }

  /** The assembled matrix, in which low-rank terms are dense. */
  toSparse(): SparseMatrix {
    return assembleParts(this.parts());
  }
}
