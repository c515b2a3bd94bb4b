import { InputError } from "@anechoic/core";
import { distance } from "@anechoic/math/internal";
import {
  block,
  type Curve,
  enclosingCircle,
  type Mesh,
  type NamedCurve,
  path,
  quadrangulate,
  triangulate,
} from "@anechoic/mesh";
import { KeyError } from "../file/document.ts";
import { shortening } from "../scattering/domain.ts";
import type { Level } from "../scattering/level.ts";
import { pointsInside } from "../scattering/obstacle-domain.ts";
import { checked } from "../scattering/problem.ts";
import { conditionsOn, WALL_TYPES } from "./conditions.ts";
import type { TransientProblem, TransientWall } from "./problem.ts";
import { MOST_CELLS, type Region, requireFewCells } from "./region.ts";

/** The most that one edge of a wall turns, in radians, at the first level. */
const TURN = 0.7;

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

/** The inside of an outline, less the obstacles that waves do not enter. */
export function outlineRegion(outer: readonly NamedCurve[], problem: TransientProblem): Region {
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
