import { SparseMatrix } from "@anechoic/linalg";

/** The entries of a real sparse matrix, while they are gathered. Zeros are left out. */
export class Entries {
  readonly #rowIndex: number[] = [];
  readonly #columnIndex: number[] = [];
  readonly #re: number[] = [];

  add(row: number, column: number, value: number): void {
    if (value === 0) return;
    this.#rowIndex.push(row);
    this.#columnIndex.push(column);
    this.#re.push(value);
  }

  toSparse(rows: number, columns = rows): SparseMatrix {
    // Other callers pass typed arrays, and loops that meet both kinds are compiled again.
    const [rowIndex, columnIndex] = [new Int32Array(this.#rowIndex), new Int32Array(this.#columnIndex)];
    return SparseMatrix.fromTriplets({ rows, columns, rowIndex, columnIndex, re: new Float64Array(this.#re) });
  }
}
