import { InputError } from "@anechoic/core";
import { formatPoint, type Point } from "../mesh.ts";

/** Returns `point`, or throws an {@link InputError} that names `what` if it is not three finite numbers. */
export function requireSpacePoint(what: string, point: Point): Point {
  if (point?.length === 3 && point.every(Number.isFinite)) return point;
  throw new InputError("bad-value", `${what} must be three finite numbers, but is [${String(point)}].`);
}

/** The images of points in space, one after another. */
export function mapPoints(points: Float64Array, map: (point: Point) => Point): Float64Array {
  const images = new Float64Array(points.length);
  for (let at = 0; at < points.length; at += 3) {
    const point = [points[at], points[at + 1], points[at + 2]];
    const image = map(point);
    if (image?.length !== 3 || !Number.isFinite(image[0] + image[1] + image[2])) {
      requireSpacePoint(`The image of ${formatPoint(point)}`, image);
    }
    images.set(image, at);
  }
  return images;
}
