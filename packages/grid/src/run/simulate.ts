import { requirePositive, type TaskOptions, type Warning } from "@anechoic/core";
import { type MarchOptions, march, type Soon, type Stepper } from "@anechoic/time";
import { type InitialFields, initialState } from "../data.ts";
import type { Differences } from "../differences/differences.ts";
import type { Grid } from "../grid.ts";
import type { DiscretizationOptions } from "../layout.ts";
import type { Model } from "../model.ts";
import type { GridTerm } from "../terms.ts";
import { buildModel, GridEvolution } from "./evolution.ts";
import { frameOf, type GridFrame } from "./frame.ts";
import { type GridScheme, methodOf } from "./steppers.ts";
import { chooseStep, fastestRate, type StepOptions } from "./time-step.ts";

/** See {@link simulate}. */
export interface SimulateOptions
  extends DiscretizationOptions,
    StepOptions,
    TaskOptions,
    Pick<MarchOptions, "endTime" | "snapshots" | "readings"> {
  readonly initial?: InitialFields;
  /** Is shown the frame at each of the `times`. They are then not kept. */
  onOutput?(frame: GridFrame, index: number): Soon<void>;
  /** Whether frames show the layers too. */
  readonly withLayers?: boolean;
  /**
   * A state with a larger entry has blown up. Without sources, the default is 10¹² times the initial peak, or times
   * its ratio to the end time if that is more: a state may hold rates, which are large where times are short.
   */
  readonly ceiling?: number;
}

/** The scheme of a run, in full. It can be given to another run as options. */
export interface GridDiscretization {
  readonly differences: readonly Differences[];
  readonly scheme: GridScheme;
  readonly timeStep: number;
}

/** The result of a run. */
export interface SimulateResult {
  /** The fields at each of the `times`. */
  readonly frames: readonly GridFrame[];
  /** The fields at the end time. */
  readonly final: GridFrame;
  readonly discretization: GridDiscretization;
  readonly steps: number;
  /** The length of the state, with layers and auxiliary fields. */
  readonly unknowns: number;
  /** The size of the sparse matrix of a step, if it has one: leapfrog is implicit for a wave equation in a flow. */
  readonly matrix?: { readonly rows: number; readonly entries: number };
  readonly warnings: readonly Warning[];
}

/** A run that is ready to start. */
export interface Prepared {
  readonly model: Model;
  readonly stepper: Stepper;
}

/** The stepper, with the model's jumps added to each time level that it keeps. */
function withJumps(stepper: Stepper, model: Model): Stepper {
  const { timeStep, state, saved } = stepper;
  const levels = model.scheme.type === "leapfrog" ? saved : [state];
  return {
    timeStep,
    state,
    saved,
    start: (time) => stepper.start(time),
    peek: (time, ahead) => stepper.peek(time, ahead),
    async step(time) {
      await stepper.step(time);
      for (const jump of model.jumps) {
        if (Math.ceil(jump.time / timeStep - 1e-9) !== Math.round(time / timeStep) + 1) continue;
        for (const level of levels)
          for (const [at, value] of jump.values.entries()) level[jump.field.offset + at] += value;
      }
    },
  };
}

/** Builds the model, chooses the step, and sets the initial state. */
export async function prepare(grid: Grid, terms: readonly GridTerm[], options: SimulateOptions): Promise<Prepared> {
  const model = buildModel(grid, terms, options, requirePositive("The end time", options.endTime));
  const initial = initialState(model, options.initial ?? {});
  const evolution = new GridEvolution(model);
  const radius = Math.max(await fastestRate(model, evolution, initial, options), 1 / options.endTime);
  const method = methodOf(model, evolution, radius);
  const stepper = await method.make(chooseStep(model, method, radius, options));
  stepper.state.set(initial);
  return { model, stepper: model.jumps.length > 0 ? withJumps(stepper, model) : stepper };
}

/** Steps an equation on a grid, under its boundaries and sources, from time 0 to the end time. */
export async function simulate(
  grid: Grid,
  terms: readonly GridTerm[],
  options: SimulateOptions,
): Promise<SimulateResult> {
  const { model, stepper } = await prepare(grid, terms, options);
  const frames: GridFrame[] = [];
  const { onOutput = (frame: GridFrame): void => void frames.push(frame), withLayers } = options;
  const frameAt = (time: number, state: Float64Array): GridFrame =>
    frameOf(model, withLayers ? model.grid : grid, withLayers ? model.box : model.domain, time, state);
  const peak = stepper.state.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const isDriven = model.isForced || model.jumps.length > 0;
  const { steps, state } = await march(stepper, {
    ...options,
    ceiling: options.ceiling ?? (isDriven ? undefined : (1e12 * peak) / Math.min(1, options.endTime)),
    onOutput: (time, values, index) => onOutput(frameAt(time, values), index),
  });
  return {
    frames,
    final: frameAt(options.endTime, state),
    discretization: { differences: model.differences, scheme: model.scheme, timeStep: stepper.timeStep },
    steps,
    unknowns: model.size,
    matrix: model.matrix,
    warnings: model.warnings,
  };
}
