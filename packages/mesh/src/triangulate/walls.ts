import { divideCurve, type Spacing } from "../curves/divide.ts";
import { PointIndex } from "../curves/nearby.ts";
import { chordOf, endsOf, halve, overChord, type Span } from "../curves/piece.ts";
import { between, cross, distance, shareAlong } from "../curves/plane.ts";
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
  const nearby = new PointIndex(junctions);
  const joined = (point: Point): Point => junctions[Math.min(...nearby.around(point, 2 * tolerance))] ?? point;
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

/** Halves each curved wall that has the same two ends as another wall, as the sides of a thin lens may. */
function partTwins(walls: Wall[]): void {
  const numbers = new Map(postsOf(walls).map((post, index) => [post, index]));
  const keys = walls.map(({ span }) => {
    const [from, to] = [span.from, span.to].map((post) => numbers.get(post) ?? 0);
    return Math.min(from, to) * numbers.size + Math.max(from, to);
  });
  const counts = new Map<number, number>();
  for (const key of keys) counts.set(key, (counts.get(key) ?? 0) + 1);
  keys.forEach((key, index) => {
    if (counts.get(key) !== 1 && !walls[index].span.piece.straight) splitWall(walls, index);
  });
}

/** Halves curved walls until no post lies between one and its chord. The chords then nest as the curves do. */
export function untangle(walls: Wall[], limit: (count: number) => void): void {
  partTwins(walls);
  for (let count = 0; count < walls.length; ) {
    count = walls.length;
    limit(count);
    const posts = postsOf(walls);
    const nearby = new PointIndex(posts);
    for (let index = 0; index < count; index++) {
      const { span } = walls[index];
      if (span.piece.straight) continue;
      const suspects = nearby.around(between(span.from, span.to, 0.5), 0.75 * chordOf(span));
      if (suspects.some((post) => isUnderArch(span, posts[post]))) splitWall(walls, index);
    }
  }
}

/** Halves the walls at each corner until they reach about half way to the next corner, so that no cell has two. */
export function isolateCorners(walls: Wall[], corners: readonly Point[], tolerance: number): void {
  const nearby = new PointIndex(corners);
  const longestAt = (post: Point): number => {
    if (nearby.nearest(post, 2 * tolerance) === undefined) return Infinity;
    const other = nearby.nearest(post, Infinity, (corner) => distance(corners[corner], post) > 4 * tolerance);
    return other === undefined ? Infinity : Math.max(0.6 * distance(corners[other], post), 8 * tolerance);
  };
  const isTooLong = ({ span }: Wall): boolean => chordOf(span) > Math.min(longestAt(span.from), longestAt(span.to));
  for (let index = 0; index < walls.length; index++) while (isTooLong(walls[index])) splitWall(walls, index);
}
