import { InputError, requirePositive } from "@anechoic/core";

/** The share of a step within which a time counts as being on it. */
export const ON_STEP = 1e-9;

/** Returns the times of a run's outputs, or refuses them unless they rise from 0 to `endTime`. */
export function checkTimes(times: readonly number[], endTime: number): readonly number[] {
  requirePositive("The end time", endTime);
  times.forEach((time, index) => {
    if (!(time >= 0 && time <= endTime * (1 + 1e-12))) {
      throw new InputError("bad-time", `The output time ${time} is not between 0 and the end time, ${endTime}.`);
    }
    if (time < times[index - 1]) {
      throw new InputError("bad-time", `Output times must rise, but ${time} follows ${times[index - 1]}.`);
    }
  });
  return times;
}

/**
 * A step of at most `longest` that divides `endTime`. An output between two steps costs a step of its own, so a
 * shorter step is taken if it meets all the `times` and is cheaper.
 */
export function fitStep(longest: number, endTime: number, times: readonly number[] = []): number {
  const fewest = Math.max(1, Math.ceil(requirePositive("The end time", endTime) / longest - ON_STEP));
  for (let steps = fewest; steps < fewest + times.length; steps++) {
    const isOnStep = (time: number): boolean => Math.abs((((time / endTime) * steps + 0.5) % 1) - 0.5) < ON_STEP;
    if (times.every(isOnStep)) return endTime / steps;
  }
  return endTime / fewest;
}
