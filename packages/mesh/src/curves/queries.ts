import { InputError } from "@anechoic/core";
import { formatPoint, type Point } from "../mesh.ts";
import { type Curve, chordOf, endsOf, halve, heading, type Piece, type Span, spansOf } from "./piece.ts";
import { between, type Circle, cross, distance, dot, nearestOnSegment, shareAlong, sweep } from "./plane.ts";

/** A place on a curve, and its distance from some point. */
export interface Extreme {
  readonly piece: Piece;
  readonly t: number;
  readonly point: Point;
  readonly distance: number;
}

/** Golden-section search for the least value on [low, high]. */
export function minimise(value: (t: number) => number, low: number, high: number, steps: number): number {
  const golden = (3 - Math.sqrt(5)) / 2;
  let best = low + golden * (high - low);
  let least = value(best);
  for (let step = 0; step < steps; step++) {
    const t = best + golden * (high - best > best - low ? high - best : low - best);
    const next = value(t);
    const dropped = next < least ? best : t;
    if (next < least) best = t;
    least = Math.min(least, next);
    if (dropped < best) low = dropped;
    else high = dropped;
  }
  return best;
}

/** The place on some pieces that is nearest to `origin` (sign 1) or farthest from it (sign −1). */
export function extreme(pieces: readonly Piece[], origin: Point, sign: 1 | -1): Extreme {
  let best = { piece: pieces[0], t: 0, point: origin, distance: sign * Infinity };
  const offer = (piece: Piece, t: number, point: Point, margin: number): void => {
    const own = distance(origin, point);
    if (sign * own < sign * best.distance - margin) best = { piece, t, point, distance: own };
  };
  for (const piece of pieces) piece.outline.forEach((point, k) => void offer(piece, piece.knots[k], point, 0));
  for (const piece of pieces) {
    const { knots, outline, at, noise } = piece;
    if (piece.straight) {
      const t = knots[0] + Math.max(0, Math.min(1, shareAlong(outline[0], outline[1], origin))) * (knots[1] - knots[0]);
      offer(piece, t, at(t), 0);
      continue;
    }
    const values = outline.map((point) => sign * distance(origin, point));
    for (let k = 0; k < knots.length; k++) {
      const before = Math.max(0, k - 1);
      const after = Math.min(knots.length - 1, k + 1);
      const isDip = values[k] <= Math.min(values[before], values[after]);
      if (!isDip || Math.max(values[before], values[after]) - values[k] < 4 * noise) continue;
      if (values[k] - distance(outline[before], outline[after]) > sign * best.distance) continue;
      const t = minimise((s) => sign * distance(origin, at(s)), knots[before], knots[after], sign > 0 ? 70 : 36);
      offer(piece, t, at(t), noise);
    }
  }
  return best;
}

/** The distance from a point to the line of a curve, from inside or outside. */
export function distanceTo(curve: Curve, point: Point): number {
  return extreme(curve.pieces, point, 1).distance;
}

/** The least and the greatest distance from `center` to the line of a curve. */
export function radiusRange(curve: Curve, center: Point): { min: number; max: number } {
  return { min: distanceTo(curve, center), max: extreme(curve.pieces, center, -1).distance };
}

/** The smallest circle round a few points, of which the first is known to lie on it, and the points that hold it. */
function circleThrough(first: Point, others: readonly Point[]): Circle & { support: Point[] } {
  let best = { center: first, radius: Infinity, support: [first] };
  const offer = (center: Point, support: Point[]): void => {
    const radius = Math.max(distance(center, first), ...others.map((point) => distance(center, point)));
    if (radius < best.radius) best = { center, radius, support };
  };
  others.forEach((a, index) => {
    offer(between(first, a, 0.5), [first, a]);
    for (const b of others.slice(0, index)) {
      const [aa, bb, twice] = [dot(first, a, a), dot(first, b, b), 2 * cross(first, a, b)];
      const x = ((b[1] - first[1]) * aa - (a[1] - first[1]) * bb) / twice;
      const y = ((a[0] - first[0]) * bb - (b[0] - first[0]) * aa) / twice;
      offer([first[0] + x, first[1] + y], [first, a, b]);
    }
  });
  return best;
}

/** The smallest circle round some curves, by the exchange method of Elzinga and Hearn (1972). */
export function enclosingCircle(curves: Curve | readonly Curve[]): Circle {
  const pieces = [curves].flat().flatMap((curve) => curve.pieces);
  if (pieces.length === 0) throw new InputError("bad-curve", "An enclosing circle needs at least one curve.");
  const noise = pieces.reduce((most, piece) => Math.max(most, piece.noise), 0);
  let held = { center: pieces[0].outline[0], radius: 0, support: [pieces[0].outline[0]] };
  for (let step = 0; ; step++) {
    const farthest = extreme(pieces, held.center, -1);
    if (farthest.distance <= held.radius * (1 + 1e-12) + 4 * noise || step === 100) {
      return { center: held.center, radius: farthest.distance + 4 * noise };
    }
    held = circleThrough(farthest.point, held.support);
  }
}

/** The angle that a span sweeps as seen from `eye`. */
function sweptAngle(span: Span, eye: Point, depth: number): number {
  const { from, to, piece } = span;
  const isClear = piece.straight || depth > 40 || distance(eye, nearestOnSegment(from, to, eye)) > 0.1 * chordOf(span);
  if (isClear) return sweep(eye, from, to);
  const [first, second] = halve(span);
  return sweptAngle(first, eye, depth + 1) + sweptAngle(second, eye, depth + 1);
}

/** Throws an {@link InputError} that names `what` if the curve is open. */
export function requireClosed(what: string, curve: Curve): void {
  if (curve.closed) return;
  const [from, to] = endsOf(curve.pieces);
  throw new InputError(
    "open-curve",
    `${what} must be closed, but runs from ${formatPoint(from)} to ${formatPoint(to)}, which is ${distance(from, to).toPrecision(3)} away.`,
  );
}

/** Whether a point is inside a closed curve. On the line, to rounding, the answer is either. */
export function contains(curve: Curve, point: Point): boolean {
  requireClosed("A curve that contains points", curve);
  return Math.abs(curve.pieces.flatMap(spansOf).reduce((sum, span) => sum + sweptAngle(span, point, 0), 0)) > Math.PI;
}

/** The area in a closed curve to a few digits, negative if the curve runs clockwise. */
export function signedArea({ pieces }: Curve): number {
  const origin = pieces[0].outline[0];
  let area = 0;
  for (const span of pieces.flatMap(spansOf)) {
    // A parabola has 4/3 the area of the triangle in it (Archimedes).
    area += cross(origin, span.from, span.to) + (4 / 3) * cross(span.from, halve(span)[0].to, span.to);
  }
  return area / 2;
}

/** The area in a closed curve, to a few digits. */
export function areaInside(curve: Curve): number {
  requireClosed("A curve that has an area", curve);
  return Math.abs(signedArea(curve));
}

/** Whether a closed curve runs anticlockwise. */
export function isAnticlockwise(curve: Curve): boolean {
  return signedArea(curve) > 0;
}

/** A place where a curve or a boundary kinks. */
export interface Corner {
  readonly point: Point;
  /** In radians, from 0 to 2π: inside a closed curve, and on the left of an open one. */
  readonly angle: number;
}

/** The kinks of a curve, in its own order. The ends of an open curve are not among them. */
export function cornersOf(curve: Curve): Corner[] {
  const { pieces, closed } = curve;
  const side = !closed || isAnticlockwise(curve) ? 1 : -1;
  return pieces.flatMap((piece, index) => {
    if (index === 0 && !closed) return [];
    const before = pieces.at(index - 1) as Piece;
    const point = piece.outline[0];
    const angle = side * sweep([0, 0], heading(piece, "first"), heading(before, "last"));
    const isStraight = piece.straight && before.straight;
    if (Math.abs(angle) > Math.PI - (isStraight ? 1e-9 : 1e-3)) return [];
    if (!isStraight && Math.abs(angle) < 1e-2)
      return [{ point, angle: side * cuspSide(before, piece) > 0 ? 0 : 2 * Math.PI }];
    return [{ point, angle: angle < 0 ? angle + 2 * Math.PI : angle }];
  });
}

/** Positive if the curve turns left at the cusp between two pieces. Their tangents cannot tell, but near points can. */
function cuspSide(before: Piece, after: Piece): number {
  const cusp = after.outline[0];
  const ahead = after.outline.find((point) => distance(point, cusp) > 1e-3 * after.extent) ?? after.outline[1];
  const half = Math.floor((before.knots.length - 1) / 2);
  const approach = { ...before, knots: before.knots.slice(half), outline: before.outline.slice(half) };
  return cross(cusp, ahead, extreme([approach], ahead, 1).point);
}

/**
 * Whether every ray from `center` crosses a closed curve once, at an angle of more than `margin` radians. A margin
 * of about 0.3 tells whether cells along the rays would be well shaped.
 */
export function isStarShaped(curve: Curve, center: Point, margin = 0): boolean {
  if (!curve.closed) return false;
  const side = isAnticlockwise(curve) ? 1 : -1;
  const least = Math.sin(Math.max(margin, 1e-9));
  const isCrossed = (span: Span, depth: number): boolean => {
    const farther = Math.max(distance(center, span.from), distance(center, span.to));
    const sine = (side * cross(center, span.from, span.to)) / (farther * chordOf(span));
    if (sine <= least) return false;
    if (span.piece.straight || depth === 8 || sine > least + 0.1 / 2 ** depth) return true;
    return halve(span).every((half) => isCrossed(half, depth + 1));
  };
  return curve.pieces.flatMap(spansOf).every((span) => isCrossed(span, 0));
}
