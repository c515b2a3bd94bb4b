// Open space is taken to be at rest and free of sources. Data that lie out there, with no tail on the mesh, would be
// dropped without a trace.
import { distance } from "@anechoic/math/internal";
import { formatPoint, type Point } from "@anechoic/mesh";
import { KeyError } from "../file/document.ts";
import type { Site } from "./open-boundary.ts";
import type { TransientProblem } from "./problem.ts";
import { mediumBy } from "./side-shapes.ts";

/** A convex part of space in which the data may lie. */
export type Enclosure =
  { readonly center: Point; readonly radius: number } | { readonly ranges: readonly (readonly number[])[] };

const SAMPLES = 20_000;
/** The steps of a sequence that fills a box, and a run, evenly. */
const SPREAD = [0.8566748839, 0.7338918566, 0.628706721, 0.5385972572];

const rangesOf = (part: Enclosure): readonly (readonly number[])[] =>
  "ranges" in part ? part.ranges : part.center.map((x) => [x - part.radius, x + part.radius]);

function nearestIn(part: Enclosure, point: Point): Point {
  if ("ranges" in part)
    return point.map((x, axis) => Math.min(Math.max(x, part.ranges[axis][0]), part.ranges[axis][1]));
  const share = part.radius / distance(point, part.center);
  return share >= 1 ? point : point.map((x, axis) => part.center[axis] + share * (x - part.center[axis]));
}

/**
 * Refuses initial data or a source that are larger somewhere outside some enclosures than at the nearest point of
 * them, and large enough to matter. It looks as far as twice their extent. Mere tails are left to the error estimate.
 */
export function requireEnclosed(
  { initial = {}, source, endTime }: Pick<TransientProblem, "initial" | "source" | "endTime">,
  parts: readonly Enclosure[],
  { speed, tolerance }: { readonly speed: number; readonly tolerance: number },
): void {
  const boxes = parts.map(rangesOf);
  const hull = boxes[0].map((_, axis) => [
    Math.min(...boxes.map((box) => box[axis][0])),
    Math.max(...boxes.map((box) => box[axis][1])),
  ]);
  const extent = Math.max(...hull.map(([from, to]) => to - from));
  const [reach, span] = [Math.min(2 * extent, speed * endTime), Math.min(endTime, extent / (4 * speed))];
  const shape = typeof source === "object" ? source.shape : source;
  const data = [
    { key: ["initial", "u"], value: initial.u, gain: 1 },
    { key: ["initial", "velocity"], value: initial.velocity, gain: span },
    { key: ["source"], value: shape, gain: span ** 2, signal: typeof source === "object" ? source.signal : undefined },
  ];
  for (const { key, value, gain, signal } of data) {
    if (typeof value !== "function") continue;
    for (let sample = 0.5; sample < SAMPLES; sample++) {
      const point = hull.map(
        ([from, to], axis) => from - reach + (to - from + 2 * reach) * ((sample * SPREAD[axis]) % 1),
      );
      const time = endTime * ((sample * SPREAD[3]) % 1);
      const size = Math.abs(value(point, time));
      if (!(gain * size * Math.abs(signal?.(time) ?? 1) > tolerance)) continue;
      if (parts.some((part) => !(size > 2 * Math.abs(value(nearestIn(part, point), time))))) continue;
      const message =
        `It is ${size.toPrecision(2)} at ${formatPoint(point)}, where all is taken to be at rest. Enlarge the domain ` +
        "to hold it, or make the formula vanish outside.";
      throw new KeyError(key, "data-outside", message);
    }
  }
}

/** The same for the open sides of a transient problem. */
export function requireWithin(site: Site, parts: readonly Enclosure[]): void {
  const { problem, sides, level } = site;
  requireEnclosed(problem, parts, {
    speed: mediumBy(site, sides[0]).speed,
    tolerance: problem.tolerance ?? level.accuracy,
  });
}
