import { lagrangeSpace, Trace, type UniformShape, uniformShape } from "@anechoic/fem";
import { distance } from "@anechoic/math/internal";
import { connectedParts, type Mesh, type Point } from "@anechoic/mesh";
import type { Site } from "./open-boundary.ts";
import type { TransientProblem } from "./problem.ts";
import type { Region } from "./region.ts";

/** Flat facets that cover a sphere have at least this share of its area. */
const WHOLE = 0.93;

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

/** The whole spheres that some sides make up, each round its part of the mesh. None, if they hold anything else. */
export function spheresOf(mesh: Mesh, sides: readonly string[]): { center: Point; radius: number }[] {
  if (mesh.dimension !== 3 || sides.length === 0) return [];
  const space = lagrangeSpace(mesh, { order: 2 });
  const parts = connectedParts(
    mesh,
    sides.flatMap((side) => mesh.boundary(side)),
  );
  const spheres = parts.flatMap((facets) => {
    const trace = new Trace(space, sides[0], facets);
    const shape = uniformShape(trace);
    if (shape?.type !== "round" || !shape.isOuter) return [];
    const area = trace.quadrature(3).reduce((sum, { weights }) => weights.reduce((all, w) => all + w, sum), 0);
    return area > WHOLE * 4 * Math.PI * shape.radius ** 2 ? [shape] : [];
  });
  return spheres.length === parts.length ? spheres : [];
}

/** Tells whether a point lies outside some spheres whose condition knows the field there. */
export function beyondSpheres({ medium }: TransientProblem, { rough, opens }: Region): (point: Point) => boolean {
  const sides = opens.flatMap(({ open, sides }) => (open.type === "open" || open.type === "dtn" ? sides : []));
  const spheres = medium?.dispersion ? [] : spheresOf(rough, sides);
  return (point) => spheres.length > 0 && spheres.every(({ center, radius }) => distance(point, center) >= radius);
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

/** Whether the speed or the dispersion varies along one of some sides, as in a layered guide. */
export function isLayered({ medium = {} }: TransientProblem, mesh: Mesh, sides: readonly string[]): boolean {
  const varying = [medium.speed, medium.dispersion].filter((part) => typeof part === "function");
  if (varying.length === 0) return false;
  return tracesOf(mesh, sides).some((trace) =>
    varying.some((at) => {
      const values = Array.from(trace.unknowns, (_, node) => at(trace.point(node)));
      return values.some((value) => Math.abs(value - values[0]) > 1e-8 * Math.abs(values[0]));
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
