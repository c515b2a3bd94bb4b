import { InputError, type Warning } from "@anechoic/core";
import type { Complex } from "@anechoic/math";
import { distanceTo, enclosingCircle, formatPoint, type Point } from "@anechoic/mesh";
import { requireMesh } from "@anechoic/mesh/internal";
import { KeyError } from "../file/document.ts";
import type { Domain } from "./domain.ts";
import { firstLevel, type Level, onGivenCells } from "./level.ts";
import { type Body, obstacleDomain } from "./obstacle-domain.ts";
import { OPEN_TYPES, type ScatteringOpenBoundary } from "./open-boundary.ts";
import { checked, type Obstacle, type ScatteringProblem, type ScatteringWall, type Shorthand } from "./problem.ts";
import { Reader } from "./readings.ts";
import type { SolidProblem } from "./solid/problem.ts";

export const WALL_TYPES: readonly string[] = [
  "soft",
  "hard",
  "impedance",
  "penetrable",
] satisfies ScatteringWall["type"][];

/** A checked problem, ready for a search. */
export interface SetUp {
  readonly domain: Domain;
  readonly reader: Reader;
  /** The level at which to start, under what is fixed. */
  firstLevel(fixed: { readonly tolerance?: number; readonly order?: number; readonly size?: number }): Level;
}

/** The open boundary round obstacles. */
export function outerOf({ boundaries = {} }: Pick<ScatteringProblem, "boundaries">): ScatteringOpenBoundary {
  const stranger = Object.keys(boundaries).find((name) => name.toLowerCase() !== "outer");
  if (stranger !== undefined) {
    throw new KeyError(
      ["boundaries", stranger],
      "unknown-boundary",
      `Round obstacles there is only "outer", and no "${stranger}".`,
    );
  }
  const [outer = "open"] = Object.values(boundaries);
  return checked(outer as Shorthand<ScatteringOpenBoundary>, OPEN_TYPES, ["boundaries", "outer"]);
}

/** The condition of each group of a mesh. */
export function conditionsOf({
  boundaries = {},
}: Pick<ScatteringProblem, "boundaries">): Map<string, ScatteringWall | ScatteringOpenBoundary> {
  const types = [...WALL_TYPES, ...OPEN_TYPES];
  return new Map(
    Object.entries(boundaries).map(([name, given]) => [name, checked(given, types, ["boundaries", name])]),
  );
}

export function requireGeometry({ mesh, obstacles = [] }: ScatteringProblem | SolidProblem): void {
  if (mesh) requireMesh(mesh);
  if (Boolean(mesh) !== obstacles.length > 0) return;
  throw new InputError("no-geometry", "A scattering problem needs either obstacles or a mesh, and not both.");
}

/** Refuses a DtN map whose shape does not go with the dimension, the wavenumber or its other settings. */
export function checkedShape(open: ScatteringOpenBoundary, dimension: number, k: Complex): ScatteringOpenBoundary {
  if (open.type !== "dtn" || open.shape === undefined) return open;
  const [round, oval] = dimension === 2 ? ["circle", "ellipse"] : ["sphere", "spheroid"];
  if (open.shape === round || (open.shape === oval && open.radius === undefined && k.im === 0)) return open;
  const message = `It must be ${round}, or else ${oval} with a real wavenumber and no radius, but is ${open.shape}.`;
  throw new KeyError(["boundaries", "outer", "shape"], "bad-value", message);
}

export function bodiesOf(obstacles: readonly Obstacle[]): Body[] {
  return obstacles.map(({ shape, condition = "soft" }, index) => {
    if (!shape?.pieces) {
      const message = "It must be a curve, such as circle({ radius: 1 }) of @anechoic/mesh.";
      throw new KeyError(["obstacles", index, "shape"], "bad-value", message);
    }
    if (!shape.closed)
      throw new KeyError(["obstacles", index, "shape"], "open-curve", "An obstacle must be a closed curve.");
    return {
      name: `obstacle ${index + 1}`,
      curve: shape,
      wall: checked(condition, WALL_TYPES, ["obstacles", index, "condition"]),
    };
  });
}

export function sourceWarnings(domain: Pick<Domain, "mediumAt">, source: Point | undefined): Warning[] {
  const medium = source && domain.mediumAt(source);
  if (!source || medium === "fluid") return [];
  const place = `The source at ${formatPoint(source)} is inside an obstacle`;
  if (medium === "solid")
    return [{ code: "source-in-obstacle", message: `${place}, so the scattered field cancels the incident one.` }];
  throw new KeyError(
    ["incident", "position"],
    "source-in-obstacle",
    `${place} that is penetrable. It must be in the surrounding medium.`,
  );
}

function sourceOf({ incident }: ScatteringProblem): Point | undefined {
  if (!incident || !("type" in incident)) return undefined;
  if (incident.type === "plane" && incident.direction !== undefined) {
    const { angle, direction } = incident;
    if (angle === undefined && direction.length === 2 && Math.hypot(...direction) > 0) return undefined;
    const message = "Among plane shapes, a wave takes either an angle or a direction of 2 components, not all zero.";
    throw new KeyError(["incident", "direction"], "bad-direction", message);
  }
  if (!("position" in incident)) return undefined;
  if (incident.position?.length === 2 && incident.position.every(Number.isFinite)) return incident.position;
  throw new KeyError(["incident", "position"], "bad-point", "The source needs 2 finite coordinates.");
}

export async function setUp(problem: ScatteringProblem, k: Complex, tolerance: number): Promise<SetUp> {
  const { mesh, obstacles = [], discretization = {} } = problem;
  requireGeometry(problem);
  if ("axisymmetric" in discretization)
    throw new KeyError(["discretization", "axisymmetric"], "wrong-dimension", "It is for spheres and spheroids.");
  const source = sourceOf(problem);
  let domain: Domain;
  if (mesh) {
    domain = await (await import("./mesh-pieces.ts")).piecesDomain(mesh, conditionsOf(problem), k.im !== 0);
  } else {
    const [open, bodies] = [checkedShape(outerOf(problem), 2, k), bodiesOf(obstacles)];
    const { radius } = enclosingCircle(bodies.map(({ curve }) => curve));
    if (source && bodies.some(({ curve }) => distanceTo(curve, source) < 1e-9 * radius)) {
      throw new KeyError(
        ["incident", "position"],
        "source-on-wall",
        `The source at ${formatPoint(source)} lies on a wall.`,
      );
    }
    const levelFor = (extent: number): Level => firstLevel(tolerance, k.abs(), extent, true);
    if (open.type === "perturbed-dtn") {
      domain = (await import("./perturbed-domain.ts")).perturbedDomain(bodies, open, levelFor(2 * radius), k, source);
    } else if (bodies.length > 1 && (open.type === "open" || open.type === "multiple-dtn")) {
      domain = (await import("./several-circles.ts")).clusteredDomain(bodies, open, levelFor, k, source);
    } else domain = obstacleDomain(bodies, open, levelFor(2 * radius), k, source);
  }
  const reader = new Reader(domain, problem.output);
  return {
    domain: { ...domain, warnings: [...domain.warnings, ...sourceWarnings(domain, source)] },
    reader,
    firstLevel({ tolerance: wanted = tolerance, order, size }) {
      const pointwise = firstLevel(wanted, k.abs(), 2 * domain.reach, true, order);
      const isPointwise = reader.isPointwise(Math.min(0.5 * pointwise.size, 0.05 * domain.radius));
      const level = isPointwise
        ? pointwise
        : firstLevel(wanted, k.abs(), 2 * domain.reach, false, order, domain.isThin);
      if (size !== undefined) return { ...level, size };
      return domain.cellSize === undefined ? level : onGivenCells(level, domain.cellSize, k.abs(), order);
    },
  };
}
