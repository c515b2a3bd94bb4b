import { InputError } from "@anechoic/core";
import { box, type Mesh, rectangle } from "@anechoic/mesh";
import { KeyError } from "../file/document.ts";
import type { Level } from "../scattering/level.ts";
import { type Conditions, conditionsOn } from "./conditions.ts";
import { jumpsAlong } from "./jumps.ts";
import type { TransientDomain, TransientProblem } from "./problem.ts";

/** The part of space that is meshed, and the conditions on its sides. */
export interface Region extends Conditions {
  /** A coarse mesh of it, on which the data are surveyed. */
  readonly rough: Mesh;
  /** The width of the widest cell, if the mesh is given and can at most be halved. */
  readonly cellSize?: number;
  /** Whether the cells cannot be made smaller at all. */
  readonly keepsSize?: boolean;
  /** Set if its cells are cut from triangles that follow obstacles, and so are small wherever those bend. */
  readonly followsObstacles?: boolean;
  /** Set if the field is known to be smooth at every corner. */
  readonly isSmooth?: boolean;
  /** The number of cells in the mesh of a level. It is a forecast, which needs no mesh. */
  cellsAt(level: Level): number;
  /** The mesh of a level, before any grading toward corners. Quads and hexahedra keep the mass diagonal. */
  mesh(level: Level): Mesh;
}

/** The cells of a rough mesh, about. */
const ROUGH_CELLS = 48;

/** The cells of a size in a length. */
const cellsAlong = (length: number, size: number): number => Math.ceil(length / size - 1e-9) || 1;

/** Cuts each stretch between two stops into equal cells. */
function gridLines(stops: readonly number[], size: number): number[] {
  return stops.flatMap((to, index) => {
    if (index === 0) return to;
    const from = stops[index - 1];
    const count = cellsAlong(to - from, size);
    return Array.from({ length: count }, (_, cell) =>
      cell === count - 1 ? to : from + ((to - from) * (cell + 1)) / count,
    );
  });
}

/** A rectangle or a box. It has a grid line wherever the medium jumps across one. */
function gridRegion(ranges: readonly (readonly number[])[], problem: TransientProblem): Region {
  const stops = ranges.map((_, axis) => jumpsAlong(axis, ranges, problem.medium ?? {}));
  const volume = ranges.reduce((product, [from, to]) => product * (to - from), 1);
  const build = (size: number): Mesh => {
    const [x, y, z] = stops.map((along) => gridLines(along, size));
    return z ? box({ x, y, z }) : rectangle({ x, y });
  };
  const longest = Math.max(...ranges.map(([from, to]) => to - from));
  const rough = build(Math.max(longest / 500, (volume / ROUGH_CELLS) ** (1 / ranges.length)));
  const cellsAt = ({ size }: Level): number =>
    stops
      .map((along) => along.slice(1).reduce((sum, to, index) => sum + cellsAlong(to - along[index], size), 0))
      .reduce((product, count) => product * count);
  return { ...conditionsOn(rough, problem), rough, isSmooth: true, cellsAt, mesh: ({ size }) => build(size) };
}

function rangesOf(domain: TransientDomain & { type: "rectangle" | "box" }): (readonly number[])[] {
  const ranges = domain.type === "box" ? [domain.x, domain.y, domain.z] : [domain.x, domain.y];
  ranges.forEach((range, axis) => {
    if (range?.length === 2 && range[0] < range[1] && Number.isFinite(range[1] - range[0])) return;
    throw new KeyError(["domain", "xyz"[axis]], "bad-value", `It must be two rising numbers, but is [${range}].`);
  });
  return ranges;
}

export async function regionOf(problem: TransientProblem): Promise<Region> {
  const { domain, mesh, obstacles = [] } = problem;
  if (mesh && !domain && obstacles.length === 0) return (await import("./mesh-region.ts")).meshRegion(mesh, problem);
  if (!mesh && !domain && obstacles.length > 0) {
    if ("type" in obstacles[0].shape) return (await import("./sphere-region.ts")).roundSpheres(problem);
    const { obstaclesOf, outlineRegion } = await import("./outline-region.ts");
    const { roundObstacles } = await import("./round-obstacles.ts");
    return roundObstacles(problem, obstaclesOf(problem), (outer) => outlineRegion(outer, problem));
  }
  if (mesh || !domain) {
    throw new InputError("no-geometry", "A transient problem needs either a mesh, or a domain or obstacles or both.");
  }
  if (domain.type === "spheres") return (await import("./sphere-region.ts")).sphereRegion(domain.spheres, problem);
  if (domain.type === "rectangle" || domain.type === "box") {
    const ranges = rangesOf(domain);
    if (obstacles.length === 0) return gridRegion(ranges, problem);
    if (domain.type === "box") throw new KeyError(["obstacles"], "bad-value", "A box takes no obstacles. Give a mesh.");
  }
  const [{ outlineOf }, { outlineRegion }] = await Promise.all([
    import("../outlines.ts"),
    import("./outline-region.ts"),
  ]);
  return outlineRegion(outlineOf(domain), problem);
}
