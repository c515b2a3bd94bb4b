import { InputError, suggestName, type Warning } from "@anechoic/core";
import type { Complex } from "@anechoic/math";
import { distanceTo, enclosingCircle, formatPoint, type Point } from "@anechoic/mesh";
import { KeyError } from "../file/document.ts";
import type { Domain } from "./domain.ts";
import { firstLevel, type Level, onGivenCells } from "./level.ts";
import { type Body, obstacleDomain } from "./obstacle-domain.ts";
import { OPEN_TYPES, type OpenBoundary } from "./open-boundary.ts";
import { type Obstacle, type ScatteringProblem, type Short, spelledOut, type Wall } from "./problem.ts";
import { Reader } from "./readings.ts";

export const WALL_TYPES: readonly string[] = ["soft", "hard", "impedance", "penetrable"] satisfies Wall["type"][];

/** A checked problem, ready for a search. */
export interface SetUp {
  readonly domain: Domain;
  readonly reader: Reader;
  /** The level at which to start, under what is fixed. */
  firstLevel(fixed: { readonly tolerance?: number; readonly order?: number; readonly size?: number }): Level;
}

export function checked<Condition extends { readonly type: string }>(
  given: Short<Condition>,
  types: readonly string[],
  path: PropertyKey[],
): Condition {
  const condition = spelledOut(given);
  if (types.includes(condition?.type)) return condition;
  throw new KeyError(
    path,
    "bad-value",
    `"${condition?.type}" is no condition here. ${suggestName(String(condition?.type), types)}`,
  );
}

function outerOf({ boundaries = {} }: ScatteringProblem): OpenBoundary {
  const stranger = Object.keys(boundaries).find((name) => name.toLowerCase() !== "outer");
  if (stranger !== undefined) {
    throw new KeyError(
      ["boundaries", stranger],
      "unknown-boundary",
      `Round obstacles there is only "outer", and no "${stranger}".`,
    );
  }
  const [outer = "open"] = Object.values(boundaries);
  return checked(outer as Short<OpenBoundary>, OPEN_TYPES, ["boundaries", "outer"]);
}

export function bodiesOf(obstacles: readonly Obstacle[]): Body[] {
  return obstacles.map(({ shape, condition = "soft" }, index) => {
    if (!shape?.closed)
      throw new KeyError(["obstacles", index, "shape"], "open-curve", "An obstacle must be a closed curve.");
    return {
      name: `obstacle ${index + 1}`,
      curve: shape,
      wall: checked(condition, WALL_TYPES, ["obstacles", index, "condition"]),
    };
  });
}

function sourceWarnings(domain: Domain, source: Point | undefined): Warning[] {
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
  if (!incident || !("position" in incident)) return undefined;
  if (incident.position?.length === 2 && incident.position.every(Number.isFinite)) return incident.position;
  throw new KeyError(["incident", "position"], "bad-point", "The source needs 2 finite coordinates.");
}

export async function setUp(problem: ScatteringProblem, k: Complex, tolerance: number): Promise<SetUp> {
  const { mesh, obstacles = [], boundaries = {} } = problem;
  if (Boolean(mesh) === obstacles.length > 0) {
    throw new InputError("no-geometry", "A scattering problem needs either obstacles or a mesh, and not both.");
  }
  const source = sourceOf(problem);
  let domain: Domain;
  if (mesh) {
    const conditions = Object.entries(boundaries).map(
      ([name, given]) => [name, checked(given, [...WALL_TYPES, ...OPEN_TYPES], ["boundaries", name])] as const,
    );
    domain = (await import("./mesh-domain.ts")).meshDomain(mesh, new Map(conditions));
  } else {
    const [open, bodies] = [outerOf(problem), bodiesOf(obstacles)];
    const { radius } = enclosingCircle(bodies.map(({ curve }) => curve));
    if (source && bodies.some(({ curve }) => distanceTo(curve, source) < 1e-9 * radius)) {
      throw new KeyError(
        ["incident", "position"],
        "source-on-wall",
        `The source at ${formatPoint(source)} lies on a wall.`,
      );
    }
    domain = obstacleDomain(bodies, open, firstLevel(tolerance, k.abs(), 2 * radius, true), source);
  }
  const reader = new Reader(domain, problem.output);
  return {
    domain: { ...domain, warnings: [...domain.warnings, ...sourceWarnings(domain, source)] },
    reader,
    firstLevel({ tolerance: wanted = tolerance, order, size }) {
      const pointwise = firstLevel(wanted, k.abs(), 2 * domain.reach, true, order);
      const isPointwise = reader.isPointwise(Math.min(0.5 * pointwise.size, 0.05 * domain.radius));
      const level = isPointwise ? pointwise : firstLevel(wanted, k.abs(), 2 * domain.reach, false, order);
      if (size !== undefined) return { ...level, size };
      return domain.cellSize === undefined ? level : onGivenCells(level, domain.cellSize, k.abs(), order);
    },
  };
}
