import { InputError, requireFinite, requireInteger, requirePositive } from "@anechoic/core";
import { formatPoint, type Point, type Unsteady } from "@anechoic/mesh";

/** A function of time. */
export type Signal = (time: number) => number;

/** The Ricker wavelet, whose peak is 1. The frequency, in cycles, is its spectrum's peak. The delay is 1.5 cycles by default. */
export function ricker({ frequency, delay }: { readonly frequency: number; readonly delay?: number }): Signal {
  const centre = requireFinite("The delay of a wavelet", delay ?? 1.5 / requirePositive("The frequency", frequency));
  const rate = Math.PI * requirePositive("The frequency", frequency);
  return (time) => {
    const square = (rate * (time - centre)) ** 2;
    return (1 - 2 * square) * Math.exp(-square);
  };
}

/** So many cycles of a sine under a Hann window, from `delay` on. The frequency is in cycles. */
export function toneBurst(burst: {
  readonly frequency: number;
  readonly cycles: number;
  readonly delay?: number;
}): Signal {
  const frequency = requirePositive("The frequency", burst.frequency);
  const cycles = requireInteger("The number of cycles", burst.cycles, 1);
  const delay = requireFinite("The delay of a burst", burst.delay ?? 0);
  return (time) => {
    const phase = Math.PI * frequency * (time - delay);
    return phase > 0 && phase < Math.PI * cycles ? Math.sin(2 * phase) * Math.sin(phase / cycles) ** 2 : 0;
  };
}

/** Returns a value that was read at a place and time, or refuses it under the name `what` if it is not finite. */
export function finiteAt(what: string, value: number, point: Point | undefined, time: number): number {
  if (Number.isFinite(value)) return value;
  const place = point ? `${formatPoint(point)} and ` : "";
  throw new InputError("not-finite", `${what} is ${value} at ${place}t = ${time}, but must be finite.`);
}

/** A function that writes the values at some points, at any time. */
export function sampler(
  what: string,
  data: Unsteady,
  points: readonly Point[],
): (time: number, out: Float64Array) => void {
  if (typeof data === "function") {
    return (time, out) => {
      for (let at = 0; at < points.length; at++) out[at] = finiteAt(what, data(points[at], time), points[at], time);
    };
  }
  const { shape, signal } = typeof data === "number" ? { shape: data, signal: () => 1 } : data;
  const values = Float64Array.from(points, (point) =>
    finiteAt(what, typeof shape === "function" ? shape(point) : shape, point, 0),
  );
  return (time, out) => {
    const strength = finiteAt(what, signal(time), undefined, time);
    for (let at = 0; at < values.length; at++) out[at] = strength * values[at];
  };
}
