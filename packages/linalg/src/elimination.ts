import type { FrontalKernels, ThreadPool } from "@anechoic/kernels";
import { Scratch } from "@anechoic/kernels";
import type { Batch, Frontal } from "./batch.ts";

/** A pivot must be at least this share of the largest entry in its column. */
export const PIVOT_THRESHOLD = 0.02;

/** Steps in one call of the kernel: a short call lets the engine bring in its optimised code. */
const STEPS_PER_CALL = 256;

/** What the eliminations in a workspace have come to, since `beginFactors`. */
export interface Tally {
  /** The entries of the factors, each complex one counted once. */
  readonly entries: number;
  /** Real operations, a complex product and sum counted as 8. */
  readonly flops: number;
  readonly delayedPivots: number;
  /** The most rows in a front. */
  readonly tallest: number;
  readonly smallestPivot: number;
}

/** Sums the tallies of a pool's threads. */
export function tallyOf(pool: ThreadPool<FrontalKernels>): Tally {
  const { workspace, size } = pool;
  const address = workspace.allocate(8 * 5 * size);
  pool.run("writeTally", address);
  const rows = workspace.doubles(address, 5 * size);
  const column = (field: number): number[] => Array.from({ length: size }, (_, thread) => rows[5 * thread + field]);
  const [entries, flops, delayedPivots] = [0, 1, 2].map((field) => column(field).reduce((sum, part) => sum + part));
  const [tallest, largestInverse] = [3, 4].map((field) => Math.max(...column(field)));
  workspace.free(address);
  return { entries, flops, delayedPivots, tallest, smallestPivot: 1 / largestInverse };
}

/** The stored panels of some fronts, ready for substitution. */
export class Elimination {
  readonly tally: Tally;
  readonly #workspace: Frontal;
  readonly #local: Scratch;
  readonly #steps: number;
  readonly #count: number;

  /**
   * `steps` is the address of `count` pairs: a front's chain of panels, and 0 if their labels are rows of a batch,
   * or else the address of the row of each label.
   */
  constructor(pool: ThreadPool<FrontalKernels>, steps: number, count: number) {
    this.tally = tallyOf(pool);
    this.#workspace = pool.workspace;
    this.#local = new Scratch(pool.workspace);
    this.#steps = steps;
    this.#count = count;
    pool.workspace.kernels.releaseRoom();
  }

  /** Applies (L D)⁻¹, or U⁻¹, to a batch of this workspace. */
  substitute(batch: Batch, backward: boolean): void {
    const local = this.#local.reserve(16 * (this.tally.tallest + 7) * batch.count);
    for (let done = 0; done < this.#count; done += STEPS_PER_CALL) {
      const count = Math.min(STEPS_PER_CALL, this.#count - done);
      const first = backward ? this.#count - done - count : done;
      this.#workspace.kernels.substitute(this.#steps + 8 * first, count, backward, batch.address, local);
    }
  }
}

/** 0, 1, … up to below `count`. */
export function identity(count: number): Int32Array {
  const values = new Int32Array(count);
  for (let i = 0; i < count; i++) values[i] = i;
  return values;
}
