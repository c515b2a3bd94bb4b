import { InputError } from "@anechoic/core";
import {
  checkMesh,
  enclosingCircle,
  findCorners,
  type Mesh,
  measure,
  type NamedCurve,
  type Point,
  refine,
  triangulate,
} from "@anechoic/mesh";
import { KeyError } from "../file/document.ts";
import { outlineOf } from "../outlines.ts";
import { gradeCorners } from "../scattering/corners.ts";
import { shortening } from "../scattering/domain.ts";
import { matchGroups, requireCover, withDistinctNames, withMaterial } from "../scattering/groups.ts";
import { Inclusions } from "../scattering/inclusions.ts";
import type { Level } from "../scattering/level.ts";
import type { ScatteringWall } from "../scattering/problem.ts";
import { checked } from "../scattering/problem.ts";
import { costOf, costOfArea } from "../scattering/room.ts";
import { withScreens } from "../scattering/screens.ts";
import { bodiesOf, WALL_TYPES } from "../scattering/set-up.ts";
import type { WaveguideCondition, WaveguideProblem } from "./problem.ts";

/** The part of a guide that is meshed. */
export interface Junction {
  readonly dimension: number;
  readonly ports: readonly string[];
  readonly walls: ReadonlyMap<string, ScatteringWall>;
  /** The diagonal of the box round it. */
  readonly extent: number;
  /** The most by which the medium shortens waves, leaving aside obstacles that get their own cells. */
  readonly shortening: number;
  /** The width of the widest cell, if the mesh is given. */
  readonly cellSize?: number;
  /** The number of quads or hexahedra that the mesh of a level costs as much as. It is a forecast, which needs no mesh. */
  cost(level: Level): number;
  /** The mesh of a level, graded toward its corners for the sake of the ports and of some points. */
  mesh(level: Level, probes: readonly Point[]): Mesh;
}

/** The most that one edge of a wall turns, in radians, at the first level. */
const TURN = 0.7;

const cornersOf = (mesh: Mesh, cell: number): Point[] =>
  Array.from(mesh.cornersOf(cell), (vertex) => mesh.vertex(vertex));

/** The extent of some points along each axis. */
function spans(points: readonly Point[]): number[] {
  return points[0].map((_, axis) => {
    const sorted = Float64Array.from(points, (point) => point[axis]).sort();
    return sorted[sorted.length - 1] - sorted[0];
  });
}

const verticesOf = (mesh: Mesh, name: string): Point[] =>
  mesh.boundary(name).flatMap((facet) => mesh.cornersOfFacet(facet).map((vertex) => mesh.vertex(vertex)));

/** Splits the conditions into ports and walls, and gives each material its region. */
function conditioned(
  read: Mesh,
  { boundaries = {} }: WaveguideProblem,
  obstacles: readonly (readonly [string, ScatteringWall])[],
): Pick<Junction, "ports" | "walls"> & { mesh: Mesh } {
  const given = withDistinctNames(read);
  const types = [...WALL_TYPES, "port"];
  const stated = Object.entries(boundaries).map(
    ([name, condition]) => [name, checked<WaveguideCondition>(condition, types, ["boundaries", name])] as const,
  );
  const matched = [...matchGroups(given, new Map([...stated, ...obstacles]))];
  requireCover(
    given,
    matched.flatMap(([name, { type }]) => (type === "penetrable" ? [] : name)),
    "soft, hard or port",
  );
  const ports = matched.flatMap(([name, { type }]) => (type === "port" ? name : []));
  if (ports.length === 0) throw new KeyError(["boundaries"], "no-port", "No boundary is a port, so no wave comes in.");
  const walls = new Map(matched.filter((entry): entry is [string, ScatteringWall] => entry[1].type !== "port"));
  const outside = ports.flatMap((name) => given.boundary(name));
  let mesh = given;
  for (const [name, { type }] of walls) if (type === "penetrable") mesh = withMaterial(mesh, name, outside);
  return { mesh: withScreens(mesh, walls), ports, walls };
}

/** A wall that meets a port squarely goes straight on, and has no corner there. */
function graded(mesh: Mesh, { ports, walls, extent }: Junction, level: Level, probes: readonly Point[]): Mesh {
  const straight = findCorners(mesh, ports).filter(({ angle }) => Math.abs(angle - Math.PI / 2) < 1e-3);
  const smooth = new Set(straight.map(({ point }) => point.join()));
  const watched = [...probes, ...ports.flatMap((name) => verticesOf(mesh, name))];
  return gradeCorners(mesh, walls, level, watched, extent, (point) => smooth.has(point.join()));
}

function measured(mesh: Mesh, { medium }: WaveguideProblem): Pick<Junction, "dimension" | "extent" | "shortening"> {
  const points = Array.from({ length: mesh.vertexCount }, (_, vertex) => mesh.vertex(vertex));
  return {
    dimension: mesh.dimension,
    extent: Math.hypot(...spans(points)),
    shortening: shortening({ type: "penetrable", ...medium }, () => points),
  };
}

/** A user's mesh is the geometry. In the plane its cells can be halved; in space only the order rises. */
function meshJunction(given: Mesh, problem: WaveguideProblem): Junction {
  checkMesh(given);
  const { mesh, ports, walls } = conditioned(given, problem, []);
  const widths = mesh.shapes.map((_, cell) => Math.max(...spans(cornersOf(mesh, cell))));
  for (const [name, wall] of walls) {
    if (wall.type !== "penetrable") continue;
    for (const cell of mesh.region(name)) widths[cell] *= shortening(wall, () => cornersOf(mesh, cell));
  }
  const cellSize = widths.reduce((most, width) => Math.max(most, width));
  const halvingsTo = (size: number): number =>
    mesh.dimension > 2 ? 0 : Math.max(0, Math.ceil(Math.log2(cellSize / size) - 1e-9));
  const junction: Junction = {
    ...measured(mesh, problem),
    ports,
    walls,
    cellSize,
    cost: ({ size }) => costOf(mesh) * 4 ** halvingsTo(size),
    mesh: (level, probes) =>
      mesh.dimension > 2 ? mesh : graded(refine(mesh, halvingsTo(level.size)), junction, level, probes),
  };
  return junction;
}

/** An outline that needs more cells for its shape alone is refused, and quickly. */
const MOST_ROUGH_CELLS = 50_000;

function outlineJunction(outer: readonly NamedCurve[], problem: WaveguideProblem): Junction {
  const bodies = bodiesOf(problem.obstacles ?? []);
  const inclusions = new Inclusions(bodies);
  const build = (size: number, resolution: number, maxCells?: number): Mesh =>
    triangulate({ outer, ...inclusions.at(size), size, resolution, maxCells });
  const rough = build(enclosingCircle(outer.map(({ curve }) => curve)).radius / 4, TURN, MOST_ROUGH_CELLS);
  const { ports, walls } = conditioned(
    rough,
    problem,
    bodies.map(({ name, wall }) => [name, wall]),
  );
  // Evanescent modes vary on the scale of a guide's width, however long the waves are.
  const width = Math.max(...ports.map((name) => Math.hypot(...spans(verticesOf(rough, name)))));
  const sizeAt = ({ size, fineness }: Level): number => Math.min(size, (fineness * width) / 2);
  const area = measure(rough) + inclusions.excessArea();
  const junction: Junction = {
    ...measured(rough, problem),
    ports,
    walls,
    cost: (level) => costOfArea(area, sizeAt(level)),
    mesh: (level, probes) => graded(build(sizeAt(level), TURN * level.fineness), junction, level, probes),
  };
  return junction;
}

export function junctionOf(problem: WaveguideProblem): Junction {
  const { mesh, domain, obstacles = [] } = problem;
  if (mesh && !domain && obstacles.length === 0) return meshJunction(mesh, problem);
  if (domain && !mesh) return outlineJunction(outlineOf(domain), problem);
  throw new InputError("no-geometry", "A guide needs either a mesh, or a domain with any obstacles in it.");
}
