import { checkTimes } from "@anechoic/time/internal";
import { atKey } from "./file/document.ts";

/** The checked times of a problem's outputs, in its own order. Without any, there is the end time. */
export function outputTimes(problem: {
  readonly endTime: number;
  readonly output?: { readonly times?: readonly number[] };
}): readonly number[] {
  const { endTime, output } = problem;
  const times = output?.times?.length ? output.times : [endTime];
  const rising = times.toSorted((a, b) => a - b);
  atKey(["output", "times"], () => checkTimes(rising, endTime));
  return times;
}
