import { InputError } from "@anechoic/core";
import type { Point } from "../mesh.ts";

/** A circle in the plane. */
export interface Circle {
  readonly center: Point;
  readonly radius: number;
}

/** Returns a copy of `point`, or throws an {@link InputError} that names `what` if it is not two finite numbers. */
export function requirePoint(what: string, point: Point): Point {
  if (point?.length === 2 && Number.isFinite(point[0]) && Number.isFinite(point[1])) return [point[0], point[1]];
  throw new InputError("bad-value", `${what} must be two finite numbers, but is [${String(point)}].`);
}

/** The distance between two points of the plane. */
export function distance(a: Point, b: Point): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);
}

/** The point a `share` of the way from a to b. */
export function between(a: Point, b: Point, share: number): Point {
  return [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])];
}

/** Twice the area of a triangle, positive if it runs anticlockwise. */
export function cross(a: Point, b: Point, c: Point): number {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

/** The scalar product of b − a and c − a. */
export function dot(a: Point, b: Point, c: Point): number {
  return (b[0] - a[0]) * (c[0] - a[0]) + (b[1] - a[1]) * (c[1] - a[1]);
}

/** The anticlockwise angle from a to b as seen from `eye`, between −π and π. */
export function sweep(eye: Point, a: Point, b: Point): number {
  return Math.atan2(cross(eye, a, b), dot(eye, a, b));
}

/** How far the path a, b, c turns left at b. */
export function turn(a: Point, b: Point, c: Point): number {
  return Math.atan2(cross(b, c, a), -dot(b, a, c));
}

/** Where `point` projects on the line through a and b: 0 at a and 1 at b. */
export function shareAlong(a: Point, b: Point, point: Point): number {
  return dot(a, b, point) / (dot(a, b, b) || 1);
}

/** The point of the segment from a to b that is nearest to `point`. */
export function nearestOnSegment(a: Point, b: Point, point: Point): Point {
  return between(a, b, Math.max(0, Math.min(1, shareAlong(a, b, point))));
}

/** The point of a circle at an angle. */
export function onCircle({ center, radius }: Circle, angle: number): Point {
  return [center[0] + radius * Math.cos(angle), center[1] + radius * Math.sin(angle)];
}

/** The polar angle of `point` about `center`. */
export function bearing(center: Point, point: Point): number {
  return Math.atan2(point[1] - center[1], point[0] - center[0]);
}

/** How large a figure is, and how finely its coordinates can tell places apart. */
export interface Scale {
  /** The longer side of its bounding box. */
  readonly extent: number;
  /** The rounding error of a coordinate. */
  readonly noise: number;
}

/** The {@link Scale} of some points. */
export function scaleOf(points: readonly Point[]): Scale {
  let [west, east, south, north] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const point of points) {
    west = Math.min(west, point[0]);
    east = Math.max(east, point[0]);
    south = Math.min(south, point[1]);
    north = Math.max(north, point[1]);
  }
  const extent = Math.max(east - west, north - south);
  return { extent, noise: Number.EPSILON * Math.max(extent, -west, east, -south, north) };
}

/** Points closer than this are taken for one where curves are joined. */
export function joinTolerance({ extent, noise }: Scale): number {
  return 1e-9 * extent + 16 * noise;
}
