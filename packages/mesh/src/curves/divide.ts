import { InputError } from "@anechoic/core";
import { formatPoint, type Point } from "../mesh.ts";
import { fitSpan } from "./bulge.ts";
import { type Curve, chordOf, halve, type Piece, parameterAlong, type Span, spansOf } from "./piece.ts";
import { between, turn } from "./plane.ts";

/** What decides the lengths of the edges along a curve. */
export interface Spacing {
  /** The longest edge wanted at a point of a piece. */
  readonly size: (point: Point, piece: Piece) => number;
  /** The most that an edge may turn, in radians. */
  readonly resolution: number;
  /** Throws if there would be too many edges. */
  readonly limit: (count: number) => void;
}

/** How fast the length of edges may grow with the distance along a curve. Neighbours differ by e to this power. */
const GROWTH = 0.7;

/** A short span, and the length of edge wanted on it. */
interface Step {
  readonly span: Span;
  readonly length: number;
  size: number;
}

function stepsOf(piece: Piece, spacing: Spacing): Step[] {
  const spans = spansOf(piece);
  const curvatures = spans.slice(1).map((span, k) => {
    return (2 * Math.abs(turn(spans[k].from, span.from, span.to))) / (chordOf(spans[k]) + chordOf(span));
  });
  const steps: Step[] = [];
  // A size that is small at three places far apart is taken to be small all along.
  const edgesAlong = (span: Span): number =>
    chordOf(span) /
    Math.max(...[0.1, 0.5, 0.9].map((share) => spacing.size(between(span.from, span.to, share), piece)));
  const add = (span: Span, bound: number, depth: number): void => {
    const length = chordOf(span);
    const size = Math.min(bound, spacing.size(between(span.from, span.to, 0.5), piece));
    if (length > size / 2 || (piece.straight && depth < 4)) {
      spacing.limit(Math.max(steps.length / 4, length > 1e4 * size ? edgesAlong(span) : 0, 2 ** (depth - 24)));
      for (const half of halve(span)) add(half, bound, depth + 1);
    } else steps.push({ span, length, size });
  };
  spans.forEach((span, k) => {
    const curvature = ((curvatures[k - 1] ?? curvatures[k] ?? 0) + (curvatures[k] ?? curvatures[k - 1] ?? 0)) / 2;
    add(span, Math.max(spacing.resolution / curvature, 1e-8 * piece.extent + 1e4 * piece.noise), 0);
  });
  return steps;
}

/** Lowers sizes until they change by no more than GROWTH per unit length. */
function limitGrowth(steps: readonly Step[], closed: boolean): void {
  for (const order of [steps, steps.toReversed()]) {
    for (let k = 1; k < (closed ? 2 : 1) * order.length; k++) {
      const before = order[(k - 1) % order.length];
      const own = order[k % order.length];
      own.size = Math.min(own.size, before.size + (GROWTH * (before.length + own.length)) / 2);
    }
  }
}

/** How many edges some steps ask for: the integral of 1 / size. */
function demandOf(steps: readonly Step[]): number {
  return steps.reduce((sum, step) => sum + step.length / step.size, 0);
}

/** Cuts a piece into `count` spans that hold equal shares of the integral of 1 / size. */
function equidistribute(steps: readonly Step[], count: number): Span[] {
  const { piece } = steps[0].span;
  const quota = demandOf(steps) / count;
  const spans: Span[] = [];
  let { start, from } = steps[0].span;
  let reached = 0;
  for (const { span, length, size } of steps) {
    const next = reached + length / size;
    while (spans.length < count - 1 && (spans.length + 1) * quota <= next) {
      const end = parameterAlong(span, ((spans.length + 1) * quota - reached) / (next - reached));
      const to = piece.at(end);
      spans.push({ piece, start, end, from, to });
      [start, from] = [end, to];
    }
    reached = next;
  }
  const { end, to } = steps[steps.length - 1].span;
  return [...spans, { piece, start, end, from, to }];
}

/** Halves a span until polynomials follow it. */
export function resolveSpan(span: Span): Span[] {
  return fitSpan(span).converged ? [span] : halve(span).flatMap(resolveSpan);
}

/** The fewest edges along a curve that keep to a spacing, grow smoothly, and are followed by polynomials. */
export function divideCurve({ pieces, closed }: Curve, spacing: Spacing): Span[] {
  const steps = pieces.map((piece) => stepsOf(piece, spacing));
  limitGrowth(steps.flat(), closed);
  return steps.flatMap((own) => {
    const count = Math.ceil(demandOf(own) * (1 - 1e-9));
    spacing.limit(count);
    return equidistribute(own, Math.max(1, count)).flatMap(resolveSpan);
  });
}

/** Cuts a piece into `count` spans of about equal length. */
export function divideEvenly(piece: Piece, count: number): Span[] {
  return equidistribute(
    spansOf(piece).map((span) => ({ span, length: chordOf(span), size: 1 })),
    count,
  );
}

/** Shares out `count` in proportion to some weights, and at least one to each. */
export function apportion(weights: readonly number[], count: number): number[] {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const counts = weights.map((weight) => 1 + Math.floor(((count - weights.length) * weight) / total));
  for (let left = count - counts.reduce((sum, own) => sum + own, 0); left > 0; left--) {
    counts[weights.reduce((best, weight, k) => (weight / counts[k] > weights[best] / counts[best] ? k : best), 0)]++;
  }
  return counts;
}

/** Cuts a curve into `count` spans, with lengths in the proportions of a spacing. */
export function divideInto({ pieces, closed }: Curve, count: number, spacing: Spacing): Span[] {
  const steps = pieces.map((piece) => stepsOf(piece, spacing));
  limitGrowth(steps.flat(), closed);
  const counts = apportion(steps.map(demandOf), count);
  return steps.flatMap((own, k) => equidistribute(own, counts[k]));
}

/** Returns spans whose number was given, or throws an {@link InputError} if an edge would stray from its curve. */
export function requireFollowed(spans: Span[]): Span[] {
  const rough = spans.find((span) => fitSpan(span).error > 1e-8 * span.piece.extent + 8 * span.piece.noise);
  if (!rough) return spans;
  throw new InputError(
    "too-few-cells",
    `One edge cannot follow the curve from ${formatPoint(rough.from)} to ${formatPoint(rough.to)}. Ask for more cells.`,
  );
}
