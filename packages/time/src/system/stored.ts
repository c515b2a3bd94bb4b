import type { SteppingKernels, ThreadPool, Workspace } from "@anechoic/kernels";
import type { CompressedRows } from "@anechoic/linalg";

/** The memory in which a transient system is stepped. */
export type Stepping = Workspace<SteppingKernels>;

/** The threads that work in it. */
export type SteppingPool = ThreadPool<SteppingKernels>;

/** A product with fewer entries is over before a second thread has joined it. */
const FEWEST_SHARED = 4000;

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

/** A real sparse matrix in a workspace. */
export class StoredMatrix {
  readonly #pool: SteppingPool;
  readonly #isShared: boolean;
  /** Its address, or 0 if it has no entries. */
  readonly #packed: number = 0;

  constructor(pool: SteppingPool, { rows, columns, rowStart, columnIndex, re }: Omit<CompressedRows, "im">) {
    const { workspace } = pool;
    this.#pool = pool;
    this.#isShared = pool.size > 1 && re.length >= FEWEST_SHARED;
    if (re.length === 0) return;
    const copies = [workspace.copy(rowStart), workspace.copy(columnIndex), workspace.copy(re)] as const;
    this.#packed = workspace.kernels.packMatrix(rows, columns, ...copies);
    for (const copy of copies) workspace.free(copy);
  }

  /** y += A x, for the addresses of two vectors that do not overlap. */
  addProduct(x: number, y: number): void {
    if (this.#isShared) this.#pool.run("addPackedProduct", this.#packed, x, y);
    else if (this.#packed !== 0) this.#pool.workspace.kernels.addPackedProduct(0, 1, this.#packed, x, y);
  }
}
