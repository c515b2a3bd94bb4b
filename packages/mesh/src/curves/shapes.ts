import { InputError, requireFinite, requirePositive } from "@anechoic/core";
import { formatPoint, type Point } from "../mesh.ts";
import { findContact } from "./contact.ts";
import { type Curve, endsOf, type Piece, reverse, scaleOfCurves } from "./piece.ts";
import { between, distance, joinTolerance, requirePoint, type Scale, scaleOf, turn } from "./plane.ts";
import { outlinePieces, tracePieces } from "./trace.ts";

function refuse(message: string): never {
  throw new InputError("bad-curve", message);
}

function requireSimple(what: string, curve: Curve): Curve {
  const { pieces, closed } = curve;
  const folded = pieces.find((piece, index) => {
    const before = pieces.at(index - 1) as Piece;
    if (!piece.straight || !before.straight || (index === 0 && !closed)) return false;
    return Math.abs(turn(before.outline[0], piece.outline[0], piece.outline[1])) > Math.PI - 1e-10;
  });
  const point = folded?.outline[0] ?? findContact([curve], "self")?.point;
  if (point) refuse(`The ${what} crosses or touches itself near ${formatPoint(point)}. It must pass each place once.`);
  return curve;
}

/** Beyond these extents, the products of lengths that decide a mesh overflow or vanish. */
const EXTENTS = { least: 1e-30, most: 1e30 };

function requireResolved(what: string, scale: Scale): Scale {
  if (scale.extent > EXTENTS.most || (scale.extent > 0 && scale.extent < EXTENTS.least))
    refuse(`The ${what} must be from ${EXTENTS.least} to ${EXTENTS.most} across. Take another unit of length.`);
  if (scale.extent > 1e6 * scale.noise) return scale;
  return refuse(
    `The ${what} is ${scale.extent} across, which its coordinates cannot resolve. Enlarge it, or move it to the origin.`,
  );
}

/** A circle, anticlockwise from its easternmost point. */
export function circle({ center = [0, 0], radius }: { center?: Point; radius: number }): Curve {
  requirePositive("The radius of a circle", radius);
  return ellipse({ center: requirePoint("The centre of a circle", center), semiAxes: [radius, radius] });
}

/** An ellipse, anticlockwise from the end of its first semi-axis, which lies at `angle` radians to the x axis. */
export function ellipse(shape: { center?: Point; semiAxes: readonly number[]; angle?: number }): Curve {
  const [x, y] = requirePoint("The centre of an ellipse", shape.center ?? [0, 0]);
  const [a, b] = requirePoint("The semi-axes of an ellipse", shape.semiAxes);
  requirePositive("A semi-axis of an ellipse", Math.min(a, b));
  const angle = requireFinite("The angle of an ellipse", shape.angle ?? 0);
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const at = (t: number): Point => {
    const along = a * Math.cos(t);
    const across = b * Math.sin(t);
    return [x + (cos * along - sin * across), y + (sin * along + cos * across)];
  };
  const seeds = Array.from({ length: 64 }, (_, k) => (k * Math.PI) / 32);
  const scale = requireResolved(a === b ? "circle" : "ellipse", scaleOf(seeds.map(at)));
  return { closed: true, pieces: outlinePieces({ at, ...scale }, 0, 2 * Math.PI, seeds) };
}

function straightPiece(from: Point, to: Point, scale: Scale): Piece {
  return { ...scale, straight: true, at: (t) => between(from, to, t), knots: [0, 1], outline: [from, to] };
}

/** The straight line between two points. */
export function segment(from: Point, to: Point): Curve {
  const ends = [requirePoint("The start of a segment", from), requirePoint("The end of a segment", to)];
  return { closed: false, pieces: [straightPiece(ends[0], ends[1], requireResolved("segment", scaleOf(ends)))] };
}

/** The closed polygon through `points`, either way round. A point that repeats the one before it is dropped. */
export function polygon(points: readonly Point[]): Curve {
  const given = points.map((point, index) => requirePoint(`Point ${index + 1} of a polygon`, point));
  const scale = scaleOf(given);
  const kept = given.filter((point, k) => distance(point, given[(k + 1) % given.length]) > joinTolerance(scale));
  if (kept.length < 3) refuse(`A polygon needs three different points or more, but has ${kept.length}.`);
  requireResolved("polygon", scale);
  const pieces = kept.map((point, k) => straightPiece(point, kept[(k + 1) % kept.length], scale));
  return requireSimple("polygon", { closed: true, pieces });
}

/** How {@link curve} reads its formula. */
export interface CurveOptions {
  /** The first and last parameter: 0 and 2π by default. */
  readonly range?: readonly number[];
  /** Parameters at which the curve may kink. Those left out are found, to about 11 digits. */
  readonly corners?: readonly number[];
}

/** The curve that a formula traces, at any speed and either way round. It is closed if its ends meet. */
export function curve(formula: (t: number) => Point, options: CurveOptions = {}): Curve {
  const [start, end] = requirePoint("The range of a curve", options.range ?? [0, 2 * Math.PI]);
  if (start === end) refuse(`The range of a curve is empty: it starts and ends at ${start}.`);
  if (start > end) return reverse(curve(formula, { ...options, range: [end, start] }));
  const at = (t: number): Point => {
    const point = formula(t);
    if (point?.length === 2 && Number.isFinite(point[0]) && Number.isFinite(point[1])) return [point[0], point[1]];
    return refuse(
      `The curve is at (${String(point)}) for t = ${Number(t.toPrecision(6))}. It must give two finite numbers.`,
    );
  };
  const corners = [...new Set(options.corners)].filter((t) => t !== start && t !== end).sort((a, b) => a - b);
  const stray = corners.find((t) => !(t > start && t < end));
  if (stray !== undefined) refuse(`The corner at t = ${stray} is outside the curve's range, ${start} to ${end}.`);
  // Steps of the golden ratio fall in with no period.
  const probes = Array.from({ length: 64 }, (_, k) => at(start + ((k * 0.6180339887) % 1) * (end - start)));
  const scale = requireResolved("curve", scaleOf([...probes, at(end)]));
  const pieces = tracePieces({ at, ...scale }, [start, end], corners);
  // Where the speed is infinite, the rounding of the last parameter alone opens a gap.
  const slack = distance(at(end), at(end - 16 * Number.EPSILON * (end - start)));
  const closed = distance(at(start), at(end)) <= joinTolerance(scale) + 8 * slack;
  return requireSimple("curve", { closed, pieces });
}

/** Turns curves round where needed, so that each starts where the one before it ends. */
export function chain(curves: readonly Curve[], label: (index: number) => string): Curve[] {
  if (curves.length === 0) refuse("A path needs at least one curve.");
  if (curves.length === 1) return [...curves];
  const loop = curves.findIndex((part) => part.closed);
  if (loop >= 0) refuse(`A path cannot go on from ${label(loop)}, which is closed.`);
  const tolerance = joinTolerance(scaleOfCurves(curves));
  const gapTo = (point: Point, part: Curve): number =>
    Math.min(...endsOf(part.pieces).map((end) => distance(point, end)));
  const [head, tail] = endsOf(curves[0].pieces);
  const chained = [
    gapTo(tail, curves[1]) > tolerance && gapTo(head, curves[1]) <= tolerance ? reverse(curves[0]) : curves[0],
  ];
  for (let index = 1; index < curves.length; index++) {
    const reached = endsOf(chained[index - 1].pieces)[1];
    const next = curves[index];
    const gap = gapTo(reached, next);
    if (gap > tolerance) {
      refuse(
        `There is a gap of ${gap.toPrecision(3)} between ${label(index - 1)}, which ends at ${formatPoint(reached)}, and ${label(index)}. Make their ends meet.`,
      );
    }
    chained.push(distance(reached, endsOf(next.pieces)[0]) <= tolerance ? next : reverse(next));
  }
  return chained;
}

/** Chains curves whose ends meet, turning them round where needed. It is closed if the last returns to the first. */
export function path(curves: readonly Curve[]): Curve {
  const chained = chain(curves, (index) => `curve ${index + 1} of the path`);
  if (chained.length === 1) return chained[0];
  const pieces = chained.flatMap((part) => part.pieces);
  return requireSimple("path", { pieces, closed: distance(...endsOf(pieces)) <= joinTolerance(scaleOfCurves(curves)) });
}
