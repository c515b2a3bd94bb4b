import type { Point } from "../mesh.ts";
import { between, distance, type Scale, scaleOf, shareAlong } from "./plane.ts";

/** A smooth stretch of a curve. Its scale is that of the curve it was cut from. */
export interface Piece extends Scale {
  readonly at: (t: number) => Point;
  /** Whether it is a segment, run through at constant speed. */
  readonly straight: boolean;
  /** Ascending parameters, from one end to the other, between which it turns by about 0.1 at most. */
  readonly knots: readonly number[];
  /** The points at the knots. */
  readonly outline: readonly Point[];
}

/** A piecewise smooth path in the plane that does not cross itself. */
export interface Curve {
  readonly closed: boolean;
  /** Each starts where the one before it ends. */
  readonly pieces: readonly Piece[];
}

/** The part of a piece between two parameters, with its end points. */
export interface Span {
  readonly piece: Piece;
  readonly start: number;
  readonly end: number;
  readonly from: Point;
  readonly to: Point;
}

/** The last of a list that is not empty. */
export function last<Item>(items: readonly Item[]): Item {
  return items[items.length - 1];
}

/** The first and the last point of a chain of pieces. */
export function endsOf(pieces: readonly Piece[]): [Point, Point] {
  return [pieces[0].outline[0], last(last(pieces).outline)];
}

/** The scale of some curves together. */
export function scaleOfCurves(curves: readonly Curve[]): Scale {
  return scaleOf(curves.flatMap((curve) => curve.pieces.flatMap((piece) => piece.outline)));
}

/** The spans between the knots of a piece. */
export function spansOf(piece: Piece): Span[] {
  const { knots, outline } = piece;
  return knots.slice(1).map((end, k) => ({ piece, start: knots[k], end, from: outline[k], to: outline[k + 1] }));
}

/** The two parts of a span, before and after a parameter. */
export function cutSpan({ piece, start, end, from, to }: Span, t: number): [Span, Span] {
  const middle = piece.at(t);
  return [
    { piece, start, end: t, from, to: middle },
    { piece, start: t, end, from: middle, to },
  ];
}

/** The same curve, run the other way. */
export function reverse({ closed, pieces }: Curve): Curve {
  const back = (piece: Piece): Piece => ({
    ...piece,
    at: (t) => piece.at(-t),
    knots: piece.knots.map((t) => -t).reverse(),
    outline: piece.outline.toReversed(),
  });
  return { closed, pieces: pieces.map(back).reverse() };
}

/**
 * Where a span that turns little passes over a `share` of its chord, whatever its parametrisation. It is false
 * position with the Illinois rule, and a bisection every fourth step.
 */
export function overChord(span: Span, share: number, tolerance = 1e-9): { t: number; point: Point } {
  const bracket = [span.start, span.end];
  const points = [span.from, span.to];
  const misses = [-share, 1 - share];
  const weights = [-share, 1 - share];
  let moved = -1;
  for (let step = 1; step < 300 && Math.min(-misses[0], misses[1]) > tolerance; step++) {
    let t = bracket[0] + ((bracket[1] - bracket[0]) * weights[0]) / (weights[0] - weights[1]);
    if (step % 4 === 0 || !(t > bracket[0] && t < bracket[1])) t = (bracket[0] + bracket[1]) / 2;
    if (t === bracket[0] || t === bracket[1]) break;
    const point = span.piece.at(t);
    const miss = shareAlong(span.from, span.to, point) - share;
    const side = miss < 0 ? 0 : 1;
    if (side === moved) weights[1 - side] /= 2;
    bracket[side] = t;
    points[side] = point;
    misses[side] = weights[side] = miss;
    moved = side;
  }
  const rest = misses[0] / (misses[0] - misses[1]);
  return { t: bracket[rest < 0.5 ? 0 : 1], point: between(points[0], points[1], rest) };
}

/** The parameter about a `share` of the way along a span that turns little. It is exact at constant speed. */
export function parameterAlong(span: Span, share: number): number {
  const t = span.start + share * (span.end - span.start);
  if (span.piece.straight) return t;
  return Math.abs(shareAlong(span.from, span.to, span.piece.at(t)) - share) < 0.01 ? t : overChord(span, share, 1e-3).t;
}

/** The two halves of a span that turns little. */
export function halve(span: Span): [Span, Span] {
  return cutSpan(span, parameterAlong(span, 0.5));
}

/** The length of the chord of a span. */
export function chordOf(span: Span): number {
  return distance(span.from, span.to);
}

/** The unit vector along which a piece leaves its first point, or runs back from its last. */
export function heading(piece: Piece, end: "first" | "last"): Point {
  const spans = spansOf(piece);
  const span = end === "first" ? spans[0] : last(spans);
  const step = piece.straight ? 0.4 : Math.min(0.4, Math.max(1e-4, (1e6 * piece.noise) / chordOf(span)));
  // The end itself is left out: a kink that was found may lie a little beyond it.
  const [near, far] = [step, 2 * step].map(
    (share) => overChord(span, end === "first" ? share : 1 - share, step / 10).point,
  );
  const length = distance(near, far);
  return [(far[0] - near[0]) / length, (far[1] - near[1]) / length];
}

/** The length of a piece, to a few digits. */
export function lengthOf(piece: Piece): number {
  return spansOf(piece).reduce((sum, span) => sum + chordOf(span), 0);
}
