import { InputError, requireFinite } from "@anechoic/core";
import { formatPoint, type Point } from "@anechoic/mesh";
import type { LocalMedium } from "./medium.ts";
import type { Signal } from "./signals.ts";

/** A known solution of the surrounding medium's equation. */
export interface Pulse {
  at(point: Point, time: number): number;
  /** Its derivative along a unit vector. */
  slopeAt(point: Point, direction: Point, time: number): number;
}

/** The plane pulse signal(t − d·x/c), whose d is given by an angle in the plane or by any vector; or any known pulse. */
export type IncidentPulse =
  { readonly type: "plane"; readonly signal: Signal; readonly angle?: number; readonly direction?: Point } | Pulse;

/** The derivative of a signal by central differences of order 6. */
function slopeOf(signal: Signal, time: number, gap: number): number {
  const difference = (steps: number): number => signal(time + steps * gap) - signal(time - steps * gap);
  return (45 * difference(1) - 9 * difference(2) + difference(3)) / (60 * gap);
}

/** The pulse in a medium. `spacing` is a length that the mesh resolves well, over which the signal is differenced. */
export function incidentPulse(
  incident: IncidentPulse,
  { speed, dispersion, flow }: LocalMedium,
  spacing: number,
): Pulse {
  if (!("type" in incident)) return incident;
  if (dispersion !== 0 || flow.some((part) => part !== 0)) {
    throw new InputError("bad-incident", "A plane pulse keeps its shape only without dispersion and flow.");
  }
  const angle = requireFinite("The angle of a pulse", incident.angle ?? 0);
  const given = incident.direction ?? [Math.cos(angle), Math.sin(angle), 0].slice(0, flow.length);
  const length = Math.hypot(...given);
  if (given.length !== flow.length || !(length > 0 && length < Infinity)) {
    const rule = `needs ${flow.length} finite components, not all zero`;
    throw new InputError("bad-incident", `The direction of a pulse ${rule}, but is ${formatPoint(given)}.`);
  }
  const delayOf = (point: Point): number => {
    let along = 0;
    for (let axis = 0; axis < point.length; axis++) along += point[axis] * given[axis];
    return along / (length * speed);
  };
  const { signal } = incident;
  return {
    at: (point, time) => signal(time - delayOf(point)),
    slopeAt: (point, direction, time) => -delayOf(direction) * slopeOf(signal, time - delayOf(point), spacing / speed),
  };
}
