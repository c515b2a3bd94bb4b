// What keeps the mesher from filling the memory before it finds that a mesh is too large.
import { InputError } from "@anechoic/core";
import { between, cross, distance } from "../curves/plane.ts";
import { requireCellCount } from "../generate/grid.ts";
import { formatPoint, type Point } from "../mesh.ts";
import { triangulateWalls } from "./constrain.ts";
import type { Line } from "./domain.ts";
import type { Target } from "./refiner.ts";
import { postsOf, raiseWalls, untangle, type Wall } from "./walls.ts";

/** The triangles in a square whose side is their size. Equilateral ones would be 2.31, and fronts that meet add some. */
export const TRIANGLE_DENSITY = 2.45;

/** A mesh of fewer cells is made sooner than it is worth refusing, and its count is then exact. */
const FEW_CELLS = 50_000;
/** The mesher's steps after which the forecast is made. Small meshes never pay for it. */
const PATIENCE = 5000;
/** The most that an edge of the forecast's outline turns, in radians. */
const TURN = 0.05;
/** No sample of the size stands for more than this share of the area, or of the limit. */
const SHARE = 1 / 2000;

/** The most edges that narrow gaps may add to the curves. */
const MOST_GAP_EDGES = 150_000;

interface Patch {
  readonly corners: readonly Point[];
  readonly region: number;
}

const areaOf = ({ corners: [a, b, c] }: Patch): number => Math.abs(cross(a, b, c)) / 2;

function bisect({ corners, region }: Patch): Patch[] {
  const lengths = corners.map((corner, k) => distance(corner, corners[(k + 1) % 3]));
  const [a, b, c] = [0, 1, 2].map((k) => corners[(lengths.indexOf(Math.max(...lengths)) + k) % 3]);
  return [a, b].map((end) => ({ corners: [end, between(a, b, 0.5), c], region }));
}

/** Triangles that cover a domain, with no vertex inside it. */
function patchesOf(lines: readonly Line[], tolerance: number): Patch[] {
  const walls = raiseWalls(
    lines,
    () => ({ resolution: TURN, limit: requireCellCount, size: () => Infinity }),
    tolerance,
  );
  untangle(walls, requireCellCount);
  const { x, y, origin, region: regions } = triangulateWalls(walls, postsOf(walls));
  return regions.map((region, triangle) => ({
    corners: origin.slice(3 * triangle, 3 * triangle + 3).map((vertex) => [x[vertex], y[vertex]]),
    region,
  }));
}

/** The cells that a size asks for: the integral of their density. It stops once it is past `most`. */
function forecast(patches: Patch[], size: Target["size"], most: number): number {
  const widest = SHARE * patches.reduce((sum, patch) => sum + areaOf(patch), 0);
  let total = 0;
  for (let patch = patches.pop(); patch && total <= most; patch = patches.pop()) {
    const [a, b, c] = patch.corners;
    const [x, y] = between(between(a, b, 0.5), c, 1 / 3);
    const cells = (TRIANGLE_DENSITY * areaOf(patch)) / size(x, y, patch.region) ** 2;
    if (cells > SHARE * most || areaOf(patch) > widest) patches.push(...bisect(patch));
    else total += cells || 0;
  }
  return total;
}

/** The limit on cells, for the mesher to call at each step. Once a mesh proves large, it is applied to a forecast too. */
export function cellLimit(
  lines: readonly Line[],
  size: Target["size"],
  tolerance: number,
  maxCells: number,
): Target["limit"] {
  let steps = 0;
  return (count) => {
    requireCellCount(count, maxCells);
    if (++steps !== PATIENCE || maxCells < FEW_CELLS) return;
    requireCellCount(Math.ceil(forecast(patchesOf(lines, tolerance), size, maxCells)), maxCells);
  };
}

/** Refuses walls that have been halved too often since there were `first` of them. No forecast sees those cells. */
export function requireWideGaps(walls: readonly Wall[], first: number): void {
  if (walls.length <= 2 * first + MOST_GAP_EDGES) return;
  const { line, span } = walls[walls.length - 1];
  throw new InputError(
    "too-many-cells",
    `A gap beside the ${line.label}, near ${formatPoint(span.from)}, is so narrow that it needs over ${MOST_GAP_EDGES} cells. Widen or close it.`,
  );
}
