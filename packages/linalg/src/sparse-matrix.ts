import { InputError, requireInteger } from "@anechoic/core";
import { type ComplexArray, complex, complexArray, type Scalar } from "@anechoic/math";
import { requireLength } from "./checks.ts";
import { compress, runStarts, TripletList } from "./triplets.ts";

/** Entries in any order. Those at the same place add up. */
export interface Triplets {
  readonly rows: number;
  readonly columns: number;
  readonly rowIndex: ArrayLike<number>;
  readonly columnIndex: ArrayLike<number>;
  readonly re: ArrayLike<number>;
  readonly im?: ArrayLike<number> | null;
}

/** The arrays of a {@link SparseMatrix}. */
export interface CompressedRows {
  readonly rows: number;
  readonly columns: number;
  /** Row i holds the entries from `rowStart[i]` up to `rowStart[i + 1]`. */
  readonly rowStart: Int32Array;
  /** Strictly rising within each row. */
  readonly columnIndex: Int32Array;
  readonly re: Float64Array;
  readonly im?: Float64Array | null;
}

/** How far an entry may be from its mirror image, relative to itself or to their diagonal entries. */
export const SYMMETRY_TOLERANCE = 1e-12;

/** Compressed rows that were made here, and need no check. */
const soundArrays = new WeakSet<CompressedRows>();

function checkRows({ rows, columns, rowStart, columnIndex, re, im }: CompressedRows): void {
  requireInteger("The number of rows", rows, 0);
  requireInteger("The number of columns", columns, 0);
  requireLength("rowStart", rowStart, rows + 1);
  requireLength("columnIndex", columnIndex, rowStart[rows] - rowStart[0]);
  requireLength("re", re, rowStart[rows]);
  if (im) requireLength("im", im, re.length);
  for (let i = 0; i < rows; i++) {
    if (rowStart[i + 1] === 0 && rowStart[i] === 0) continue;
    let isSound = rowStart[i] <= rowStart[i + 1] && rowStart[0] === 0;
    for (let k = rowStart[i], last = -1; isSound && k < rowStart[i + 1]; last = columnIndex[k++]) {
      isSound = columnIndex[k] > last && columnIndex[k] < columns;
    }
    if (isSound) continue;
    throw new InputError(
      "bad-index",
      `Row ${i} must list rising columns below ${columns}. SparseMatrix.fromTriplets takes entries in any order.`,
    );
  }
}

/** A real or complex matrix in compressed rows. */
export class SparseMatrix implements CompressedRows {
  readonly rows: number;
  readonly columns: number;
  readonly rowStart: Int32Array;
  readonly columnIndex: Int32Array;
  readonly re: Float64Array;
  /** Null when the matrix is real. */
  readonly im: Float64Array | null;

  /** Takes the arrays without a copy. */
  constructor(arrays: CompressedRows) {
    if (!soundArrays.has(arrays)) checkRows(arrays);
    this.rows = arrays.rows;
    this.columns = arrays.columns;
    this.rowStart = arrays.rowStart;
    this.columnIndex = arrays.columnIndex;
    this.re = arrays.re;
    this.im = arrays.im?.some((value) => value !== 0) ? arrays.im : null;
  }

  /** Sorts the entries and sums those at the same place. Zeros are kept. */
  static fromTriplets(triplets: Triplets): SparseMatrix {
    const { rows, columns, rowIndex } = triplets;
    requireInteger("The number of rows", rows, 0);
    requireInteger("The number of columns", columns, 0);
    for (const name of ["columnIndex", "re", "im"] as const)
      requireLength(name, triplets[name] ?? rowIndex, rowIndex.length);
    const arrays = compress(triplets);
    soundArrays.add(arrays);
    return new SparseMatrix(arrays);
  }

  /** The real diagonal matrix with the given entries. It takes the array without a copy. */
  static diagonal(re: Float64Array): SparseMatrix {
    const rowStart = new Int32Array(re.length + 1).map((_, row) => row);
    return new SparseMatrix({
      rows: re.length,
      columns: re.length,
      rowStart,
      columnIndex: rowStart.slice(0, -1),
      re,
      im: null,
    });
  }

  /** Σ factor · matrix, on the union of the patterns: `combine([[1, stiffness], [-k * k, mass]])`. */
  static combine(terms: readonly (readonly [Scalar, SparseMatrix])[]): SparseMatrix {
    requireInteger("The number of matrices to combine", terms.length, 1);
    const { rows, columns } = terms[0][1];
    const list = new TripletList();
    for (const [factor, matrix] of terms) {
      if (matrix.rows !== rows || matrix.columns !== columns) {
        const shapes = `${rows} × ${columns} and ${matrix.rows} × ${matrix.columns}`;
        throw new InputError("wrong-size", `Matrices must have one shape to be combined, but are ${shapes}.`);
      }
      const { re: a, im: b } = complex(factor);
      matrix.forEach((i, j, re, im) => {
        list.add(i, j, a * re - b * im, a * im + b * re);
      });
    }
    return SparseMatrix.fromTriplets(list.view(rows, columns));
  }

  /** Visits the stored entries, row by row. */
  forEach(visit: (row: number, column: number, re: number, im: number) => void): void {
    const { rowStart, columnIndex, re, im } = this;
    for (let i = 0; i < this.rows; i++) {
      for (let k = rowStart[i]; k < rowStart[i + 1]; k++) visit(i, columnIndex[k], re[k], im ? im[k] : 0);
    }
  }

  /** A x, written to `out` if that is given. It must not be `x`. A real vector needs a real matrix. */
  multiply(x: Float64Array, out?: Float64Array): Float64Array;
  multiply(x: ComplexArray, out?: ComplexArray): ComplexArray;
  multiply(x: Float64Array | ComplexArray, out?: Float64Array | ComplexArray): Float64Array | ComplexArray {
    if (x instanceof Float64Array) {
      if (this.im) throw new InputError("complex-matrix", "A complex matrix needs a complex vector: pass { re, im }.");
      const y = (out as Float64Array | undefined) ?? new Float64Array(this.rows);
      this.#addProduct(this.re, x, y, 1, 0);
      return y;
    }
    const y = (out as ComplexArray | undefined) ?? complexArray(this.rows);
    this.#addProduct(this.re, x.re, y.re, 1, 0);
    this.#addProduct(this.re, x.im, y.im, 1, 0);
    if (this.im) {
      this.#addProduct(this.im, x.im, y.re, -1, 1);
      this.#addProduct(this.im, x.re, y.im, 1, 1);
    }
    return y;
  }

  /** Aᵀ, without conjugation. */
  transpose(): SparseMatrix {
    const rowStart = runStarts(this.columnIndex, this.columns);
    const next = rowStart.slice();
    const columnIndex = new Int32Array(this.re.length);
    const re = new Float64Array(this.re.length);
    const im = this.im && new Float64Array(this.re.length);
    this.forEach((i, j, real, imaginary) => {
      const k = next[j]++;
      columnIndex[k] = i;
      re[k] = real;
      if (im) im[k] = imaginary;
    });
    return new SparseMatrix({ rows: this.columns, columns: this.rows, rowStart, columnIndex, re, im });
  }

  /** Whether A = Aᵀ (not Aᴴ), relative to each entry or to the diagonal entries of its row and column. */
  isSymmetric(tolerance: number = SYMMETRY_TOLERANCE): boolean {
    if (this.rows !== this.columns) return false;
    return compareMirrors(this, tolerance) ?? compareMirrors(withSymmetricPattern(this), tolerance) === true;
  }

  #addProduct(values: Float64Array, x: Float64Array, y: Float64Array, sign: number, keep: 0 | 1): void {
    requireLength("The vector", x, this.columns);
    requireLength("The result", y, this.rows);
    if (x === y) throw new InputError("bad-value", "The result of a product must not be the vector itself.");
    const { rowStart, columnIndex } = this;
    for (let i = 0, k = 0; i < y.length; i++) {
      let sum = 0;
      for (const end = rowStart[i + 1]; k < end; k++) sum += values[k] * x[columnIndex[k]];
      y[i] = keep ? y[i] + sign * sum : sign * sum;
    }
  }
}

/** The matrices whose pattern has been seen to be symmetric. */
const symmetricPatterns = new WeakSet<SparseMatrix>();

/** Whether the values of a square matrix are symmetric, or undefined if not even its pattern is. */
function compareMirrors(matrix: SparseMatrix, tolerance: number): boolean | undefined {
  const { rows, rowStart, columnIndex, re, im } = matrix;
  if (re.length === 0) return true;
  const size = (k: number): number => Math.abs(re[k]) + (im ? Math.abs(im[k]) : 0);
  const rootOfDiagonal = new Float64Array(rows);
  // For each row, its next entry to the right of the diagonal that has not met its mirror image.
  const next = new Int32Array(rows);
  let isSymmetric = true;
  for (let i = 0; i < rows; i++) {
    const end = rowStart[i + 1];
    let middle = rowStart[i];
    while (middle < end && columnIndex[middle] < i) middle++;
    const hasDiagonal = middle < end && columnIndex[middle] === i;
    if (hasDiagonal) rootOfDiagonal[i] = Math.sqrt(size(middle));
    next[i] = hasDiagonal ? middle + 1 : middle;
    for (let k = rowStart[i]; k < middle; k++) {
      const j = columnIndex[k];
      const mirror = next[j]++;
      if (mirror >= rowStart[j + 1] || columnIndex[mirror] !== i) return undefined;
      const difference = Math.abs(re[k] - re[mirror]) + (im ? Math.abs(im[k] - im[mirror]) : 0);
      if (difference === 0) continue;
      isSymmetric &&= difference <= tolerance * Math.max(size(k), rootOfDiagonal[i] * rootOfDiagonal[j]);
    }
  }
  for (let i = 0; i < rows; i++) if (next[i] !== rowStart[i + 1]) return undefined;
  symmetricPatterns.add(matrix);
  return isSymmetric;
}

/** A square matrix with zeros stored wherever only the mirror image was. */
export function withSymmetricPattern(matrix: SparseMatrix): SparseMatrix {
  if (symmetricPatterns.has(matrix) || compareMirrors(matrix, 0) !== undefined) return matrix;
  return SparseMatrix.combine([
    [1, matrix],
    [0, matrix.transpose()],
  ]);
}
