// Cuts curved cells, and the plane round them, into triangles that WebGL can draw.
import type { Solution } from "@anechoic/fem";
import { type Complex, complex, polar } from "@anechoic/math";
import type { Mesh, Point } from "@anechoic/mesh";
import type { Lattice, Patch, Picture } from "./messages.ts";

/** The two triangles of each square in a grid of vertices, row by row. */
function gridTriangles(columns: number, rows: number, first: number): number[][] {
  return Array.from({ length: columns * rows }, (_, square) => {
    const corner = first + square + Math.floor(square / columns);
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
    this.lattice = { points, triangles: inAllCells(gridTriangles(cuts, cuts, 0).flat()), edges: inAllCells(outline) };
  }

  /** Gives each cell, its vertices in the unit cell, and the number of the first of them. */
  visit(use: (cell: number, reference: Float64Array, first: number) => void): void {
    this.#mesh.shapes.forEach((shape, cell) => {
      use(cell, this.#references[shape], (cell * this.#references[shape].length) / 2);
    });
  }
}

/** The smallest square round a mesh, as its middle and half its width. */
function frameOf({ vertices }: Mesh): { center: Point; radius: number } {
  const ranges = [0, 1].map((axis) => {
    const own = vertices.filter((_, at) => at % 2 === axis).sort();
    return [own[0], own[own.length - 1]];
  });
  return {
    center: ranges.map(([low, high]) => (low + high) / 2),
    radius: Math.max(...ranges.map(([low, high]) => (high - low) / 2)),
  };
}

/** The half-width of the view, and the reach of the drawn field, over the half-width of the mesh. */
const VIEW = 1.7;
const REACH = 6;
const RINGS = 72;

/** The field beyond the mesh, on a polar grid that also dips under its rim. */
function outerPatch(
  field: Solution,
  center: Point,
  radius: number,
  k: number,
  source: (point: Point) => Complex,
): Patch {
  const spokes = Math.min(1200, Math.ceil(160 + 9 * k * radius));
  const isBeyond = (point: Point): boolean => field.exteriors.some((exterior) => exterior.contains(point));
  const radii = Array.from({ length: RINGS + 1 }, (_, ring) => radius * REACH * (ring / RINGS) ** 2.5);
  const points = radii.flatMap((r) =>
    Array.from({ length: spokes + 1 }, (_, spoke) => polar(r, (2 * Math.PI * spoke) / spokes)).map(({ re, im }) => [
      center[0] + re,
      center[1] + im,
    ]),
  );
  const beyond = points.map(isBeyond);
  const squares = gridTriangles(spokes, RINGS, 0).filter((corners) => corners.some((vertex) => beyond[vertex]));
  const values = new Float32Array(4 * points.length);
  for (const vertex of new Set(squares.flat())) {
    const point = points[vertex];
    if (!beyond[vertex] && !field.space.locate(point)) continue;
    const scattered = field.at(point).mul(polar(1, -k * radii[Math.floor(vertex / (spokes + 1))]));
    const { re, im } = source(point);
    values.set([scattered.re, scattered.im, re, im], 4 * vertex);
  }
  return {
    points: Float32Array.from(points.flat()),
    triangles: Uint32Array.from(squares.flat()),
    edges: new Uint32Array(),
    values,
    carrier: k,
  };
}

/** Returns a function that samples any solution on one mesh. A plane wave is left to the shader. */
export function painter(mesh: Mesh, order: number, k: Complex): (field: Solution, angle?: number) => Picture {
  const cells = new CellLattice(mesh, Math.min(2 * order, Math.ceil(Math.sqrt(4e5 / mesh.cellCount))));
  const { center, radius } = frameOf(mesh);
  const { points } = cells.lattice;
  return (field, angle) => {
    const source = (point: Point): Complex => (angle === undefined && field.incident?.at(point)) || complex(0);
    const values = new Float32Array(2 * points.length);
    cells.visit((cell, reference, first) => {
      const { re, im } = field.sample(cell, reference);
      for (let at = 0, vertex = first; at < re.length; at++, vertex++) {
        const own = source([points[2 * vertex], points[2 * vertex + 1]]);
        values.set([re[at], im[at], own.re, own.im], 4 * vertex);
      }
    });
    return {
      patches: [outerPatch(field, center, radius, k.re, source), { ...cells.lattice, values, carrier: 0 }],
      center,
      radius: VIEW * radius,
      plane:
        angle === undefined
          ? undefined
          : [k.re, k.im].flatMap((part) => [part * Math.cos(angle), part * Math.sin(angle)]),
    };
  };
}
