import type { Warning } from "@anechoic/core";
import type { TransientSystem } from "@anechoic/system";
import { type MarchOptions, type MarchResult, march } from "../march.ts";
import { checkTimes } from "../schedule.ts";
import { accurateStep } from "../stability.ts";
import type { Stepper } from "../stepper.ts";
import { FEWEST_STEPS, StepWindow } from "../unwarp.ts";
import { FILTER_ERROR } from "./damping-filter.ts";
import { Dynamics } from "./dynamics.ts";
import { prepareOn, type SchemeOptions } from "./scheme.ts";
import { leapfrogLimit, WarpedLeapfrog } from "./warped-leapfrog.ts";

/** Options of {@link runSystem}. */
export interface RunOptions extends SchemeOptions, MarchOptions {
  /** u and u̇ at time 0, of the first unknowns. The others start from rest. */
  readonly initial: readonly Float64Array[];
  /** What is read at each of the `times`. */
  readonly probes: readonly ((time: number, state: Float64Array) => number)[];
  /** Set if the observers may go uncalled, and each probe is a fixed sum of entries of u. */
  readonly mayWarp: boolean;
}

/** The end of a system's run. */
export interface SystemRun extends MarchResult {
  /** Those of the probes, by rows of times. */
  readonly values: Float64Array;
  readonly timeStep: number;
  readonly warnings: readonly Warning[];
}

/** The share of the estimated stable step that leapfrog takes. */
const SAFETY = 0.96;

/** The cost of the best Runge-Kutta method, over that of leapfrog at such a step. */
const BREAK_EVEN = 3;

/** It may read the probes at every step, each for the cost of stepping about so many unknowns. */
const PROBE_COST = 30;

function setInitial({ state }: Stepper, { initial }: RunOptions): void {
  for (const [index, values] of initial.entries()) state.set(values, (index * state.length) / 2);
}

/** The step of leapfrog, if the choice is free and it is the cheapest scheme. */
async function warpedStep(dynamics: Dynamics, options: RunOptions): Promise<number | undefined> {
  const { scheme, timeStep, mayWarp, accuracy, endTime, stepShare = 1, mostSteps = 1e9 } = options;
  if (!mayWarp || (scheme ?? timeStep) !== undefined || stepShare !== 1 || !accuracy) return undefined;
  const limit = await leapfrogLimit(dynamics);
  if (limit === undefined) return undefined;
  const stable = SAFETY * limit;
  // A wave meets the damping in passing, so this error does not grow with the run.
  const step = Math.min(stable, accurateStep(...FILTER_ERROR, accuracy, 1 / accuracy.frequency));
  const steps = endTime / step;
  const cost = (stable / step) * (1 + (PROBE_COST * options.probes.length) / dynamics.size);
  return cost < BREAK_EVEN && steps >= FEWEST_STEPS && steps <= mostSteps ? step : undefined;
}

/** Runs a scheme whose every state is the solution. */
async function runPlainly(dynamics: Dynamics, options: RunOptions, values: Float64Array): Promise<SystemRun> {
  const { probes, times, onOutput, readings = [] } = options;
  const { stepper, warnings, dispose } = await prepareOn(dynamics, { meets: times, ...options });
  try {
    setInitial(stepper, options);
    const { steps, state } = await march(stepper, {
      ...options,
      readings: [values, ...readings],
      onOutput(time, now, index) {
        for (const [place, read] of probes.entries()) values[index * probes.length + place] = read(time, now);
        return onOutput?.(time, now, index);
      },
    });
    return { values, steps, state: state.slice(), timeStep: stepper.timeStep, warnings };
  } finally {
    dispose();
  }
}

/** Runs leapfrog, and sums its states for the times from `firstRow` on, and for the end. */
async function runWarped(
  stepper: WarpedLeapfrog,
  options: RunOptions,
  values: Float64Array,
  firstRow: number,
): Promise<SystemRun> {
  const { probes, times = [], endTime, readings = [] } = options;
  const { timeStep } = stepper;
  const waiting = times.map((time, row) => ({ row, window: new StepWindow(time / timeStep) })).slice(firstRow);
  const end = new StepWindow(Math.max(endTime, times.at(-1) ?? 0) / timeStep);
  const now = new Float64Array(probes.length);
  setInitial(stepper, options);
  await march(stepper, {
    ...options,
    endTime: (end.last - WarpedLeapfrog.FIRST_STEP) * timeStep,
    times: [],
    readings: [values, ...readings],
    onStep(time, state, taken) {
      const step = taken + WarpedLeapfrog.FIRST_STEP;
      if (step >= end.first) stepper.accumulate(end.weightAt(step), end.weightAt(step - 0.5));
      while (waiting.length > 0 && waiting[0].window.last < step) waiting.shift();
      for (let open = 0; open < waiting.length && waiting[open].window.first <= step; open++) {
        const { row, window } = waiting[open];
        const weight = window.weightAt(step);
        for (let place = 0; place < probes.length; place++) {
          if (open === 0) now[place] = probes[place](time, state);
          values[row * probes.length + place] += weight * now[place];
        }
      }
    },
  });
  return { values, steps: end.last, state: stepper.sum.slice(), timeStep, warnings: [] };
}

async function runOn(dynamics: Dynamics, options: RunOptions): Promise<SystemRun> {
  const { signal, onProgress, solver, threads, probes, initial, accuracy } = options;
  const times = checkTimes(options.times ?? [], options.endTime);
  const values = new Float64Array(times.length * probes.length);
  const timeStep = await warpedStep(dynamics, options);
  if (timeStep === undefined) return runPlainly(dynamics, options, values);
  const opening = { signal, solver, probes, initial, accuracy, mayWarp: false, endTime: FEWEST_STEPS * timeStep };
  const early = times.filter((time) => time < opening.endTime);
  if (early.length > 0) await runPlainly(dynamics, { ...opening, times: early, meets: [] }, values);
  const stepper = await WarpedLeapfrog.of(dynamics, timeStep, { signal, onProgress, solver, threads });
  try {
    return await runWarped(stepper, options, values, early.length);
  } finally {
    stepper.dispose();
  }
}

/**
 * Runs a system from its initial data, and reads its probes. It chooses a scheme as `prepareStepper` does. But given
 * an `accuracy`, a free motion may take leapfrog steps, whose error in time is then removed.
 */
export async function runSystem(system: TransientSystem, options: RunOptions): Promise<SystemRun> {
  const dynamics = await Dynamics.of(system, options.threads);
  try {
    return await runOn(dynamics, options);
  } finally {
    dynamics.pool.close();
  }
}
