import { divideCurve, type Spacing } from "../curves/divide.ts";
import { chordOf, endsOf, halve, overChord, type Span } from "../curves/piece.ts";
import { cross, distance, shareAlong } from "../curves/plane.ts";
import type { Point } from "../mesh.ts";
import type { Line } from "./domain.ts";

/** An edge that the mesh must have. Walls that meet hold the same point object. */
export interface Wall {
  readonly line: Line;
  readonly span: Span;
}

/** Cuts the lines of a domain into walls. */
export function raiseWalls(lines: readonly Line[], spacing: (line: Line) => Spacing, tolerance: number): Wall[] {
  const junctions = lines.flatMap(({ curve }) => (curve.closed ? [] : endsOf(curve.pieces)));
  const joined = (point: Point): Point => junctions.find((end) => distance(end, point) <= 2 * tolerance) ?? point;
  return lines.flatMap((line) => {
    const spans = divideCurve(line.curve, spacing(line));
    const points = spans.map((span) => joined(span.from));
    points.push(line.curve.closed ? points[0] : joined(spans[spans.length - 1].to));
    return spans.map((span, k) => {
      const isJoined = span.from === points[k] && span.to === points[k + 1];
      return { line, span: isJoined ? span : { ...span, from: points[k], to: points[k + 1] } };
    });
  });
}

/** Replaces a wall by its first half, and appends the second. */
export function splitWall(walls: Wall[], index: number, halves = halve(walls[index].span)): void {
  const { line } = walls[index];
  walls[index] = { line, span: halves[0] };
  walls.push({ line, span: halves[1] });
}

/** The ends of all walls, once each. */
export function postsOf(walls: readonly Wall[]): Point[] {
  return [...new Set(walls.flatMap(({ span }) => [span.from, span.to]))];
}

/** Whether a point lies between a span and its chord, or nearly so. */
function isUnderArch(span: Span, point: Point): boolean {
  const { from, to } = span;
  const share = shareAlong(from, to, point);
  const height = cross(from, to, point);
  if (point === from || point === to || share <= 0 || share >= 1 || Math.abs(height) > chordOf(span) ** 2 / 2)
    return false;
  const ratio = height / cross(from, to, overChord(span, share).point);
  return ratio > -0.01 && ratio < 1.01;
}

/** Halves curved walls until no post lies between one and its chord. The chords then nest as the curves do. */
export function untangle(walls: Wall[], limit: (count: number) => void): void {
  for (let count = 0; count < walls.length; ) {
    count = walls.length;
    limit(count);
    const posts = postsOf(walls).sort((a, b) => a[0] - b[0]);
    for (let index = 0; index < count; index++) {
      const { span } = walls[index];
      if (span.piece.straight) continue;
      const [west, east] = [
        Math.min(span.from[0], span.to[0]) - chordOf(span) / 2,
        Math.max(span.from[0], span.to[0]) + chordOf(span) / 2,
      ];
      let low = 0;
      for (let high = posts.length; low < high; ) {
        const middle = (low + high) >> 1;
        if (posts[middle][0] < west) low = middle + 1;
        else high = middle;
      }
      while (low < posts.length && posts[low][0] <= east && !isUnderArch(span, posts[low])) low++;
      if (low < posts.length && posts[low][0] <= east) splitWall(walls, index);
    }
  }
}

/** Halves the walls at each corner until they reach about half way to the next corner, so that no cell has two. */
export function isolateCorners(walls: Wall[], corners: readonly Point[], tolerance: number): void {
  for (const corner of corners) {
    const isHere = (point: Point): boolean => distance(point, corner) <= 2 * tolerance;
    const room = corners.reduce(
      (least, other) => (isHere(other) ? least : Math.min(least, distance(other, corner))),
      Infinity,
    );
    for (let index = 0; index < walls.length; index++) {
      const isTooLong = ({ span }: Wall): boolean =>
        (isHere(span.from) || isHere(span.to)) && chordOf(span) > Math.max(0.6 * room, 8 * tolerance);
      while (isTooLong(walls[index])) splitWall(walls, index);
    }
  }
}
