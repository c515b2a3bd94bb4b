import { InputError } from "@anechoic/core";
import type { Interval } from "@anechoic/math";

/** Returns `range`, or refuses it unless it is two finite numbers that rise by more than rounding. */
export function requireRange(what: string, range: Interval): Interval {
  const width = range[1] - range[0];
  if (range.length === 2 && width < Infinity && width > 1e-13 * Math.abs(range[0]) && width > 1e-290) return range;
  throw new InputError(
    "bad-value",
    `${what} must be two finite numbers, the lower first, but is [${range.join(", ")}].`,
  );
}

/** Refuses `values` unless there are `count` of them. */
export function requireLength(what: string, values: ArrayLike<number>, count: number): void {
  if (values.length === count) return;
  throw new InputError("bad-value", `${what} must have ${count} values, but has ${values.length}.`);
}
