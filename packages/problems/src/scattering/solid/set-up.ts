import { scaleAt } from "@anechoic/dtn/internal";
import type { Incident, SolverOptions } from "@anechoic/fem";
import type { Complex } from "@anechoic/math";
import { distance } from "@anechoic/math/internal";
import { formatPoint, type Point } from "@anechoic/mesh";
import { KeyError } from "../../file/document.ts";
import { firstLevel } from "../level.ts";
import type { ScatteringOpenBoundary } from "../open-boundary.ts";
import { checkedShape, conditionsOf, outerOf, requireGeometry } from "../set-up.ts";
import { extentOf, ON_WALL, solidBodies } from "./bodies.ts";
import { requirePhase, type Setting, type SolidDomain } from "./domain.ts";
import { commonFrame, meridianDomain } from "./meridian-domain.ts";
import type { SolidProblem } from "./problem.ts";
import { isSpacePoint } from "./vectors.ts";

/** The position of a source, once the wave is checked. */
function sourceOf(incident: Incident): Point | undefined {
  if (!("type" in incident)) return undefined;
  if (incident.type === "point") {
    if (isSpacePoint(incident.position)) return incident.position;
    throw new KeyError(["incident", "position"], "bad-point", "The source needs 3 finite coordinates.");
  }
  const { angle, direction = [1, 0, 0] } = incident;
  if (angle === undefined && isSpacePoint(direction) && Math.hypot(...direction) > 0) return undefined;
  throw new KeyError(
    ["incident", angle === undefined ? "direction" : "angle"],
    "bad-direction",
    "A plane wave in space needs a direction of 3 components that are not all zero, such as [0, 0, 1].",
  );
}

function checkedOpen(open: ScatteringOpenBoundary, name: string): ScatteringOpenBoundary {
  if (open.type !== "perturbed-dtn") return open;
  throw new KeyError(
    ["boundaries", name],
    "wrong-dimension",
    `"${open.type}" is for problems in the plane. In space take another, such as open.`,
  );
}

async function amongBodies(
  problem: SolidProblem,
  setting: Omit<Setting, "first">,
  tolerance: number,
): Promise<SolidDomain> {
  const { incident, source, wavenumber, open } = setting;
  const bodies = solidBodies(problem.obstacles ?? []);
  if (source && bodies.some((body) => Math.abs(scaleAt(body, source) - 1) < ON_WALL))
    throw new KeyError(
      ["incident", "position"],
      "source-on-wall",
      `The source at ${formatPoint(source)} lies on a wall.`,
    );
  for (const body of bodies) requirePhase(wavenumber.abs() * body.shortening * extentOf(body));
  const extent = Math.max(...bodies.map((body) => distance(body.center, bodies[0].center) + 2 * extentOf(body)));
  const whole = { ...setting, first: firstLevel(tolerance, wavenumber.abs(), extent, true) };
  const { axisymmetric } = problem.discretization ?? {};
  const frame = axisymmetric === false ? undefined : commonFrame(bodies, incident);
  if (axisymmetric && !frame) {
    const message =
      "The obstacles do not turn about one axis, or their walls vary, or the wave is neither plane nor a source's.";
    throw new KeyError(["discretization", "axisymmetric"], "not-axisymmetric", message);
  }
  // Where no one map can go round all the spheres, a map with no settings is taken to mean one round each.
  const isPlainMap = open.type === "dtn" && !frame && (open.radius ?? open.modes ?? open.shape) === undefined;
  if (bodies.length > 1 && !axisymmetric && (open.type === "open" || open.type === "multiple-dtn" || isPlainMap)) {
    const { areCheapToCouple, asOnions, clusterDomain } = await import("./cluster-domain.ts");
    const onions = asOnions(bodies, whole);
    if (onions && (!frame || open.type === "multiple-dtn" || areCheapToCouple(onions, whole)))
      return clusterDomain(onions, whole);
  }
  if (frame) return meridianDomain(bodies, frame, whole);
  const { asNest, nestDomain } = await import("./nest-domain.ts");
  const nest = asNest(bodies);
  if (nest) return nestDomain(nest, whole);
  throw new KeyError(
    ["obstacles"],
    "no-mesh",
    "Obstacles in space must turn about one axis, or lie inside each other, or else be uniform spheres in a medium " +
      'without loss under the boundary "open". Mesh any others with Gmsh.',
  );
}

/** Checks a problem in space, and picks the cheapest way to solve it. */
export async function setUpSolid(
  problem: SolidProblem,
  wavenumber: Complex,
  tolerance: number,
  { solver }: SolverOptions,
): Promise<{ domain: SolidDomain; open: ScatteringOpenBoundary; source?: Point }> {
  requireGeometry(problem);
  const { mesh, incident = { type: "plane" } } = problem;
  const source = sourceOf(incident);
  if (!mesh) {
    const open = checkedShape(checkedOpen(outerOf(problem), "outer"), 3, wavenumber);
    return { open, source, domain: await amongBodies(problem, { wavenumber, incident, source, open }, tolerance) };
  }
  if (problem.discretization?.size !== undefined) {
    const message =
      "The cells of a solid mesh are not subdivided, so only their order can be set. Mesh again for another size.";
    throw new KeyError(["discretization", "size"], "bad-value", message);
  }
  const conditioned = (await import("../mesh-conditions.ts")).conditionMesh(mesh, conditionsOf(problem));
  const open = checkedOpen(conditioned.open, conditioned.openName);
  const { solidMeshDomain } = await import("./mesh-domain.ts");
  return {
    open,
    source,
    domain: solidMeshDomain(conditioned, { wavenumber, incident, source, open }, Boolean(solver)),
  };
}
