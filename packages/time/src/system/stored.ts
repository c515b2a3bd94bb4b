import type { SteppingKernels, Workspace } from "@anechoic/kernels";
import type { SparseMatrix } from "@anechoic/linalg";

/** The memory in which a transient system is stepped. */
export type Stepping = Workspace<SteppingKernels>;

/** A vector in a workspace, whose view outlives later allocations. */
export class StoredVector {
  readonly address: number;
  readonly #workspace: Stepping;
  readonly #length: number;
  #view: Float64Array;

  constructor(workspace: Stepping, values: Float64Array) {
    this.address = workspace.copy(values);
    this.#workspace = workspace;
    this.#length = values.length;
    this.#view = workspace.doubles(this.address, values.length);
  }

  get values(): Float64Array {
    if (this.#view.length < this.#length) this.#view = this.#workspace.doubles(this.address, this.#length);
    return this.#view;
  }
}

/** Rows, or bands of rows, each followed by the end of its entries; and those entries. */
class Packing {
  readonly heads: number[] = [];
  readonly columns: number[] = [];
  readonly values: number[] = [];

  /** Gives the entries that were pushed since the last call, if any, to a row. */
  close(row: number): void {
    if (this.columns.length > (this.heads.at(-1) ?? 0)) this.heads.push(row, this.columns.length);
  }

  store(workspace: Stepping): { heads: number; count: number; columns: number; values: number } {
    return {
      heads: workspace.copy(Int32Array.from(this.heads)),
      count: this.heads.length / 2,
      columns: workspace.copy(Int32Array.from(this.columns)),
      values: workspace.copy(Float64Array.from(this.values)),
    };
  }
}

/** The rows of a band. */
const BAND = 4;

/** Moves to `bands` each diagonal that has entries in three or more of the four rows from `row` on. */
function packBand(matrix: SparseMatrix, left: Float64Array, row: number, bands: Packing): void {
  const { rowStart, columnIndex } = matrix;
  const next = rowStart.slice(row, row + BAND);
  const firstColumnAt = (lane: number): number =>
    next[lane] < rowStart[row + lane + 1] ? columnIndex[next[lane]] - lane : Infinity;
  for (;;) {
    const column = Math.min(firstColumnAt(0), firstColumnAt(1), firstColumnAt(2), firstColumnAt(3));
    if (column === Infinity) break;
    let found = 0;
    for (let lane = 0; lane < BAND; lane++) if (firstColumnAt(lane) === column) found++;
    const isPacked = found >= 3 && column >= 0 && column + BAND <= matrix.columns;
    if (isPacked) bands.columns.push(column);
    for (let lane = 0; lane < BAND; lane++) {
      const at = firstColumnAt(lane) === column ? next[lane]++ : -1;
      if (!isPacked) continue;
      bands.values.push(at < 0 ? 0 : left[at]);
      if (at >= 0) left[at] = 0;
    }
  }
  bands.close(row);
}

/**
 * A real sparse matrix in a workspace. The blocks of auxiliary fields lie along diagonals, which are kept apart from
 * the other entries so that they are multiplied with vector instructions.
 */
export class StoredMatrix {
  readonly #kernels: SteppingKernels;
  readonly #bands: ReturnType<Packing["store"]>;
  readonly #rows: ReturnType<Packing["store"]>;

  constructor(workspace: Stepping, matrix: SparseMatrix) {
    const { rowStart, columnIndex } = matrix;
    const left = matrix.re.slice();
    const [bands, rows] = [new Packing(), new Packing()];
    for (let row = 0; row + BAND <= matrix.rows; row += BAND) {
      if (rowStart[row + BAND] - rowStart[row] >= 3) packBand(matrix, left, row, bands);
    }
    for (let row = 0; row < matrix.rows; row++) {
      if (rowStart[row] === rowStart[row + 1]) continue;
      for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
        if (left[at] === 0) continue;
        rows.columns.push(columnIndex[at]);
        rows.values.push(left[at]);
      }
      rows.close(row);
    }
    this.#kernels = workspace.kernels;
    this.#bands = bands.store(workspace);
    this.#rows = rows.store(workspace);
  }

  /** y += A x, for the addresses of two vectors that do not overlap. */
  addProduct(x: number, y: number): void {
    const bands = this.#bands;
    const rows = this.#rows;
    if (bands.count > 0) this.#kernels.addDiagonalRuns(bands.heads, bands.count, bands.columns, bands.values, x, y);
    if (rows.count > 0) this.#kernels.addSparseRows(rows.heads, rows.count, rows.columns, rows.values, x, y);
  }
}
