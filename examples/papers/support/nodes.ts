// For the papers that compare a short mesh with a long one, node by node.
import type { Space } from "@anechoic/fem";
import type { Point } from "@anechoic/mesh";

const keyOf = (point: ArrayLike<number>): string => Array.from(point, (x) => Math.round(1e7 * x + 0.123)).join();

/** The place of each unknown of a space. */
export function nodesOf({ points, size, mesh: { dimension } }: Space): Point[] {
  return Array.from({ length: size }, (_, node) => [...points.subarray(dimension * node, dimension * (node + 1))]);
}

/** The unknowns of a space that lie at some places. */
export function unknownsAt(space: Space, places: readonly Point[]): number[] {
  const unknowns = new Map(nodesOf(space).map((point, unknown) => [keyOf(point), unknown]));
  return places.map((place) => unknowns.get(keyOf(place)) ?? Number.NaN);
}
