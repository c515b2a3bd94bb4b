import { lagrangeSpace, Trace, type UniformShape, uniformShape } from "@anechoic/fem";
import type { Mesh } from "@anechoic/mesh";
import type { Site } from "./open-boundary.ts";
import type { TransientProblem } from "./problem.ts";
import type { Region } from "./region.ts";

function tracesOf(mesh: Mesh, sides: readonly string[]): Trace[] {
  const space = lagrangeSpace(mesh, { order: 2 });
  return sides.map((side) => new Trace(space, side));
}

/** Whether each side is flat, round or neither. */
export function shapesOf(mesh: Mesh, sides: readonly string[]): (UniformShape | undefined)[] {
  return tracesOf(mesh, sides).map(uniformShape);
}

/** Whether a problem's nonlinearity goes on beyond a circle, so that the field there is computed too. */
export function hasNonlinearExterior({ nonlinearity }: TransientProblem, { rough, opens }: Region): boolean {
  if (!nonlinearity || rough.dimension !== 2) return false;
  const sides = opens.flatMap(({ open, sides }) => (open.type === "open" || open.type === "dtn" ? sides : []));
  return shapesOf(rough, sides).some((shape) => shape?.type === "round");
}

/** Whether the flow has a part along one of some sides. */
export function hasCrossFlow({ medium }: TransientProblem, mesh: Mesh, sides: readonly string[]): boolean {
  const flow = medium?.flow;
  if (flow === undefined) return false;
  return tracesOf(mesh, sides).some((trace) =>
    trace.quadrature(1).some((rule) => {
      const stream = typeof flow === "function" ? flow(rule.point(0)) : flow;
      const across = rule.normal(0).reduce((sum, x, axis) => sum + x * stream[axis], 0);
      return Math.abs(across) < (1 - 1e-12) * Math.hypot(...stream);
    }),
  );
}

/** The speed and dispersion at one point of a side. */
export function mediumBy({ problem, region }: Site, side: string): { speed: number; dispersion: number } {
  const { speed = 1, dispersion = 0 } = problem.medium ?? {};
  const point = tracesOf(region.rough, [side])[0].point(0);
  const [c, f] = [speed, dispersion].map((part) => (typeof part === "function" ? part(point) : part));
  return { speed: c, dispersion: f };
}
