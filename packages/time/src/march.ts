import { InputError, NumericalError, type TaskOptions } from "@anechoic/core";
import { Pacer } from "@anechoic/core/internal";
import { checkTimes, ON_STEP } from "./schedule.ts";
import type { Soon, Stepper } from "./stepper.ts";

/** A run between two steps: with the same stepper and options, all that is needed to go on bit for bit. */
export interface Snapshot {
  /** The number of steps taken. */
  readonly step: number;
  readonly arrays: readonly Float64Array[];
}

/** How a run is saved and resumed. */
export interface Snapshots {
  /** Where to go on from. */
  readonly from?: Snapshot;
  /** Seconds between two saves; by default 60. A run that is cancelled saves too. */
  readonly seconds?: number;
  /** The arrays are the run's own, and change once this has returned. */
  save?(snapshot: Snapshot): Soon<void>;
}

/** What {@link march} does beside stepping. The states that observers are shown must not be kept or changed. */
export interface MarchOptions extends TaskOptions {
  /** Runs start at time 0. */
  readonly endTime: number;
  /** Rising times at which `onOutput` is called, whether or not a step ends there. */
  readonly times?: readonly number[];
  onOutput?(time: number, state: Float64Array, index: number): Soon<void>;
  /** Is shown the initial state, as step 0, and the result of each step. */
  onStep?(time: number, state: Float64Array, step: number): void;
  /** Arrays in which the observers gather their readings. They are saved and restored with the run. */
  readonly readings?: readonly Float64Array[];
  readonly snapshots?: Snapshots;
  /** A state with an entry larger than this has blown up. The default is 1e30. */
  readonly ceiling?: number;
}

/** The end of a run. */
export interface MarchResult {
  readonly steps: number;
  /** The state at the end time. It is one of the stepper's vectors. */
  readonly state: Float64Array;
}

/** A solution that grew without bound. */
export class BlowUpError extends NumericalError {
  override name = "BlowUpError";
  /** The last time at which the solution was seen to be sound. */
  readonly time: number;

  constructor(time: number, message: string) {
    super("blow-up", message);
    this.time = time;
  }
}

/** Steps between two looks at the size of the state. */
const WATCH_INTERVAL = 32;

/** The greatest modulus of an entry, or NaN if there is one. */
function largestOf(values: Float64Array): number {
  let largest = 0;
  for (let index = 0; index < values.length; index++) {
    const size = Math.abs(values[index]);
    if (size <= largest) continue;
    if (Number.isNaN(size)) return size;
    largest = size;
  }
  return largest;
}

/** Looks for blow-up, and tells from the pace of the growth what the likely cause is. */
class Watch {
  readonly #ceiling: number;
  readonly #timeStep: number;
  #time = 0;
  #size = 0;

  constructor(ceiling: number, timeStep: number) {
    this.#ceiling = ceiling;
    this.#timeStep = timeStep;
  }

  check(time: number, state: Float64Array): void {
    const size = largestOf(state);
    if (!(size <= this.#ceiling)) throw new BlowUpError(this.#time, this.#describe(time, size));
    this.#time = time;
    this.#size = size;
  }

  #describe(time: number, size: number): string {
    const brief = (value: number): number => Number(value.toPrecision(4));
    const perStep = (size / this.#size) ** (this.#timeStep / (time - this.#time));
    const cause =
      perStep < 1.05
        ? "Growth this slow comes from an unstable boundary condition or equation, and a shorter step will not cure it."
        : `The time step, ${brief(this.#timeStep)}, may be past the stable limit: try a shorter one. ` +
          "Otherwise the equation or its data are themselves unbounded.";
    return (
      `The solution blew up between t = ${brief(this.#time)} and t = ${brief(time)}: its largest value went from ` +
      `${this.#size.toPrecision(2)} to ${size.toPrecision(2)}. ${cause}`
    );
  }
}

function restore({ arrays }: Snapshot, targets: readonly Float64Array[]): void {
  if (arrays.length !== targets.length || arrays.some((array, index) => array.length !== targets[index].length)) {
    throw new InputError("foreign-checkpoint", "The checkpoint is of another problem. Start the run afresh.");
  }
  for (const [index, array] of arrays.entries()) targets[index].set(array);
}

/**
 * The run loop of every stepper: equal steps from time 0, with observers, progress, cancellation and snapshots.
 * Rejects with a {@link BlowUpError} if the solution grows without bound.
 */
export async function march(stepper: Stepper, options: MarchOptions): Promise<MarchResult> {
  const { endTime, onOutput, onStep, snapshots = {}, signal } = options;
  const { timeStep } = stepper;
  const times = checkTimes(options.times ?? [], endTime);
  const steps = Math.floor(endTime / timeStep + ON_STEP);
  const arrays = [...stepper.saved, ...(options.readings ?? [])];
  const watch = new Watch(options.ceiling ?? 1e30, timeStep);
  const pacer = new Pacer("stepping", options);
  const stepOf = (time: number): number => Math.min(steps, Math.floor(time / timeStep + ON_STEP));
  const stateAt = async (time: number, step: number): Promise<Float64Array> => {
    const ahead = time - step * timeStep;
    const state = ahead > ON_STEP * timeStep ? await stepper.peek(step * timeStep, ahead) : stepper.state;
    watch.check(time, state);
    return state;
  };

  const first = snapshots.from?.step ?? 0;
  if (snapshots.from) restore(snapshots.from, arrays);
  else await stepper.start(0);
  let output = times.filter((time) => stepOf(time) < first).length;
  const interval = 1000 * (snapshots.seconds ?? 60);
  let nextSave = performance.now() + interval;
  for (let step = first; ; step++) {
    const now = snapshots.save ? performance.now() : 0;
    if (snapshots.save && (signal?.aborted || now >= nextSave)) {
      await snapshots.save({ step, arrays });
      // However large the run, saving takes a twentieth of its time at most.
      nextSave = now + (interval && Math.max(interval, 20 * (performance.now() - now)));
    }
    signal?.throwIfAborted();
    if (step % WATCH_INTERVAL === 0) watch.check(step * timeStep, stepper.state);
    onStep?.(step * timeStep, stepper.state, step);
    for (; output < times.length && stepOf(times[output]) === step; output++) {
      await onOutput?.(times[output], await stateAt(times[output], step), output);
    }
    if (step >= steps) return { steps, state: await stateAt(endTime, step) };
    const waiting = stepper.step(step * timeStep);
    if (waiting) await waiting;
    // A cancellation is acted on at the top of the loop, once the run has been saved.
    if (pacer.due()) await pacer.pause(step / steps).catch(rethrowUnless(signal));
  }
}

function rethrowUnless(signal: AbortSignal | undefined): (error: unknown) => void {
  return (error) => {
    if (!signal?.aborted) throw error;
  };
}
