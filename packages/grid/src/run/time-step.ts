import { InputError, requirePositive, type TaskOptions } from "@anechoic/core";
import { Pacer } from "@anechoic/core/internal";
import type { Soon } from "@anechoic/time";
import { fitStep, spectralRadius, Vectors } from "@anechoic/time/internal";
import type { Model } from "../model.ts";
import type { GridEvolution } from "./evolution.ts";
import type { Method } from "./steppers.ts";

/** The share of the stable step that is taken by default. */
const SAFETY = 0.85;

/** The most steps that a run may take. */
const MAX_STEPS = 1e9;

/** The greatest |λ| of the rates, linearised about the initial state. */
export async function fastestRate(
  model: Model,
  evolution: GridEvolution,
  initial: Float64Array,
  task: TaskOptions,
): Promise<number> {
  const pacer = new Pacer("choosing the step", task);
  const breathe = (): Soon<void> => (pacer.due() ? pacer.pause(0) : undefined);
  const { size, workspace } = evolution;
  const { nonlinear } = model.dynamics;
  if (!nonlinear && !model.isForced) {
    return spectralRadius({
      size,
      workspace,
      rate(time, direction, out) {
        evolution.rate(time, direction, out);
        return breathe();
      },
    });
  }
  const vectors = new Vectors(size, 3, workspace);
  const addresses = vectors.all.map(({ byteOffset }) => byteOffset);
  if (nonlinear) vectors.all[0].set(initial);
  evolution.rate(0, vectors.all[0], vectors.all[1]);
  const peak = vectors.all[nonlinear ? 0 : 1].reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const radius = await spectralRadius({
    size,
    workspace,
    rate(time, direction, out) {
      const [center, centerRate, trial] = addresses.map((address) => workspace.doubles(address, size));
      const length = direction.reduce((most, value) => Math.max(most, Math.abs(value)), Number.MIN_VALUE);
      const step = (nonlinear ? 1e-8 * peak : 1 + peak) / length;
      for (let at = 0; at < size; at++) trial[at] = center[at] + step * direction[at];
      evolution.rate(time, trial, out);
      for (let at = 0; at < size; at++) out[at] = (out[at] - centerRate[at]) / step;
      return breathe();
    },
  });
  vectors.free();
  return radius;
}

/** What a user may say of the step. */
export interface StepOptions {
  /** By default, somewhat less than the longest stable one. */
  readonly timeStep?: number;
  /** Rising times at which frames are taken. They need not fall on steps. */
  readonly times?: readonly number[];
  /** @internal The times that steps should meet if that is cheap: by default all of them. */
  readonly meets?: readonly number[];
}

/** The step of a run. One that is surely unstable is refused, and one that may be is warned of. */
export function chooseStep(model: Model, { reach }: Method, radius: number, options: StepOptions): number {
  const [safe, utmost] = reach.map((limit) => limit / radius);
  const times = [...(options.meets ?? options.times ?? []), ...model.jumps.map(({ time }) => time)];
  const timeStep = requirePositive("The time step", options.timeStep ?? fitStep(SAFETY * safe, model.endTime, times));
  const limit = `${Number(safe.toPrecision(3))} for ${model.scheme.type} steps on this grid`;
  if (timeStep > 1.01 * utmost) {
    throw new InputError(
      "step-past-limit",
      `The time step ${timeStep} is past the stable limit, which is ${limit}. Shorten it, or leave it out.`,
    );
  }
  if (model.endTime / timeStep > MAX_STEPS) {
    throw new InputError(
      "too-many-steps",
      `Steps of ${timeStep} reach the end time only after more than ${MAX_STEPS}.`,
    );
  }
  if (timeStep > 1.01 * safe) {
    const message = `The time step ${timeStep} may be unstable: the limit for every kind of wave is ${limit}.`;
    model.warnings.push({ code: "step-near-limit", message });
  }
  return timeStep;
}
