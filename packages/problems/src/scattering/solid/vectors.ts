import { InputError } from "@anechoic/core";
import { along, dot } from "@anechoic/math/internal";
import type { Point } from "@anechoic/mesh";

export const unit = (vector: Point): Point => vector.map((x) => x / Math.hypot(...vector));

/** The part of a vector that is across a unit axis. */
export const across = (vector: Point, axis: Point): Point => along(vector, axis, -dot(vector, axis));

/** A unit vector across a unit axis. */
export const anyAcross = (axis: Point): Point => unit(across(Math.abs(axis[0]) < 0.7 ? [1, 0, 0] : [0, 1, 0], axis));

export const isSpacePoint = (point: unknown): point is Point =>
  Array.isArray(point) && point.length === 3 && point.every(Number.isFinite);

export function requirePlace(point: Point): Point {
  if (isSpacePoint(point)) return point;
  throw new InputError("bad-point", `A point needs 3 finite coordinates, but is [${point}].`);
}

/** The unit vector along a direction that a user gave. */
export function requireDirection(direction: number | Point): Point {
  if (isSpacePoint(direction) && Math.hypot(...direction) > 0) return unit(direction);
  throw new InputError(
    "bad-direction",
    `A direction in space needs 3 components, not all zero, but is [${direction}].`,
  );
}

/** Unit vectors spread evenly over the sphere, along the golden angle. */
export function spreadDirections(count: number): Point[] {
  return Array.from({ length: count }, (_, index) => {
    const height = 1 - (2 * index + 1) / count;
    const [girth, angle] = [Math.sqrt(1 - height * height), index * Math.PI * (3 - Math.sqrt(5))];
    return [girth * Math.cos(angle), girth * Math.sin(angle), height];
  });
}

/** Points spread evenly through a ball. */
export function spreadPoints(center: Point, radius: number, count: number): Point[] {
  return spreadDirections(count).map((direction, index) =>
    along(center, direction, radius * Math.cbrt(((index + 1) * Math.SQRT2) % 1)),
  );
}
