import { lagrangeSpace, Trace } from "@anechoic/fem";
import type { Point } from "@anechoic/mesh";
import type { Region } from "./region.ts";
import type { Profile } from "./resolution.ts";

/**
 * Initial data along the normal of each soft or hard wall, where they are largest on it, and their image behind it.
 * The two join smoothly only if the data meet the wall's condition.
 */
export function imagesInWalls({ rough, walls }: Region, valueAt: (point: Point) => number, depth: number): Profile[] {
  const space = lagrangeSpace(rough, { order: 2 });
  return [...walls].flatMap(([name, { type }]) => {
    if (type !== "soft" && type !== "hard") return [];
    const stations = new Trace(space, name)
      .quadrature(5)
      .flatMap((rule) =>
        Array.from(rule.weights, (_, at) => ({ rule, at, size: Math.abs(valueAt(rule.point(at))) || 0 })),
      );
    const { rule, at } = stations.reduce((most, station) => (station.size > most.size ? station : most));
    const [point, normal] = [rule.point(at), rule.normal(at)];
    const mirrored = (height: number): number =>
      (type === "soft" && height < 0 ? -1 : 1) * valueAt(point.map((x, axis) => x - Math.abs(height) * normal[axis]));
    return [{ from: -depth, to: depth, focus: 0, valueAt: mirrored }];
  });
}
