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
    const [rowIndex, columnIndex, re] = [this.#rowIndex, this.#columnIndex, this.#re];
    return SparseMatrix.fromTriplets({ rows, columns, rowIndex, columnIndex, re });
  }
}
