import { InputError } from "@anechoic/core";
import type { Trace } from "@anechoic/fem";
import { dot } from "@anechoic/math/internal";
import { formatPoint, type Point } from "@anechoic/mesh";

/** How far, over its width, a node may be from the plane of its cross-section. */
const MISFIT = 1e-6;

/** Unit vectors across a normal: the coordinate axes, less the one nearest to it, made orthogonal. */
function axesAcross(normal: Point): Point[] {
  const nearest = normal.findIndex((x) => Math.abs(x) > Math.max(...normal.map(Math.abs)) - 1e-6);
  const frame = [normal];
  for (const axis of normal.keys()) {
    if (axis === nearest) continue;
    const rest = normal.map((_, at) => frame.reduce((x, unit) => x - unit[axis] * unit[at], at === axis ? 1 : 0));
    frame.push(rest.map((x) => x / Math.hypot(...rest)));
  }
  return frame.slice(1);
}

/** A flat boundary, beyond which a guide goes on for ever along the normal. */
export class CrossSection {
  readonly trace: Trace;
  /** The unit normal out of the mesh. */
  readonly normal: Point;
  /** The coordinates of each node along each axis across the guide, scaled to run from −1 to 1. */
  readonly coordinates: readonly Float64Array[];
  /** The greatest extent along those axes. */
  readonly width: number;
  readonly #origin: Point;

  constructor(trace: Trace) {
    const rules = trace.quadrature();
    const points = Array.from(trace.unknowns, (_, node) => trace.point(node));
    this.trace = trace;
    this.normal = rules[0].normal(0);
    this.#origin = points[0];
    const lengths = axesAcross(this.normal).map((axis) => Float64Array.from(points, (point) => dot(point, axis)));
    const ranges = lengths.map((along) => along.toSorted()).map((sorted) => [sorted[0], sorted[sorted.length - 1]]);
    this.coordinates = ranges.map(([low, high], axis) => lengths[axis].map((x) => (2 * x - low - high) / (high - low)));
    this.width = Math.max(...ranges.map(([low, high]) => high - low));
    if (trace.space.azimuthalOrder !== undefined && Math.abs(this.normal[1]) > MISFIT) {
      throw new InputError(
        "not-flat",
        `Round an axis, the end "${trace.name}" of a guide must lie square to that axis.`,
      );
    }
    const stray =
      points.find((point) => !(Math.abs(this.distanceTo(point)) <= MISFIT * this.width)) ??
      rules.find((rule) => dot(rule.normal(0), this.normal) < 0)?.point(0);
    if (!stray) return;
    throw new InputError(
      "not-flat",
      `The end of a guide must be flat and face one way, but "${trace.name}" does not: compare ` +
        `${formatPoint(this.#origin)} with ${formatPoint(stray)}. Give each end a name of its own.`,
    );
  }

  /** How far beyond the cross-section a point is. */
  distanceTo(point: Point): number {
    return dot(point, this.normal) - dot(this.#origin, this.normal);
  }

  /** The nearest point of the cross-section's plane. */
  footOf(point: Point): Point {
    const distance = this.distanceTo(point);
    return point.map((x, axis) => x - distance * this.normal[axis]);
  }
}
