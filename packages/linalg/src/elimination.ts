import { type Batch, type Frontal, Scratch } from "./batch.ts";

/** A pivot must be at least this share of the largest entry in its column. */
export const PIVOT_THRESHOLD = 0.02;

/** The front to be opened. */
export interface FrontShape {
  readonly size: number;
  /** The address of the label of each row and column. */
  readonly labels: number;
  readonly complex: boolean;
  readonly symmetric: boolean;
}

/** Panels are stored in chunks, so that short-lived arrays do not scatter among them. */
const LEAST_CHUNK = 2 ** 15;
const MOST_CHUNK = 2 ** 25;
/** Steps in one call of the kernel: a short call lets the engine bring in its optimised code. */
const STEPS_PER_CALL = 256;

/** Factors fronts one after another, keeps their panels, and substitutes with them. */
export class Elimination {
  /** The entries of the factors, each complex one counted once. */
  entries = 0;
  /** Real operations, a complex product and sum counted as 8. */
  flops = 0;
  /** The number of columns of the open front that are eliminated. */
  done = 0;
  readonly #workspace: Frontal;
  readonly #front: Scratch;
  readonly #local: Scratch;
  readonly #chunks: number[] = [];
  #shape: FrontShape = { size: 0, labels: 0, complex: false, symmetric: false };
  #next = 0;
  #end = 0;
  #stored = 0;
  #tallest = 0;
  /** Pairs of a panel's address and the address of the map of its labels. */
  #steps: number[] = [];
  #stepCount = 0;
  #stepTable = 0;

  constructor(workspace: Frontal) {
    this.#workspace = workspace;
    this.#front = new Scratch(workspace);
    this.#local = new Scratch(workspace);
  }

  /** Starts a front of zeros. Its entries are added by the kernels, and `allowPivots` comes next. */
  open(shape: FrontShape): void {
    const { kernels } = this.#workspace;
    const { size, labels, complex, symmetric } = shape;
    kernels.openFront(this.#front.reserve(kernels.frontBytes(size, complex)), size, labels, complex, symmetric);
    kernels.placeLabels();
    this.#shape = shape;
    this.#tallest = Math.max(this.#tallest, size);
    this.done = 0;
  }

  /** Eliminates a panel of the open front and returns its address, or 0 if no more pivots are acceptable. */
  nextPanel(): number {
    const { kernels } = this.#workspace;
    const width = kernels.factorPanel();
    if (width === 0) return 0;
    kernels.updateFront();
    const panel = this.#allocate(kernels.panelBytes());
    kernels.storePanel(panel);

    const { size, complex, symmetric } = this.#shape;
    const rows = size - this.done - (width - 1) / 2;
    this.entries += symmetric ? width * rows : width * (2 * rows - 1);
    this.flops += width * (rows * rows + (width * width) / 12) * (complex ? 4 : 1) * (symmetric ? 1 : 2);
    this.done += width;
    return panel;
  }

  /** Appends a panel to the substitution. Its labels are rows of the batch, or else indices into the array at `map`. */
  addStep(panel: number, map = 0): void {
    this.#steps.push(panel, map);
  }

  /** Ends the factoring. */
  finish(): void {
    this.#front.release();
    this.#stepTable = this.#workspace.copy(new Int32Array(this.#steps));
    this.#stepCount = this.#steps.length / 2;
    this.#steps = [];
  }

  /** Applies (L D)⁻¹, or U⁻¹, to a batch of this workspace. */
  substitute(batch: Batch, backward: boolean): void {
    const local = this.#local.reserve(32 * this.#tallest * batch.count);
    for (let done = 0; done < this.#stepCount; done += STEPS_PER_CALL) {
      const count = Math.min(STEPS_PER_CALL, this.#stepCount - done);
      const first = backward ? this.#stepCount - done - count : done;
      this.#workspace.kernels.substitute(this.#stepTable + 8 * first, count, backward, batch.address, local);
    }
  }

  /** Frees everything, in a workspace that outlives the factors. */
  release(): void {
    this.#front.release();
    this.#local.release();
    for (const address of [...this.#chunks, this.#stepTable]) if (address) this.#workspace.free(address);
  }

  #allocate(bytes: number): number {
    if (this.#next + bytes > this.#end) {
      const size = Math.max(bytes, Math.min(MOST_CHUNK, Math.max(LEAST_CHUNK, Math.floor(this.#stored / 2))));
      this.#next = this.#workspace.allocate(size);
      this.#end = this.#next + size;
      this.#chunks.push(this.#next);
    }
    this.#stored += bytes;
    this.#next += bytes;
    return this.#next - bytes;
  }
}

/** 0, 1, … up to below `count`. */
export function identity(count: number): Int32Array {
  const values = new Int32Array(count);
  for (let i = 0; i < count; i++) values[i] = i;
  return values;
}
