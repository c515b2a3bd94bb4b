import type { VectorsKernels, Workspace } from "@anechoic/kernels";

/** Work that is usually done at once, and returns a promise only if it has to wait, as for a linear solver. */
export type Soon<Value> = Value | Promise<Value>;

/** The kernel that sums multiples of vectors, by their addresses. */
export type Combine = (out: number, base: number, terms: number, count: number) => void;

/** The equation ẏ = f(t, y) for a flat state y. */
export interface Evolution {
  readonly size: number;
  /**
   * Where states must live, if `rate` runs kernels on them. Nothing may be allocated there once a stepper is made.
   * @internal
   */
  readonly workspace?: Workspace<VectorsKernels>;
  /** @internal The kernel `combine` on whole vectors, if it is to run on several threads. */
  readonly combine?: Combine;
  /** @internal Rising times at which f jumps or has a kink. */
  readonly breaks?: readonly number[];
  /** Whatever `record` keeps of the past. It is saved with the state. */
  readonly history?: readonly Float64Array[];
  /** Writes all of f(t, y) to `out`. */
  rate(time: number, state: Float64Array, out: Float64Array): Soon<void>;
  /** Overwrites the prescribed entries of a state. Every stage and every result passes through it. */
  constrain?(time: number, state: Float64Array): void;
  /** Is shown the initial state, and the result of each step. */
  record?(time: number, state: Float64Array): void;
}

/** A time-stepping scheme at work on one equation, with one step length. `march` drives it. */
export interface Stepper {
  readonly timeStep: number;
  /** The present state. Write the initial one here. */
  readonly state: Float64Array;
  /** Everything that a step reads of the past, the state included. To restore these arrays is to restore the run. */
  readonly saved: readonly Float64Array[];
  /** Prepares the first step from the initial state. It is not called when a run resumes. */
  start(time: number): Soon<void>;
  /** Advances the state from `time` by one step. */
  step(time: number): Soon<void>;
  /** The state at `time + ahead`, less than a step away, in a scratch vector. It changes nothing that is saved. */
  peek(time: number, ahead: number): Soon<Float64Array>;
}
