import { InputError } from "@anechoic/core";
import { distance } from "@anechoic/math/internal";
import {
  block,
  type Curve,
  enclosingCircle,
  type Mesh,
  measure,
  type NamedCurve,
  path,
  quadrangulate,
  triangulate,
} from "@anechoic/mesh";
import { TRIANGLE_DENSITY } from "@anechoic/mesh/internal";
import { KeyError } from "../file/document.ts";
import { Inclusions } from "../scattering/inclusions.ts";
import type { Level } from "../scattering/level.ts";
import { checked } from "../scattering/problem.ts";
import { conditionsOn, WALL_TYPES } from "./conditions.ts";
import type { TransientProblem, TransientWall } from "./problem.ts";
import type { Region } from "./region.ts";

/** The most that one edge of a wall turns, in radians, at the first level. */
const TURN = 0.7;

const SIDES = ["west", "east", "south", "north"];

const curveOf = (sides: readonly NamedCurve[], name: string): Curve =>
  path(sides.flatMap((side) => (side.name === name ? side.curve : [])));

/** The columns and rows of one block, if an outline has the four sides of a rectangle. */
function blockCells(
  sides: readonly NamedCurve[],
  rough: Mesh,
  { size, fineness }: Level,
): [number, number] | undefined {
  if (sides.length !== 4 || !SIDES.every((name) => rough.boundaries.has(name))) return undefined;
  const countOn = (name: string): number => {
    const edges = rough.boundary(name).map((facet) => rough.cornersOfFacet(facet).map((at) => rough.vertex(at)));
    const lengths = edges.map(([from, to]) => distance(from, to));
    // The rough mesh has its shortest edges where the side bends most.
    const width = Math.min(size, 2 * fineness * Math.min(...lengths));
    return Math.max(
      curveOf(sides, name).pieces.length,
      Math.ceil(lengths.reduce((sum, length) => sum + length) / width),
    );
  };
  return [Math.max(countOn("south"), countOn("north")), Math.max(countOn("west"), countOn("east"))];
}

/** The four sides as one block, if they allow it. */
function blockOf(sides: readonly NamedCurve[], cells: [number, number]): Mesh | undefined {
  const [west, east, south, north] = SIDES.map((name) => curveOf(sides, name));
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
  const inclusions = new Inclusions(bodies);
  const build = (size: number, resolution: number): Mesh =>
    triangulate({ outer, ...inclusions.at(size), size, resolution });
  const rough = build(enclosingCircle(outer.map(({ curve }) => curve)).radius / 3, TURN);
  const asBlock = (level: Level): [number, number] | undefined =>
    bodies.length === 0 ? blockCells(outer, rough, level) : undefined;
  const area = measure(rough) + inclusions.excessArea();
  return {
    ...conditionsOn(
      rough,
      problem,
      bodies.map(({ name, wall }) => [name, wall]),
    ),
    rough,
    followsObstacles: bodies.length > 0,
    // Each triangle, of twice the size, is cut into three quads.
    cellsAt: (level) =>
      asBlock(level)?.reduce((columns, rows) => columns * rows) ??
      (3 * TRIANGLE_DENSITY * area) / (2 * level.size) ** 2,
    mesh(level) {
      const cells = asBlock(level);
      const resolution = Math.min(Math.PI / 2, 2 * TURN * level.fineness);
      return (cells && blockOf(outer, cells)) ?? quadrangulate(build(2 * level.size, resolution));
    },
  };
}
