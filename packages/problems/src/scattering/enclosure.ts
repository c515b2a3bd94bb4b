// The ellipse or spheroid that is put round some obstacles.

import type { Quadric } from "@anechoic/dtn";
import type { Complex } from "@anechoic/math";
import { greatest } from "@anechoic/math/internal";
import type { Curve, Point } from "@anechoic/mesh";
import type { ScatteringOpenBoundary } from "./open-boundary.ts";

/** An open boundary, and how near to it the scattered field may be singular. */
export interface Enclosure extends Quadric {
  /** The mean semi-axis of the least confocal surface that holds everything which scatters. */
  readonly reach: number;
  /** The same for a surface beyond which the field, continued inward, is expected to be regular. */
  readonly singularReach: number;
}

/** The distances of a point from a centre, along an axis and across it. */
function inFrame({ center, axis }: Pick<Quadric, "center" | "axis">, point: Point): number[] {
  const offset = point.map((x, i) => x - center[i]);
  const along = offset.reduce((sum, x, i) => sum + x * axis[i], 0);
  return [along, Math.hypot(...offset.map((x, i) => x - along * axis[i]))];
}

/** The ellipse of about the least area round some points of the plane, among those with one axis in a direction. */
export function ellipseAlong(points: readonly Point[], axis: Point): Quadric {
  const frame = [axis, [-axis[1], axis[0]]];
  const heights = frame.map(([cos, sin]) => points.map(([x, y]) => x * cos + y * sin));
  const ends = heights.map((own) => [-greatest(own.map((height) => -height)), greatest(own)]);
  const middles = ends.map(([low, high]) => (low + high) / 2);
  const [length, width] = ends.map(([low, high]) => high - low);
  const candidates = [0.7, 0.85, 1, 1.2, 1.4].map((tilt) => {
    const aspect = (tilt * length) / width;
    const across = greatest(
      points.map((_, at) => Math.hypot((heights[0][at] - middles[0]) / aspect, heights[1][at] - middles[1])),
    );
    return { along: aspect * across, across };
  });
  const best = candidates.reduce((a, b) => (b.along * b.across < a.along * a.across ? b : a));
  return { ...best, axis, center: [0, 1].map((i) => middles[0] * frame[0][i] + middles[1] * frame[1][i]) };
}

/** A quadric as the enclosure of some points. Confocal surfaces are told apart by their mean semi-axis. */
export function enclosing(quadric: Quadric, points: readonly Point[]): Enclosure {
  const { along, across } = quadric;
  const focalSquare = along ** 2 - across ** 2;
  const means = points.map((point) => {
    const [x, y] = inFrame(quadric, point);
    const sum = x * x + y * y + Math.hypot(x * x - y * y - focalSquare, 2 * x * y);
    return (Math.sqrt(Math.max(0, sum + focalSquare)) + Math.sqrt(Math.max(0, sum - focalSquare))) / Math.sqrt(8);
  });
  const mean = (along + across) / 2;
  const reach = Math.min(0.999 * mean, greatest([0.05 * mean, Math.sqrt(Math.abs(focalSquare)) / 2, ...means]));
  return { ...quadric, reach, singularReach: reach };
}

/** A quadric with room for a layer of cells round it. */
export function widened(quadric: Quadric, size: number): Quadric {
  const { along, across } = quadric;
  const gap = Math.min(0.9 * size, Math.max(0.4 * Math.min(along, across), 0.25 * Math.max(along, across)));
  return { ...quadric, along: along + gap, across: across + gap };
}

/** Whether an oval saves enough of a circle's area to pay for its special functions, which need a real wavenumber. */
export function isWorthwhile(oval: Quadric, radius: number, k: Complex): boolean {
  return k.im === 0 && oval.along * oval.across < 0.4 * radius ** 2;
}

/** The direction across which some points of the plane are narrowest. */
function slimmestAxis(points: readonly Point[]): Point {
  const widthAt = (angle: number): number => {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const heights = points.map(([x, y]) => y * cos - x * sin);
    return greatest(heights) + greatest(heights.map((height) => -height));
  };
  let best = 0;
  for (let step = Math.PI / 16; step > 1e-4; step /= 8) {
    const angles = Array.from({ length: 17 }, (_, index) => best + (index - 8) * step);
    const widths = angles.map(widthAt);
    best = angles[widths.indexOf(Math.min(...widths))];
  }
  return [Math.cos(best), Math.sin(best)];
}

/** An ellipse round some curves, with room for cells of a size, if it is asked for or is cheaper than a circle. */
export function fittedEllipse(
  curves: readonly Curve[],
  open: ScatteringOpenBoundary,
  { radius, size, wavenumber }: { readonly radius: number; readonly size: number; readonly wavenumber: Complex },
): Enclosure | undefined {
  const isAsked = open.type === "dtn" && open.shape === "ellipse";
  if (!isAsked && open.type !== "open") return undefined;
  const points = curves.flatMap(({ pieces }) =>
    pieces.flatMap(({ at, knots }) =>
      knots.slice(1).flatMap((end, index) => [0, 0.5].map((share) => at(end + share * (knots[index] - end)))),
    ),
  );
  const oval = widened(ellipseAlong(points, slimmestAxis(points)), size);
  return isAsked || isWorthwhile(oval, radius, wavenumber) ? enclosing(oval, points) : undefined;
}
