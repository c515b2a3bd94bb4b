import { SparseMatrix } from "@anechoic/linalg";
import { TripletList } from "@anechoic/linalg/internal";

/** The entries of a real sparse matrix, while they are gathered. Zeros are left out. */
export class Entries {
  readonly #list: TripletList;

  /** It takes any number, but the first so many without growing. */
  constructor(room?: number) {
    this.#list = new TripletList(room);
  }

  add(row: number, column: number, value: number): void {
    if (value !== 0) this.#list.add(row, column, value, 0);
  }

  toSparse(rows: number, columns = rows): SparseMatrix {
    return SparseMatrix.fromTriplets(this.#list.view(rows, columns));
  }
}
