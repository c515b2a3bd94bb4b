// Teng's forced test (2003), eq. 31: a source in the unit ball, on the cube of half-side 1.
import { atNodes, boxGrid, type GridFrame } from "@anechoic/grid";
import { type RadiateOptions, radiate } from "@anechoic/kirchhoff";
import { gaussRule } from "@anechoic/math";
import type { Point } from "@anechoic/mesh";

const FREQUENCY = 4;

/** The exact field. With s = r − α or r + α, both integrals are over a part of −1 < s < 1. */
export function forcedField(radius: number, time: number): number {
  const r = Math.max(radius, 1e-5);
  const integral = (from: number, to: number, sign: number): number => {
    if (from >= to) return 0;
    const { points, weights } = gaussRule(20, [from, to]);
    const term = (s: number): number => Math.sin(FREQUENCY * (time - sign * (s - r))) * (1 - s * s) ** 3;
    return points.reduce((sum, s, index) => sum + weights[index] * term(s), 0);
  };
  return (integral(Math.max(-1, r - time), Math.min(1, r), -1) - integral(r, Math.min(1, r + time), 1)) / (12 * r);
}

/** (h³ Σ e²)^½ over a frame's nodes. */
export function errorOf(frame: GridFrame, exact: (radius: number, time: number) => number = forcedField): number {
  const known = new Map<number, number>();
  const expected = atNodes(frame.grid, (point) => {
    const radius = Math.hypot(...point);
    if (!known.has(radius)) known.set(radius, exact(radius, frame.time));
    return known.get(radius) as number;
  });
  const sum = frame.values("u").reduce((total, value, node) => total + (value - expected[node]) ** 2, 0);
  return Math.sqrt(frame.grid.axes[0].widths[0] ** 3 * sum);
}

/** The errors at some times, with cells of a size. */
export async function forcedErrors(
  size: number,
  times: readonly number[],
  options: Partial<RadiateOptions>,
): Promise<number[]> {
  const source = (point: Point, time: number): number => {
    const bump = 1 - point[0] ** 2 - point[1] ** 2 - point[2] ** 2;
    return bump > 0 ? Math.sin(FREQUENCY * time) * bump ** 2 : 0;
  };
  const grid = boxGrid({ x: [-1, 1], y: [-1, 1], z: [-1, 1], size });
  const { frames } = await radiate(grid, { source, times, endTime: Math.max(...times), ...options });
  return frames.map((frame) => errorOf(frame));
}
