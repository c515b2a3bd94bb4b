// Cuts curved cells, and the plane round them, into triangles that WebGL can draw.
import type { Circle, Mesh, Point } from "@anechoic/mesh";
import type { Lattice } from "./messages.ts";

/** The two triangles of each square in a grid of vertices, row by row. */
function gridTriangles(columns: number, rows: number): number[][] {
  return Array.from({ length: columns * rows }, (_, square) => {
    const corner = square + Math.floor(square / columns);
    return [corner, corner + 1, corner + columns + 1, corner + 1, corner + columns + 2, corner + columns + 1];
  });
}

/** A mesh with each side cut into equal parts. A triangle is a quad whose top has shrunk to a point. */
export class CellLattice {
  readonly lattice: Lattice;
  readonly #mesh: Mesh;
  readonly #references: Record<string, Float64Array>;

  constructor(mesh: Mesh, cuts: number) {
    const line = cuts + 1;
    const square = Array.from({ length: line * line }, (_, at) => [(at % line) / cuts, Math.floor(at / line) / cuts]);
    this.#mesh = mesh;
    this.#references = {
      quad: Float64Array.from(square.flat()),
      triangle: Float64Array.from(square.flatMap(([u, v]) => [u * (1 - v), v])),
    };
    const outline = [
      [0, 1],
      [cuts * line, 1],
      [0, line],
      [cuts, line],
    ].flatMap(([start, step]) => Array.from({ length: 2 * cuts }, (_, end) => start + step * Math.ceil(end / 2)));
    const inAllCells = (own: readonly number[]): Uint32Array =>
      new Uint32Array(own.length * mesh.cellCount).map(
        (_, at) => own[at % own.length] + line * line * Math.floor(at / own.length),
      );
    const points = new Float32Array(2 * line * line * mesh.cellCount);
    this.visit((cell, reference, first) => points.set(mesh.place(cell, reference), 2 * first));
    this.lattice = { points, triangles: inAllCells(gridTriangles(cuts, cuts).flat()), edges: inAllCells(outline) };
  }

  /** Gives each cell, its vertices in the unit cell, and the number of the first of them. */
  visit(use: (cell: number, reference: Float64Array, first: number) => void): void {
    this.#mesh.shapes.forEach((shape, cell) => {
      use(cell, this.#references[shape], (cell * this.#references[shape].length) / 2);
    });
  }
}

const RINGS = 72;

/** A polar grid out to a circle, with only those squares that have a corner which is wanted. Its rings widen outward. */
export function polarLattice(
  { center, radius }: Circle,
  spokes: number,
  isWanted: (point: Point) => boolean,
): { lattice: Lattice; points: Point[] } {
  const all = Array.from({ length: (RINGS + 1) * (spokes + 1) }, (_, vertex) => {
    const r = radius * (Math.floor(vertex / (spokes + 1)) / RINGS) ** 2.5;
    const angle = (2 * Math.PI * (vertex % (spokes + 1))) / spokes;
    return [center[0] + r * Math.cos(angle), center[1] + r * Math.sin(angle)];
  });
  const wanted = all.map(isWanted);
  const corners = gridTriangles(spokes, RINGS)
    .filter((square) => square.some((vertex) => wanted[vertex]))
    .flat();
  const kept = [...new Set(corners)].sort((a, b) => a - b);
  const numbers = new Map(kept.map((vertex, number) => [vertex, number]));
  const points = kept.map((vertex) => all[vertex]);
  const triangles = Uint32Array.from(corners, (vertex) => numbers.get(vertex) as number);
  return { lattice: { points: Float32Array.from(points.flat()), triangles, edges: new Uint32Array() }, points };
}
