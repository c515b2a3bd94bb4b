import type { Point } from "../mesh.ts";
import { type Curve, chordOf, endsOf, halve, lengthOf, type Span, scaleOfCurves, spansOf } from "./piece.ts";
import { between, cross, distance, joinTolerance, nearestOnSegment } from "./plane.ts";

/** Where two curves, given by their places in a list, cross or touch. They may be the same. */
export interface Contact {
  readonly first: number;
  readonly second: number;
  readonly point: Point;
}

/** Curves that leave a joint in one direction stay within any tolerance for about this share of their extent. */
const TANGENT_REACH = 1e-3;

/** A span, and the most that it strays from its chord. */
interface Strip {
  readonly span: Span;
  readonly sag: number;
}

interface PlacedStrip extends Strip {
  readonly curve: number;
  readonly piece: number;
  /** The length of outline before it on its curve. */
  readonly travelled: number;
  /** West, east, south, north. */
  readonly box: readonly number[];
}

/** The distance between two chords, and a point where it is reached. */
function approach(a: Span, b: Span): { gap: number; point: Point } {
  const [before, after] = [cross(b.from, b.to, a.from), cross(b.from, b.to, a.to)];
  if (before * after < 0 && cross(a.from, a.to, b.from) * cross(a.from, a.to, b.to) < 0) {
    const point = between(a.from, a.to, before / (before - after));
    return { gap: distance(point, nearestOnSegment(b.from, b.to, point)), point };
  }
  const reach = (point: Point, { from, to }: Span): { gap: number; point: Point } => ({
    gap: distance(point, nearestOnSegment(from, to, point)),
    point,
  });
  return [reach(a.from, b), reach(a.to, b), reach(b.from, a), reach(b.to, a)].reduce((best, next) =>
    next.gap < best.gap ? next : best,
  );
}

/** A point where two strips come within `tolerance`, other than at one of the `joints`. */
function meet(a: Strip, b: Strip, joints: readonly Point[], tolerance: number): Point | undefined {
  const { gap, point } = approach(a.span, b.span);
  if (gap > a.sag + b.sag + tolerance) return undefined;
  const reach = a.sag + b.sag > 0 ? TANGENT_REACH * a.span.piece.extent : 0;
  const isWithin = (joint: Point, { span }: Strip): boolean =>
    Math.max(distance(joint, span.from), distance(joint, span.to)) < reach;
  if (joints.some((joint) => isWithin(joint, a) || isWithin(joint, b))) return undefined;
  if (a.sag + b.sag < tolerance) {
    return joints.some((joint) => distance(joint, point) < reach + 100 * tolerance) ? undefined : point;
  }
  const [wide, other] = a.sag > b.sag ? [a, b] : [b, a];
  for (const span of halve(wide.span)) {
    const sag = wide.sag * Math.min(0.5, (chordOf(span) / chordOf(wide.span)) ** 2);
    const found = meet({ span, sag }, other, joints, tolerance);
    if (found) return found;
  }
  return undefined;
}

function stripsOf({ pieces }: Curve, curve: number, tolerance: number): PlacedStrip[] {
  let length = 0;
  return pieces.flatMap((own, piece) =>
    spansOf(own).map((span) => {
      const { from, to } = span;
      const travelled = length;
      length += chordOf(span);
      const sag = own.straight ? 0 : 0.03 * chordOf(span);
      const margin = sag + tolerance;
      const box = [
        Math.min(from[0], to[0]) - margin,
        Math.max(from[0], to[0]) + margin,
        Math.min(from[1], to[1]) - margin,
        Math.max(from[1], to[1]) + margin,
      ];
      return { span, sag, curve, piece, travelled, box };
    }),
  );
}

/** The length of outline between two strips of one curve, without passing its ends. */
function outlineBetween(a: PlacedStrip, b: PlacedStrip): number {
  return Math.abs(a.travelled - b.travelled) - chordOf((a.travelled < b.travelled ? a : b).span);
}

/** Where the pieces of two strips may meet: where one follows the other, or where an open curve ends on another. */
function jointsOf(curves: readonly Curve[], lengths: readonly number[], a: PlacedStrip, b: PlacedStrip): Point[] {
  if (a.curve !== b.curve) {
    return [curves[a.curve], curves[b.curve]].flatMap(({ closed, pieces }) => (closed ? [] : endsOf(pieces)));
  }
  const { closed, pieces } = curves[a.curve];
  // A strip that only passes by a joint, as in a figure of eight, has no part in it.
  const apart = outlineBetween(a, b);
  const round = lengths[a.curve] - apart - chordOf(a.span) - chordOf(b.span);
  if (Math.min(apart, closed ? round : apart) > 4 * TANGENT_REACH * a.span.piece.extent) return [];
  const follows = (one: number, other: number): boolean => (closed ? (other + 1) % pieces.length : other + 1) === one;
  return [
    ...(follows(a.piece, b.piece) ? [a.span.piece.outline[0]] : []),
    ...(follows(b.piece, a.piece) ? [b.span.piece.outline[0]] : []),
  ];
}

/** Finds a place where a curve meets itself (`"self"`) or another of the list (`"other"`), if there is one. */
export function findContact(curves: readonly Curve[], whom: "self" | "other"): Contact | undefined {
  const tolerance = joinTolerance(scaleOfCurves(curves)) / 10;
  const strips = curves.flatMap((curve, index) => stripsOf(curve, index, tolerance));
  const lengths = curves.map(({ pieces }) => pieces.reduce((sum, piece) => sum + lengthOf(piece), 0));
  strips.sort((a, b) => a.box[0] - b.box[0]);
  for (let index = 0; index < strips.length; index++) {
    const a = strips[index];
    for (let next = index + 1; next < strips.length && strips[next].box[0] <= a.box[1]; next++) {
      const b = strips[next];
      if (b.box[2] > a.box[3] || a.box[2] > b.box[3] || (a.curve === b.curve) !== (whom === "self")) continue;
      if (a.curve === b.curve && a.piece === b.piece && outlineBetween(a, b) < 100 * tolerance) continue;
      const point = meet(a, b, jointsOf(curves, lengths, a, b), tolerance);
      if (point) return { first: Math.min(a.curve, b.curve), second: Math.max(a.curve, b.curve), point };
    }
  }
  return undefined;
}
