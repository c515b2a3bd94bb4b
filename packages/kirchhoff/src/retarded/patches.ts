import type { Point } from "@anechoic/mesh";

/** The sources in a patch. The kernel finds how far ahead it can sum for a patch at a time. */
export const PATCH_SIZE = 12;

/** The center and then the half-widths of the box round some points. */
export function boxOf(points: readonly Point[]): number[] {
  const ranges = [0, 1, 2].map((axis) =>
    points.reduce(
      ([low, high], point) => [Math.min(low, point[axis]), Math.max(high, point[axis])],
      [Infinity, -Infinity],
    ),
  );
  return [...ranges.map(([low, high]) => (low + high) / 2), ...ranges.map(([low, high]) => (high - low) / 2)];
}

/** The numbers of some points, in compact patches that are all full but the last. */
export function patchesOf(points: readonly Point[], members = points.map((_, index) => index)): number[][] {
  if (members.length <= PATCH_SIZE) return [members];
  const widths = boxOf(members.map((member) => points[member])).slice(3);
  const axis = widths.indexOf(Math.max(...widths));
  const sorted = members.toSorted((one, other) => points[one][axis] - points[other][axis]);
  const half = PATCH_SIZE * Math.ceil(members.length / (2 * PATCH_SIZE));
  return [...patchesOf(points, sorted.slice(0, half)), ...patchesOf(points, sorted.slice(half))];
}
