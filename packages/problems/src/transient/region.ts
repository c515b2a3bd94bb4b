import { InputError, NumericalError } from "@anechoic/core";
import { distance } from "@anechoic/math/internal";
import {
  block,
  box,
  type Curve,
  checkMesh,
  connectedParts,
  enclosingCircle,
  type Mesh,
  type NamedCurve,
  type Point,
  path,
  quadrangulate,
  rectangle,
  refine,
  triangulate,
} from "@anechoic/mesh";
import { KeyError } from "../file/document.ts";
import { outlineOf } from "../outlines.ts";
import { shortening } from "../scattering/domain.ts";
import type { Level } from "../scattering/level.ts";
import { withDistinctNames, withMaterial } from "../scattering/mesh-conditions.ts";
import { pointsInside } from "../scattering/obstacle-domain.ts";
import { withScreens } from "../scattering/screens.ts";
import { checked } from "../scattering/set-up.ts";
import { type Conditions, conditionsOn, WALL_TYPES } from "./conditions.ts";
import { jumpsAlong } from "./jumps.ts";
import { materialsOf } from "./materials.ts";
import type { TransientDomain, TransientProblem, TransientWall } from "./problem.ts";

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
  /** The mesh of a level, before any grading toward corners. Quads and hexahedra keep the mass diagonal. */
  mesh(level: Level): Mesh;
}

/** The most that one edge of a wall turns, in radians, at the first level. */
const TURN = 0.7;
/** The cells of a rough mesh, about. */
const ROUGH_CELLS = 48;
const MOST_CELLS = 4e6;

export function requireFewCells(count: number, size: number): void {
  if (count <= MOST_CELLS) return;
  throw new NumericalError("too-large", `Cells of width ${size.toPrecision(2)} would be ${count.toPrecision(2)}.`);
}

/** Cuts each stretch between two stops into equal cells. */
function gridLines(stops: readonly number[], size: number): number[] {
  return stops.flatMap((to, index) => {
    if (index === 0) return to;
    const from = stops[index - 1];
    const count = Math.ceil((to - from) / size - 1e-9) || 1;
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
    requireFewCells(
      ranges.reduce((count, [from, to]) => count * Math.ceil((to - from) / size), 1),
      size,
    );
    const [x, y, z] = stops.map((along) => gridLines(along, size));
    return z ? box({ x, y, z }) : rectangle({ x, y });
  };
  const longest = Math.max(...ranges.map(([from, to]) => to - from));
  const rough = build(Math.max(longest / 500, (volume / ROUGH_CELLS) ** (1 / ranges.length)));
  return { ...conditionsOn(rough, problem), rough, isSmooth: true, mesh: ({ size }) => build(size) };
}

/** The four sides of an outline as one block, if it has those of a rectangle and they allow it. */
function blockOf(sides: readonly NamedCurve[], rough: Mesh, { size, fineness }: Level): Mesh | undefined {
  const names = ["west", "east", "south", "north"];
  if (sides.length !== 4 || !names.every((name) => rough.boundaries.has(name))) return undefined;
  const curveOf = (name: string): Curve => path(sides.flatMap((side) => (side.name === name ? side.curve : [])));
  const countOn = (name: string): number => {
    const edges = rough.boundary(name).map((facet) => rough.cornersOfFacet(facet).map((at) => rough.vertex(at)));
    const lengths = edges.map(([from, to]) => distance(from, to));
    // The rough mesh has its shortest edges where the side bends most.
    const width = Math.min(size, 2 * fineness * Math.min(...lengths));
    return Math.max(curveOf(name).pieces.length, Math.ceil(lengths.reduce((sum, length) => sum + length) / width));
  };
  const [west, east, south, north] = names.map(curveOf);
  const cells = [Math.max(countOn("south"), countOn("north")), Math.max(countOn("west"), countOn("east"))] as const;
  requireFewCells(cells[0] * cells[1], size);
  try {
    return block({ west, east, south, north, cells });
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The obstacles of a problem, by the names that their walls have in a mesh. */
export function obstaclesOf({ obstacles = [] }: TransientProblem): (NamedCurve & { wall: TransientWall })[] {
  return obstacles.map(({ shape, condition = "soft" }, index) => {
    if ("type" in shape)
      throw new KeyError(["obstacles", index, "shape"], "wrong-dimension", "The problem lies in the plane.");
    const wall = checked<TransientWall>(condition, WALL_TYPES, ["obstacles", index, "condition"]);
    return { name: `obstacle ${index + 1}`, curve: shape, wall };
  });
}

function outlineRegion(outer: readonly NamedCurve[], problem: TransientProblem): Region {
  const bodies = obstaclesOf(problem);
  const holes = bodies.filter(({ wall }) => wall.type !== "penetrable");
  const materials = bodies.flatMap(({ wall, ...body }) =>
    wall.type === "penetrable" ? { ...body, shortening: shortening(wall, () => pointsInside(body.curve)) } : [],
  );
  const build = (size: number, resolution: number): Mesh =>
    triangulate({
      outer,
      holes,
      interfaces: materials.map((body) => ({ ...body, size: size / body.shortening })),
      size,
      resolution,
      maxCells: MOST_CELLS,
    });
  const rough = build(enclosingCircle(outer.map(({ curve }) => curve)).radius / 3, TURN);
  return {
    ...conditionsOn(
      rough,
      problem,
      bodies.map(({ name, wall }) => [name, wall]),
    ),
    rough,
    followsObstacles: bodies.length > 0,
    mesh: (level) =>
      (bodies.length === 0 ? blockOf(outer, rough, level) : undefined) ??
      quadrangulate(build(2 * level.size, Math.min(Math.PI / 2, 2 * TURN * level.fineness))),
  };
}

/** A user's mesh is the geometry. In the plane its cells can be halved; in space only the order rises. */
function meshRegion(read: Mesh, problem: TransientProblem): Region {
  checkMesh(read);
  const named = withDistinctNames(read);
  const conditions = conditionsOn(named, problem);
  const materials = materialsOf(conditions);
  const [outside] = materials.length > 0 ? connectedParts(named) : [];
  const filled = materials.reduce((own, [name]) => withMaterial(own, name, outside), named);
  const given = withScreens(filled, conditions.walls);
  const isPlane = given.dimension === 2;
  const mesh = isPlane ? quadrangulate(given) : given;
  const cornersOf = (cell: number): Point[] => Array.from(mesh.cornersOf(cell), (vertex) => mesh.vertex(vertex));
  const factors = new Float64Array(mesh.cellCount).fill(1);
  for (const [name, wall] of materials) {
    for (const cell of mesh.region(name)) factors[cell] = shortening(wall, () => cornersOf(cell));
  }
  const cellSize = mesh.shapes.reduce((most, _, cell) => {
    const corners = cornersOf(cell);
    const diameter = Math.max(...corners.flatMap((one) => corners.map((other) => distance(one, other))));
    return Math.max(most, (factors[cell] * diameter) / Math.sqrt(mesh.dimension));
  }, 0);
  return {
    ...conditions,
    rough: mesh,
    cellSize,
    keepsSize: !isPlane,
    mesh: ({ size }) => (isPlane ? refine(mesh, Math.max(0, Math.ceil(Math.log2(cellSize / size) - 1e-9))) : mesh),
  };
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
  if (mesh && !domain && obstacles.length === 0) return meshRegion(mesh, problem);
  if (!mesh && !domain && obstacles.length > 0) {
    if ("type" in obstacles[0].shape) return (await import("./sphere-region.ts")).roundSpheres(problem);
    const { roundObstacles } = await import("./round-obstacles.ts");
    return roundObstacles(problem, obstaclesOf(problem), (outer) => outlineRegion(outer, problem));
  }
  if (mesh || !domain) {
    throw new InputError("no-geometry", "A transient problem needs either a mesh, or a domain or obstacles or both.");
  }
  if (domain.type === "spheres") return (await import("./sphere-region.ts")).sphereRegion(domain.spheres, problem);
  if (domain.type !== "rectangle" && domain.type !== "box") return outlineRegion(outlineOf(domain), problem);
  const ranges = rangesOf(domain);
  if (obstacles.length === 0) return gridRegion(ranges, problem);
  if (domain.type === "box") throw new KeyError(["obstacles"], "bad-value", "A box takes no obstacles. Give a mesh.");
  return outlineRegion(outlineOf(domain), problem);
}
