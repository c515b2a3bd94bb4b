import type { Point } from "@anechoic/mesh";

/** The exact field of the initial u = exp(−r²/width²) at rest, off the center, for a speed. */
export function pulse(point: Point, time: number, { width = 0.35, speed = 1 } = {}): number {
  const r = Math.hypot(point[0] - 0.05, point[1] + 0.03, point[2] - 0.02);
  const odd = (s: number): number => s * Math.exp(-((s / width) ** 2));
  return (odd(r - speed * time) + odd(r + speed * time)) / (2 * r);
}

export const CUBE = { x: [-1, 1], y: [-1, 1], z: [-1, 1] } as const;
