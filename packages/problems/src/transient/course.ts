// Where a signal is not smooth, and where it changes fastest. Both show in its sixth differences.
import type { Profile } from "./resolution.ts";

/** A signal over a run. */
export interface Course {
  /** The rising times at which it jumps, or one of its first few derivatives does. */
  readonly breaks: readonly number[];
  /** The smooth stretches between those, each with its finest detail in focus. */
  readonly pieces: readonly Profile[];
}

type Signal = (time: number) => number;

/** The modulus of a sixth difference, and its middle. */
type Roughness = { readonly time: number; readonly size: number };

const STENCIL = [1, -6, 15, -20, 15, -6, 1];
const REACH = 3;
const MOMENTS = 4000;
/** Round a break, the moments are this much closer. */
const SPLITTING = 64;

/** A signal with more breaks is noise, in which a closer look would find ever more. */
const MOST_BREAKS = MOMENTS / 12;

/** Each closer look has steps this much shorter. A smooth signal's differences then fall 4096-fold, and t⁴'s 256-fold. */
const ZOOM = 4;
const SMOOTH_FALL = 600;

/** The shares of a signal's peak above which a difference is looked into, and below which it may be rounding. */
const NOTABLE = 1e-8;
const NOISE = 1e-11;

/** The differences at `count` equal steps to either side of a time. */
function roughnessAround(signal: Signal, middle: number, step: number, count: number): Roughness[] {
  const timeAt = (index: number): number => middle + (index - count) * step;
  const values = Array.from({ length: 2 * (count + REACH) + 1 }, (_, index) => signal(timeAt(index - REACH)));
  return Array.from({ length: 2 * count + 1 }, (_, index) => {
    let sum = 0;
    for (let tap = 0; tap < STENCIL.length; tap++) sum += STENCIL[tap] * values[index + tap];
    return { time: timeAt(index), size: Number.isFinite(sum) ? Math.abs(sum) : 0 };
  });
}

const roughest = (places: readonly Roughness[]): Roughness =>
  places.reduce((most, place) => (place.size > most.size ? place : most));

/** Looks ever closer at a rough place, and gives its time unless it turns out to be smooth. */
function breakNear(signal: Signal, start: Roughness, firstStep: number, noise: number): number | undefined {
  const shortest = Number.EPSILON * (Math.abs(start.time) + firstStep);
  let place = start;
  for (let step = firstStep / ZOOM; step > shortest && place.size > noise; step /= ZOOM) {
    const closer = roughest(roughnessAround(signal, place.time, step, REACH * ZOOM));
    if (closer.size < place.size / SMOOTH_FALL) return undefined;
    place = closer;
  }
  return place.time;
}

/** The breaks that show among some places, which are a step apart. */
function breaksAmong(signal: Signal, places: readonly Roughness[], step: number, peak: number): number[] {
  const standsOut = (place: Roughness, at: number): boolean =>
    place.size > NOTABLE * peak && place === roughest(places.slice(Math.max(0, at - REACH), at + REACH + 1));
  return places.filter(standsOut).flatMap((place) => breakNear(signal, place, step, NOISE * peak) ?? []);
}

/** Surveys a signal from time 0 on. `peak` is about its greatest modulus. */
export function courseOf(signal: Signal, endTime: number, peak: number): Course {
  const step = endTime / MOMENTS;
  const places = roughnessAround(signal, endTime / 2, step, MOMENTS / 2);
  // The two ends of a short burst show as one at first.
  const fine = step / SPLITTING;
  const seen = breaksAmong(signal, places, step, peak);
  const closer = (time: number): number[] =>
    breaksAmong(signal, roughnessAround(signal, time, fine, 2 * REACH * SPLITTING), fine, peak);
  const breaks = (seen.length < MOST_BREAKS ? seen.flatMap((time) => [time, ...closer(time)]) : seen)
    .map((time) => Math.max(0, Math.min(endTime, time)))
    .sort((a, b) => a - b)
    .filter((time, at, all) => at === 0 || time > all[at - 1] + fine);
  const pieces = [...breaks, endTime].flatMap((end, index) => {
    const [from, to] = [(breaks[index - 1] ?? 0) + fine, end - fine];
    const inner = places.slice(Math.ceil(from / step) + REACH, Math.max(0, Math.floor(to / step) - REACH));
    const focus = inner.length > 0 ? roughest(inner).time : (from + to) / 2;
    return from < to ? [{ from, to, focus, valueAt: signal }] : [];
  });
  return { breaks, pieces };
}
