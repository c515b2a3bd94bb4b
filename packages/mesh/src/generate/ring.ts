import { InputError, requireInteger, requirePositive } from "@anechoic/core";
import { alongSpan } from "../curves/bulge.ts";
import { divideCurve, divideInto, requireFollowed, resolveSpan } from "../curves/divide.ts";
import { type Curve, chordOf, halve, reverse, type Span } from "../curves/piece.ts";
import { bearing, between, type Circle, distance, onCircle, requirePoint, sweep } from "../curves/plane.ts";
import { isAnticlockwise, isStarShaped, radiusRange, requireClosed } from "../curves/queries.ts";
import { jacobianRange } from "../inspect/jacobian.ts";
import { formatPoint, type Mesh, type Point } from "../mesh.ts";
import { type CellOptions, gridLines, meshBlock, requireBlockSize, requireCellCount, within } from "./grid.ts";
import { type CellSize, requireResolution, sizeField } from "./size.ts";

/** See {@link ring}. Give `size` or `cells`. */
export interface RingOptions extends CellOptions {
  /** It must be star-shaped about the centre of the circle. */
  readonly inner: Curve;
  readonly outer: { readonly center?: Point; readonly radius: number };
  /** The longest edge wanted. Cells are smaller where the curve bends sharply. */
  readonly size?: CellSize;
  /** The numbers of cells across the ring and round it. */
  readonly cells?: readonly [number, number];
  /** With `size`, the most that an edge may turn, in radians: 0.7 by default. */
  readonly resolution?: number;
}

/** How much thicker each layer is than the one inside it, until it reaches the size. */
const GROWTH = 1.8;
/** The least ratio of Jacobians along the curve in one cell, and the number of places where they are measured. */
const LEAST_RATIO = 0.25;
const STEPS = 12;

function build(spans: readonly Span[], circle: Circle, lines: readonly number[], options: CellOptions): Mesh {
  const starts = spans.map((span) => bearing(circle.center, span.from));
  const angles = spans.map((span) => sweep(circle.center, span.from, span.to));
  // Nodes come ray by ray.
  let ray = { row: -1, v: 0, foot: circle.center, tip: circle.center };
  return meshBlock({
    ...options,
    columns: lines.length - 1,
    rows: spans.length,
    wraps: true,
    names: ["inner", "outer"],
    curved: true,
    at(column, row, u, v) {
      if (ray.row !== row || ray.v !== v)
        ray = { row, v, foot: alongSpan(spans[row], v), tip: onCircle(circle, starts[row] + v * angles[row]) };
      return between(ray.foot, ray.tip, within(lines, column, u));
    },
  });
}

/** Whether the Jacobian of a cell on a span would vary too much along it. */
function isDistorting(span: Span, circle: Circle): boolean {
  const start = bearing(circle.center, span.from);
  const angle = sweep(circle.center, span.from, span.to);
  let least = Infinity;
  let most = -Infinity;
  for (let step = 0, from = span.from; step < STEPS; step++) {
    const to = alongSpan(span, (step + 1) / STEPS);
    const tip = onCircle(circle, start + (angle * (step + 0.5)) / STEPS);
    const jacobian = (tip[0] - from[0]) * (to[1] - from[1]) - (tip[1] - from[1]) * (to[0] - from[0]);
    least = Math.min(least, jacobian);
    most = Math.max(most, jacobian);
    from = to;
  }
  return least < LEAST_RATIO * most;
}

/** Halves spans while some of them are due. */
function halveWhile(first: Span[], isDue: (span: Span) => boolean): Span[] {
  let spans = first;
  for (let round = 0; round < 40; round++) {
    const due = spans.map(isDue);
    if (!due.includes(true)) break;
    spans = spans.flatMap((span, k) => (due[k] ? halve(span).flatMap(resolveSpan) : [span]));
    requireCellCount(spans.length);
  }
  return spans;
}

/** Shares of the way out. The first layer is about as thick as the shortest edge on the curve is long. */
function layerLines(spans: readonly Span[], circle: Circle, sizeAt: (point: Point) => number): number[] {
  const rays = spans.map((span) => {
    const tip = onCircle(circle, bearing(circle.center, span.from));
    return { foot: span.from, tip, length: distance(span.from, tip), edge: chordOf(span) };
  });
  const lines = [0];
  for (let share = 0; share < 1 - 1e-9; lines.push(share)) {
    requireCellCount(lines.length * spans.length);
    share += rays.reduce((least, { foot, tip, length, edge }) => {
      return Math.min(least, sizeAt(between(foot, tip, share)) / length, (1.5 * edge) / length + (GROWTH - 1) * share);
    }, 1);
  }
  return lines.map((line) => line / lines[lines.length - 1]);
}

/** The cells across a ring and round it, if all were of the largest size that some samples find. */
function leastCells(curve: Curve, circle: Circle, sizeAt: (point: Point) => number): number[] {
  const places = curve.pieces.flatMap(({ outline }) => [outline[0], outline[outline.length >> 1]]);
  const rays = places.map((foot) => [foot, onCircle(circle, bearing(circle.center, foot))]);
  const size = rays.reduce((most, [foot, tip]) => Math.max(most, sizeAt(foot), sizeAt(tip)), 0);
  const depth = rays.reduce((most, [foot, tip]) => Math.max(most, distance(foot, tip)), 0);
  return [Math.max(1, Math.ceil(depth / size - 1e-6)), (2 * Math.PI * circle.radius) / size];
}

function bySize(curve: Curve, circle: Circle, options: RingOptions, size: CellSize): Mesh {
  const { center, radius } = circle;
  const field = sizeField(size);
  const sizeAt = ([x, y]: Point): number => field(x, y);
  const resolution = requireResolution(options.resolution);
  requireBlockSize(options, ...leastCells(curve, circle, sizeAt));
  const widest = (point: Point): number =>
    Math.min(resolution, sizeAt(onCircle(circle, bearing(center, point))) / radius);
  const divided = divideCurve(curve, {
    resolution,
    limit: requireCellCount,
    size: (point) => Math.min(sizeAt(point), widest(point) * distance(center, point)),
  });
  const spans = halveWhile(divided, (span) => isDistorting(span, circle));
  return build(spans, circle, layerLines(spans, circle, sizeAt), options);
}

function byCount(
  curve: Curve,
  circle: Circle,
  options: RingOptions,
  [across, around]: readonly [number, number],
): Mesh {
  requireInteger("The number of cells round a ring", around, Math.max(4, curve.pieces.length));
  requireBlockSize(options, across, around);
  const turning = (4 * Math.PI) / around;
  const spans = divideInto(curve, around, {
    resolution: turning,
    limit: requireCellCount,
    size: (point) => turning * distance(circle.center, point),
  });
  const mesh = build(requireFollowed(spans), circle, gridLines("the ring's width", across, 0, 1), options);
  const folded = mesh.shapes.findIndex((_, cell) => jacobianRange(mesh, cell).min <= 0);
  if (folded < 0) return mesh;
  throw new InputError(
    "too-few-cells",
    `With ${around} cells round the ring, ${mesh.describeCell(folded)} is folded. Ask for more, or give a size.`,
  );
}

/**
 * Quads between a star-shaped curve and a circle, on rays from the circle's centre, with the boundaries inner and
 * outer. Both are exact, and each outer edge is uniform in angle.
 */
export function ring(options: RingOptions): Mesh {
  const { inner, outer, size, cells } = options;
  const center = requirePoint("The centre of a ring", outer.center ?? [0, 0]);
  const circle = { center, radius: requirePositive("The radius of a ring", outer.radius) };
  requireClosed("The inner curve of a ring", inner);
  if (!isStarShaped(inner, center)) {
    throw new InputError(
      "not-star-shaped",
      `Some ray from ${formatPoint(center)} does not cross the ring's inner curve just once. Move the centre, or use triangulate.`,
    );
  }
  const reach = radiusRange(inner, center).max;
  if (reach >= circle.radius * (1 - 1e-9))
    throw new InputError(
      "bad-domain",
      `The ring's inner curve reaches radius ${reach}, and its circle has radius ${circle.radius}. Enlarge the circle.`,
    );
  const curve = isAnticlockwise(inner) ? inner : reverse(inner);
  if (size !== undefined && !cells) return bySize(curve, circle, options, size);
  if (cells && size === undefined) return byCount(curve, circle, options, cells);
  throw new InputError("bad-value", "A ring needs either a size or numbers of cells, and not both.");
}
