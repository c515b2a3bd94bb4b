import type { SteppingKernels, Workspace } from "@anechoic/kernels";
import type { CompressedRows } from "@anechoic/linalg";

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

/** A real sparse matrix in a workspace. */
export class StoredMatrix {
  readonly #kernels: SteppingKernels;
  /** Its address, or 0 if it has no entries. */
  readonly #packed: number = 0;

  constructor(workspace: Stepping, { rows, columns, rowStart, columnIndex, re }: Omit<CompressedRows, "im">) {
    this.#kernels = workspace.kernels;
    if (re.length === 0) return;
    const copies = [workspace.copy(rowStart), workspace.copy(columnIndex), workspace.copy(re)] as const;
    this.#packed = workspace.kernels.packMatrix(rows, columns, ...copies);
    for (const copy of copies) workspace.free(copy);
  }

  /** y += A x, for the addresses of two vectors that do not overlap. */
  addProduct(x: number, y: number): void {
    if (this.#packed !== 0) this.#kernels.addPackedProduct(this.#packed, x, y);
  }
}
