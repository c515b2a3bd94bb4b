import { InputError, requireFinite } from "@anechoic/core";
import type { Point } from "@anechoic/mesh";

/** The names of a fluid's velocity components. */
export const VELOCITIES = ["u", "v", "w"] as const;

/** A mean flow, at rest by default. Refuses one of another dimension, or one that is not slower than the waves. */
export function subsonic(flow: Point | undefined, speed: number, dimension: number): Point {
  const velocity = flow?.map((part) => requireFinite("The mean flow", part)) ?? new Array(dimension).fill(0);
  if (velocity.length !== dimension) {
    throw new InputError("bad-value", `The mean flow needs ${dimension} components, but has ${velocity.length}.`);
  }
  const mach = Math.hypot(...velocity) / speed;
  if (mach < 1) return velocity;
  throw new InputError(
    "supersonic-flow",
    `The mean flow is supersonic: its speed is ${Number(mach.toPrecision(4))} times that of the waves, ` +
      `${Number(speed.toPrecision(6))}. The boundaries hold only for subsonic flow.`,
  );
}
