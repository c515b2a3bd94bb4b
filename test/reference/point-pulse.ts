import type { Point } from "@anechoic/mesh";

/** The wave g(t − r/c)/r of a point source whose signal is a Gaussian, which peaks four widths after time 0. */
export function pointPulse(source: Point, width: number, speed = 1): (point: Point, time: number) => number {
  return (point, time) => {
    const r = Math.hypot(...source.map((x, axis) => point[axis] - x));
    return Math.exp(-(((time - r / speed) / width - 4) ** 2)) / r;
  };
}
