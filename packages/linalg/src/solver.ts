import type { TaskOptions } from "@anechoic/core";
import type { MatrixParts } from "./parts.ts";

/** What a solver is told besides the matrix. */
export interface ThreadOptions extends TaskOptions {
  /** The most threads to use; by default one for each core, up to 8. Small jobs use one. The result is the same. */
  readonly threads?: number;
}

/** How a system is factored. */
export interface SolverOptions extends ThreadOptions {
  /** The back end; without it, the embedded multifrontal solver. */
  readonly solver?: LinearSolver;
}

/** What is left of a system once fixed unknowns and the interiors of blocks are gone. `assembleParts` sums it. */
export interface Skeleton extends MatrixParts {
  /** Whether it equals its transpose, to rounding. */
  readonly symmetric: boolean;
  /** The number that each unknown has in the whole system, for messages. */
  readonly unknowns: Int32Array;
  /** Factors for the rows and the columns that bring the entries near 1. A solver may use them, or find its own. */
  readonly rowScale: Float64Array;
  readonly columnScale: Float64Array;
}

/** The factors of a {@link Skeleton}. */
export interface SkeletonFactors {
  readonly entries: number;
  readonly flops: number;
  readonly bytes: number;
  readonly delayedPivots: number;
  /** The smallest pivot, under the skeleton's scaling. If it is small or unknown, the system is probed for singularity. */
  readonly smallestPivot?: number;
  /**
   * Overwrites `count` right-hand sides with their solutions. Unknown i of vector v has its real part at
   * `values[2 * (i * count + v)]`, and its imaginary part next to it. Calls never overlap.
   */
  solve(values: Float64Array, count: number): void | Promise<void>;
  /** Called at most once, and never during a solve. */
  dispose(): void;
}

/** A sparse direct solver. Condensation, fixed unknowns, refinement and backward errors are done around it. */
export interface LinearSolver {
  /** Rejects with a `NumericalError` if the skeleton is singular or too large. It is never empty. */
  factor(skeleton: Skeleton, options: ThreadOptions): Promise<SkeletonFactors>;
}
