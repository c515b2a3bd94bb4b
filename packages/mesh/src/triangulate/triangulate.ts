import { NumericalError, requireInteger } from "@anechoic/core";
import { fitSpan, reverseBulge } from "../curves/bulge.ts";
import type { Spacing } from "../curves/divide.ts";
import { type Curve, endsOf } from "../curves/piece.ts";
import { joinTolerance } from "../curves/plane.ts";
import { cornersOf } from "../curves/queries.ts";
import { type Bulges, bentTriangles, setBulge } from "../generate/bend.ts";
import { MAX_CELLS } from "../generate/grid.ts";
import { type CellSize, requireResolution, type SizeField, sizeField } from "../generate/size.ts";
import { jacobianRange } from "../inspect/jacobian.ts";
import { type Facet, Mesh, type Point } from "../mesh.ts";
import { type Grading, gradeToward } from "../operations/grade.ts";
import { triangulateWalls } from "./constrain.ts";
import { type CurveDomain, type Line, surveyDomain, VOID } from "./domain.ts";
import { cellLimit, requireWideGaps } from "./forecast.ts";
import { Refiner, type Target } from "./refiner.ts";
import { smooth } from "./smooth.ts";
import { type Triangulation, triangleOf } from "./triangulation.ts";
import { isolateCorners, postsOf, raiseWalls, splitWall, untangle, type Wall } from "./walls.ts";
import { Wedges } from "./wedges.ts";

/** See {@link triangulate}. */
export interface TriangulateOptions extends CurveDomain {
  /** The length of edge wanted. Cells are smaller where the curves need it. */
  readonly size: CellSize;
  /** The most that an edge may turn, in radians: 0.7 by default, and π/2 at most. */
  readonly resolution?: number;
  /** Grades the mesh toward every corner of the curves, and the ends of open ones. See {@link gradeToward}. */
  readonly grading?: Grading;
  /**
   * A mesh of more cells is refused, and a large one as soon as that is forecast. By default the limit is ten million,
   * of which narrow gaps may take 150,000.
   */
  readonly maxCells?: number;
}

/** The least ratio of the smallest to the largest Jacobian in a curved cell. */
const LEAST_RATIO = 0.3;
const MOST_ROUNDS = 100;

function assemble(plan: Triangulation, walls: readonly Wall[], regionNames: readonly string[]): Mesh {
  const vertices = new Float64Array(2 * plan.x.length);
  for (let vertex = 0; vertex < plan.x.length; vertex++) {
    vertices[2 * vertex] = plan.x[vertex];
    vertices[2 * vertex + 1] = plan.y[vertex];
  }
  const corners = new Int32Array(plan.origin);
  const regions = new Map(regionNames.map((name): [string, number[]] => [name, []]));
  const cellLists = regionNames.map((name) => regions.get(name) ?? []);
  for (let cell = 0; cell < plan.region.length; cell++) cellLists[plan.region[cell]].push(cell);
  const bulges: Bulges = new Map();
  const facets: Facet[] = new Array(walls.length);
  for (let edge = 0; edge < corners.length; edge++) {
    const wall = plan.wall[edge];
    if (wall < 0) continue;
    const { span } = walls[wall];
    const runsForward = plan.x[corners[edge]] === span.from[0] && plan.y[corners[edge]] === span.from[1];
    const { bulge } = fitSpan(span);
    if (bulge) setBulge(bulges, triangleOf(edge), edge % 3, runsForward ? bulge : reverseBulge(bulge));
    // An interface is seen from inside, or from the left if it is open, so that its normals point out of its region.
    const { line } = walls[wall];
    const isSeen = line.curve.closed ? plan.region[triangleOf(edge)] === line.inside : runsForward;
    if (isSeen || plan.twin[edge] < 0) facets[wall] = { cell: triangleOf(edge), side: edge % 3 };
  }
  const boundaries = new Map<string, Facet[]>();
  walls.forEach(({ line, span }, wall) => {
    const name = line.names.get(span.piece) ?? "";
    if (!boundaries.get(name)?.push(facets[wall])) boundaries.set(name, [facets[wall]]);
  });
  return new Mesh({
    dimension: 2,
    vertices,
    corners,
    shapes: new Array(plan.region.length).fill("triangle"),
    regions: [...regions].filter(([, cells]) => cells.length > 0),
    boundaries,
    geometry: bentTriangles({ vertices, corners }, bulges),
  });
}

/** The curved walls that distort their cells too much, and one such cell. */
function distortingWalls(mesh: Mesh, plan: Triangulation, wedges: Wedges): Map<number, number> {
  const found = new Map<number, number>();
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    if (mesh.degree(cell) === 1) continue;
    const { min, max } = jacobianRange(mesh, cell);
    // No refinement helps at a cusp, where the Jacobian vanishes with the angle.
    const isAtApex = mesh.cornersOf(cell).some((vertex) => wedges.isApex(vertex));
    if (min > (isAtApex ? 0 : LEAST_RATIO) * max) continue;
    const edges = [0, 1, 2].map((side) => 3 * cell + side).filter((edge) => plan.wall[edge] >= 0);
    const longest = Math.max(...edges.map((edge) => plan.lengthSquared(edge)));
    for (const edge of edges) if (plan.lengthSquared(edge) > longest / 2) found.set(plan.wall[edge], cell);
  }
  return found;
}

/** Meshes the walls, and halves those that are in the way, until every cell is sound. */
function fill(walls: Wall[], regionNames: readonly string[], target: Target): Mesh {
  let trouble = "";
  for (let round = 0; round < MOST_ROUNDS; round++) {
    untangle(walls, target.limit);
    const plan = triangulateWalls(walls, postsOf(walls));
    const wedges = new Wedges(plan, walls);
    if (!new Refiner(plan, walls, wedges, target).run()) continue;
    smooth(plan);
    const mesh = assemble(plan, walls, regionNames);
    const distorting = distortingWalls(mesh, plan, wedges);
    if (distorting.size === 0) return mesh;
    for (const [wall, cell] of distorting) {
      trouble = ` at ${mesh.describeCell(cell)}`;
      splitWall(walls, wall);
    }
  }
  throw new NumericalError(
    "meshing-failed",
    `No sound cells were found${trouble}. Round off the cusp or widen the gap there.`,
  );
}

function singularPoints(curve: Curve): Point[] {
  return [...cornersOf(curve).map(({ point }) => point), ...(curve.closed ? [] : endsOf(curve.pieces))];
}

/**
 * Meshes a plane domain with triangles that are nearly equilateral and follow its curves exactly. Each named curve
 * becomes a boundary, and the inside of each closed interface a region. The rest is the region "fluid".
 */
export function triangulate(options: TriangulateOptions): Mesh {
  const { interfaces = [], grading } = options;
  const resolution = requireResolution(options.resolution);
  const maxCells = requireInteger("The limit on cells", options.maxCells ?? MAX_CELLS, 1);
  const sizes = [options.size, ...interfaces.map(({ size }) => size ?? options.size)];
  const fields = sizes.map(sizeField);
  const { lines, scale } = surveyDomain(options);
  const size = (x: number, y: number, region: number): number => fields[region](x, y);
  const limit = cellLimit(lines, size, joinTolerance(scale), maxCells);
  const spacing = ({ sides, inside }: Line): Spacing => {
    const near: SizeField[] = [...new Set([...sides, inside])]
      .filter((region) => region !== VOID)
      .map((region) => fields[region]);
    return { resolution, limit, size: ([x, y]) => Math.min(near[0](x, y), near[1]?.(x, y) ?? Infinity) };
  };
  const walls = raiseWalls(lines, spacing, joinTolerance(scale));
  const corners = grading ? lines.flatMap(({ curve }) => singularPoints(curve)) : [];
  isolateCorners(walls, corners, joinTolerance(scale));
  const raised = options.maxCells === undefined ? walls.length : Infinity;
  const mesh = fill(walls, ["fluid", ...interfaces.map(({ name }) => name)], {
    size,
    shortest: 1e-10 * scale.extent + 1e3 * scale.noise,
    limit(count) {
      limit(count);
      requireWideGaps(walls, raised);
    },
  });
  return grading ? gradeToward(mesh, corners, grading) : mesh;
}
