import { besselJs, gaussRule } from "@anechoic/math";
import type { Point } from "@anechoic/mesh";

/** The pressure and the radial velocity of a pulse p = exp(−r²) in a plane at rest, by Hankel's transform. */
function radialPulse(radius: number, time: number): [number, number] {
  const { points, weights } = gaussRule(Math.ceil(30 + 4 * (radius + time)), [0, 12]);
  const parts: [number, number] = [0, 0];
  for (const [at, k] of points.entries()) {
    const [j0, j1] = besselJs(1, k * radius);
    const weight = (weights[at] * k * Math.exp((-k * k) / 4)) / 2;
    parts[0] += weight * Math.cos(k * time) * j0;
    parts[1] += weight * Math.sin(k * time) * j1;
  }
  return parts;
}

/** The fields of that pulse in a flow along x, with a speed of sound and a density of 1. */
export function soundPulse(mach: number, time: number): (point: Point) => { pressure: number; u: number; v: number } {
  const known = new Map<string, [number, number]>();
  return ([x, y]) => {
    const radius = Math.hypot(x - mach * time, y);
    const [pressure, radial] = known.get(radius.toFixed(10)) ?? radialPulse(radius, time);
    known.set(radius.toFixed(10), [pressure, radial]);
    return { pressure, u: radius && (radial * (x - mach * time)) / radius, v: radius && (radial * y) / radius };
  };
}
