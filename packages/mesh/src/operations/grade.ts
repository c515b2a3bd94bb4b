import { InputError, requireInteger } from "@anechoic/core";
import { PointIndex } from "../curves/nearby.ts";
import { between, distance, requirePoint } from "../curves/plane.ts";
import { requirePlane } from "../inspect/plane-mesh.ts";
import { formatPoint, type Mesh, type Point } from "../mesh.ts";
import { type CellShape, referenceCells } from "../reference-cell.ts";
import { type Pattern, pattern, subdivide } from "./subdivide.ts";

/** Geometric grading toward a point, for solutions that are singular there (Babuška and Guo, 1988). */
export interface Grading {
  /** How many rings of cells to add. Rings too small for the coordinates to resolve, about 1e-13, are left out. */
  readonly layers: number;
  /** The size of each ring over the one outside it: 0.25 by default. */
  readonly ratio?: number;
}

/** Cuts rings round one corner: a trapezium each from a triangle, and two from a quad. */
function rings(shape: CellShape, apex: number, layers: number, ratio: number): Pattern {
  const { corners } = referenceCells[shape];
  const count = corners.length;
  const rim = corners.slice(1).map((_, k) => (apex + 1 + k) % count);
  const extra: Point[] = [];
  const onSide: number[][] = corners.map(() => []);
  const children: number[][] = [];
  let outer = rim;
  for (let layer = 1; layer <= layers; layer++) {
    const inner = rim.map((corner) => count - 1 + extra.push(between(corners[apex], corners[corner], ratio ** layer)));
    for (let k = 1; k < rim.length; k++) children.push([inner[k - 1], outer[k - 1], outer[k], inner[k]]);
    onSide[apex].unshift(inner[0]);
    onSide[(apex + count - 1) % count].push(inner[rim.length - 1]);
    outer = inner;
  }
  return pattern(shape, extra, onSide, [...children, [apex, ...outer]]);
}

/** The cells at each of some vertices. */
function cellsAt(mesh: Mesh, vertices: Iterable<number>): Map<number, number[]> {
  const found = new Map([...vertices].map((vertex): [number, number[]] => [vertex, []]));
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    for (let entry = mesh.cornerStart[cell]; entry < mesh.cornerStart[cell + 1]; entry++)
      found.get(mesh.corners[entry])?.push(cell);
  }
  return found;
}

/** The distances from a vertex to the other corners of its cells. */
function spokesOf(mesh: Mesh, vertex: number, cells: readonly number[]): number[] {
  const others = cells.flatMap((cell) => [...mesh.cornersOf(cell)]).filter((other) => other !== vertex);
  return others.map((other) => distance(mesh.vertex(vertex), mesh.vertex(other)));
}

/** The vertices at some points, which may be off by a little of the cells there. */
function findVertices(mesh: Mesh, points: readonly Point[]): Set<number> {
  const used = [...new Set(mesh.corners)];
  const nearby = new PointIndex(used.map((vertex) => mesh.vertex(vertex)));
  const nearest = points.map((point) => used[nearby.nearest(requirePoint("A point to grade toward", point)) ?? 0]);
  const cells = cellsAt(mesh, nearest);
  nearest.forEach((vertex, k) => {
    if (distance(points[k], mesh.vertex(vertex)) < 0.05 * Math.max(...spokesOf(mesh, vertex, cells.get(vertex) ?? [])))
      return;
    throw new InputError(
      "not-a-vertex",
      `A mesh is graded toward vertices, and has none at ${formatPoint(points[k])}. The nearest is at ${formatPoint(mesh.vertex(vertex))}.`,
    );
  });
  return new Set(nearest);
}

/** How many layers fit at a vertex before the smallest is lost in the rounding of its coordinates. */
function roomAt(mesh: Mesh, vertex: number, cells: readonly number[], ratio: number): number {
  const spokes = spokesOf(mesh, vertex, cells);
  const smallest = 256 * Number.EPSILON * Math.max(...mesh.vertex(vertex).map(Math.abs), ...spokes);
  return Math.max(0, Math.floor(Math.log(smallest / Math.min(...spokes)) / Math.log(ratio)));
}

/**
 * Cuts the cells at some vertices of a plane mesh into rings that shrink geometrically. The rings are quads, and
 * the mesh stays conforming. Names and the true geometry are kept.
 */
export function gradeToward(mesh: Mesh, points: readonly Point[], { layers, ratio = 0.25 }: Grading): Mesh {
  requirePlane("Grading", mesh);
  requireInteger("The number of layers", layers, 0, 1000);
  if (!(ratio > 0 && ratio < 1))
    throw new InputError("bad-value", `The grading ratio must be between 0 and 1, but is ${ratio}.`);
  if (points.length === 0) return mesh;
  const waiting = findVertices(mesh, points);
  let graded = mesh;
  // Vertices keep their numbers. One that shares a cell with another waits for the next pass.
  while (waiting.size > 0 && layers > 0) {
    const patterns: (Pattern | undefined)[] = new Array(graded.cellCount);
    for (const [vertex, cells] of cellsAt(graded, waiting)) {
      if (cells.some((cell) => patterns[cell])) continue;
      const count = Math.min(layers, roomAt(graded, vertex, cells, ratio));
      for (const cell of cells)
        patterns[cell] = rings(graded.shapes[cell], graded.cornersOf(cell).indexOf(vertex), count, ratio);
      waiting.delete(vertex);
    }
    graded = subdivide(graded, patterns);
  }
  return graded;
}
