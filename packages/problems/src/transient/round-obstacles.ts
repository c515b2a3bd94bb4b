import {
  type Circle,
  type Curve,
  circle,
  enclosingCircle,
  type NamedCurve,
  polygon,
  renameParts,
  ring,
} from "@anechoic/mesh";
import { cornersOf, isStarShaped, radiusRange } from "@anechoic/mesh/internal";
import { KeyError } from "../file/document.ts";
import { spelledOut } from "../scattering/problem.ts";
import type { TransientProblem } from "./problem.ts";
import type { Region } from "./region.ts";

/** The open circle's radius over that which the obstacles reach, and over that of the farthest probe, at least. */
const CLEARANCE = { obstacles: 1.4, probes: 1.03 };

/** The most that one edge of a wall turns, in radians, at the first level. */
const TURN = 0.7;

export function statedCondition({ boundaries = {} }: TransientProblem): { type: string; radius?: number } | undefined {
  const [outer] = Object.values(boundaries).map((condition) =>
    spelledOut<{ type: string; radius?: number }>(condition),
  );
  return outer;
}

function squareRound({ center: [x, y], radius }: Circle): Curve {
  return polygon([
    [x - radius, y - radius],
    [x + radius, y - radius],
    [x + radius, y + radius],
    [x - radius, y + radius],
  ]);
}

/** Refuses whatever might lie outside a boundary that is fitted to the obstacles alone. */
export function requireOnlyScattering({ initial = {}, source, medium = {} }: TransientProblem, example: string): void {
  if (!(initial.u || initial.velocity || source || Object.values(medium).some((part) => typeof part === "function")))
    return;
  const message = `Initial data, a source or a varying medium need a domain that holds them, such as ${example}.`;
  throw new KeyError(["obstacles"], "no-geometry", message);
}

/** The circle round the obstacles and the probes, unless the open boundary states its radius. */
function openCircle(problem: TransientProblem, bodies: readonly NamedCurve[]): Circle {
  const { center, radius: reach } = enclosingCircle(bodies.map(({ curve }) => curve));
  const radius = statedCondition(problem)?.radius;
  if (radius !== undefined) {
    if (radius > reach * (1 + 1e-3)) return { center, radius };
    const message = `The radius is ${radius}, but the obstacles reach to ${reach.toPrecision(6)}.`;
    throw new KeyError(["boundaries", "outer", "radius"], "boundary-too-small", message);
  }
  requireOnlyScattering(problem, "{ type: disc, radius: 5 }");
  const { output = {} } = problem;
  const farthest = (output.probes ?? []).reduce(
    (most, [x, y]) => Math.max(most, Math.hypot(x - center[0], y - center[1]) || 0),
    0,
  );
  return { center, radius: Math.max(CLEARANCE.obstacles * reach, CLEARANCE.probes * farthest) };
}

/**
 * The region between obstacles and a circle called "outer", or a square if the condition needs straight sides. One
 * body that is nearly round gets a ring of quads.
 */
export function roundObstacles(
  problem: TransientProblem,
  bodies: readonly NamedCurve[],
  regionWithin: (outer: readonly NamedCurve[]) => Region,
): Region {
  const outer = openCircle(problem, bodies);
  const isSquare = ["crbc", "higdon"].includes(statedCondition(problem)?.type ?? "open");
  const region = regionWithin([{ name: "outer", curve: isSquare ? squareRound(outer) : circle(outer) }]);
  const [{ name, curve }] = bodies;
  if (isSquare || region.walls.get(name)?.type === "penetrable") return region;
  if (bodies.length > 1 || cornersOf(curve).length > 0 || !isStarShaped(curve, outer.center, 0.6)) return region;
  const { min, max } = radiusRange(curve, outer.center);
  // In a wide ring, the cells at the wall would be narrow, and would shorten the time step.
  if (min < 0.75 * max || outer.radius > 3 * min) return region;
  return {
    ...region,
    followsObstacles: false,
    cellsAt: ({ size }) => ((2 * Math.PI * outer.radius) / size) * Math.ceil((outer.radius - min) / size - 1e-6),
    mesh: ({ size, fineness }) =>
      renameParts(ring({ inner: curve, outer, size, resolution: TURN * fineness }), { inner: name }),
  };
}
