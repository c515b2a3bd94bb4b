import { InputError } from "@anechoic/core";
import { fitQuadric, type Quadric, snapToQuadric } from "@anechoic/dtn";
import { scaleAt } from "@anechoic/dtn/internal";
import { lagrangeSpace, type Space } from "@anechoic/fem";
import { distance, greatest } from "@anechoic/math/internal";
import { type Circle, checkMesh, extrudeBoundary, type Mesh, type Point, refine, snapBoundary } from "@anechoic/mesh";
import { fitCircle, splitFlatQuads } from "@anechoic/mesh/internal";
import { KeyError } from "../file/document.ts";
import { type Domain, shortening, TRUNCATION } from "./domain.ts";
import { enclosing } from "./enclosure.ts";
import { conditionMesh } from "./mesh-conditions.ts";
import type { ScatteringOpenBoundary } from "./open-boundary.ts";
import type { ScatteringWall } from "./problem.ts";
import { costOf } from "./room.ts";

/** Vertices that are this near one circle, over its radius, were meant to lie on it. */
const MISFIT = 1e-5;

/** Up to this angle between its vertices, a polygon stands for its circle. A square does not. */
const WIDEST_ARC = 1;

function edgesOf(mesh: Mesh, name: string): Point[][] {
  return mesh.boundary(name).map((facet) => mesh.cornersOfFacet(facet).map((vertex) => mesh.vertex(vertex)));
}

const cornersOf = (mesh: Mesh, cell: number): Point[] =>
  Array.from(mesh.cornersOf(cell), (vertex) => mesh.vertex(vertex));

function widthOf(mesh: Mesh, cell: number): number {
  return greatest(cornersOf(mesh, cell).map((corner, index, all) => distance(corner, all[(index + 1) % all.length])));
}

/** Bends the open boundary onto its circle or ellipse, or else fills the gap between it and a circle with quads. */
function rounded(
  mesh: Mesh,
  open: ScatteringOpenBoundary,
  name: string,
  isLossy: boolean,
): Circle & { mesh: Mesh; oval?: Quadric } {
  const { center, radius, misfit } = fitCircle(mesh, TRUNCATION);
  const edges = edgesOf(mesh, TRUNCATION);
  const width = greatest(edges.map(([from, to]) => distance(from, to)));
  const isCircle = misfit <= MISFIT * radius && width <= WIDEST_ARC * radius;
  const wanted = "radius" in open ? open.radius : undefined;
  if (isCircle && Math.abs((wanted ?? radius) / radius - 1) <= MISFIT) {
    return { center, radius, mesh: snapBoundary(mesh, TRUNCATION, { center, radius }) };
  }
  const refuse = (message: string): never => {
    throw new KeyError(["boundaries", name], "not-a-circle", message);
  };
  if (isCircle) refuse(`"${name}" is a circle of radius ${radius.toPrecision(6)}, not ${wanted}.`);
  const isExact = (open.type === "open" || open.type === "dtn") && wanted === undefined && !isLossy;
  const oval = isExact ? fitQuadric(mesh, TRUNCATION) : undefined;
  if (oval && width <= (WIDEST_ARC * oval.along) / 2) {
    return { center: oval.center, radius: oval.along, oval, mesh: snapToQuadric(mesh, TRUNCATION, oval) };
  }
  if (open.type === "dtn")
    refuse(
      `A DtN map needs a circle, or without loss an ellipse, and "${name}" is none. With "open", the mesh is extended to one.`,
    );
  const distances = edges.flat().map((point) => distance(point, center));
  const outer = greatest(distances) + width / 2;
  const layers = Math.ceil(greatest(distances.map((r) => outer - r)) / width);
  const to = (point: Point): Point =>
    center.map((middle, axis) => middle + ((point[axis] - middle) * outer) / distance(point, center));
  try {
    return {
      center,
      radius: outer,
      mesh: extrudeBoundary(mesh, TRUNCATION, { to, layers, boundary: TRUNCATION, region: TRUNCATION }),
    };
  } catch (error) {
    if (!(error instanceof InputError) || error.code !== "folded-cell") throw error;
    return refuse(
      `"${name}" is not star-shaped, so the mesh cannot be extended to a circle. Give it a convex outer boundary.`,
    );
  }
}

/** A user's mesh, which is the geometry: its walls are taken as they are curved in it, and it is only ever subdivided. */
export function meshDomain(
  given: Mesh,
  conditions: ReadonlyMap<string, ScatteringWall | ScatteringOpenBoundary>,
  isLossy: boolean,
): Domain {
  if (given.dimension !== 2) throw new KeyError(["mesh"], "wrong-dimension", "The mesh must be plane.");
  checkMesh(given);
  const { mesh: named, walls, open, openName } = conditionMesh(given, conditions);
  const { mesh: bent, center, radius, oval } = rounded(named, open, openName, isLossy);
  const mesh = splitFlatQuads(bent);
  const materials = [...walls].filter(([, { type }]) => type === "penetrable");
  const isPenetrable = new Set(materials.flatMap(([name]) => [...mesh.region(name)]));
  const points = [...walls.keys()].flatMap((name) => edgesOf(mesh, name).flat());
  const reach = Math.min(
    0.999 * radius,
    Math.max(0.05 * radius, greatest(points.map((point) => distance(point, center)))),
  );
  const widths = materials.map(([name, wall]) => {
    const cells = [...mesh.region(name)];
    const corners = (): Point[] => cells.flatMap((cell) => cornersOf(mesh, cell));
    return shortening(wall, corners) * greatest(cells.map((cell) => widthOf(mesh, cell)));
  });
  const cellSize = greatest([...widths, ...mesh.shapes.map((_, cell) => widthOf(mesh, cell))]);
  let space: Space | undefined;
  const refined = [mesh];
  const halvingsTo = (size: number): number => Math.max(0, Math.ceil(Math.log2(cellSize / size) - 1e-9));
  return {
    center,
    radius,
    reach,
    singularReach: reach,
    ellipse: oval && enclosing(oval, points),
    cellSize,
    walls,
    open,
    warnings: [],
    cost: ({ size }) => costOf(mesh) * 4 ** halvingsTo(size),
    mesh({ size }) {
      const times = halvingsTo(size);
      refined[times] ??= refine(mesh, times);
      return refined[times];
    },
    mediumAt(point) {
      if (distance(point, center) > (reach + radius) / 2 + cellSize) return "fluid";
      space ??= lagrangeSpace(mesh, { order: 8 });
      const cell = space.locate(point)?.cell;
      if (cell === undefined && oval) return scaleAt(oval, point) > 0.999 ? "fluid" : "solid";
      if (cell === undefined) return distance(point, center) > (reach + radius) / 2 ? "fluid" : "solid";
      return isPenetrable.has(cell) ? "penetrable" : "fluid";
    },
  };
}
