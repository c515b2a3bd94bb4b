import { requireCellCount, within } from "../generate/grid.ts";
import type { Facet, Geometry } from "../mesh.ts";
import { type CellShape, referenceCells } from "../reference-cell.ts";

/** Triangles and quads in space, each point of which is the foot of a straight ray. */
export interface Sheet {
  /** The corners of each face, by any numbers that faces share. */
  readonly faces: readonly (readonly number[])[];
  /** The degree of the cells over a face. */
  degree(face: number): number;
  /** The two ends of the rays at some points of a face's unit cell. */
  rays(face: number, reference: Float64Array): { feet: Float64Array; tips: Float64Array };
}

/** The prisms and hexahedra between the ends of a sheet's rays. The third axis of each runs along the rays. */
export class Layers implements Geometry {
  readonly shapes: CellShape[] = [];
  readonly corners: number[] = [];
  /** The coordinates of the vertices that were given, and then of the new ones. */
  readonly vertices: number[];
  readonly #sheet: Sheet;
  readonly #lines: readonly number[];
  readonly #count: number;

  /** Layers meet at `lines`, which are shares of the rays. With `vertices`, the sheet's corners are among them. */
  constructor(sheet: Sheet, lines: readonly number[], vertices?: Float64Array) {
    this.#sheet = sheet;
    this.#lines = lines;
    this.#count = lines.length - 1;
    this.vertices = Array.from(vertices ?? []);
    requireCellCount(sheet.faces.length * this.#count);
    const known = new Map<number, number[]>();
    sheet.faces.forEach((corners, face) => {
      const unit = referenceCells[corners.length === 3 ? "triangle" : "quad"].corners;
      const { feet, tips } = sheet.rays(face, Float64Array.from(unit.flat()));
      const rays = corners.map((corner, local) => {
        const vertexAt = (share: number): number =>
          this.vertices.push(...[0, 1, 2].map((axis) => blend(feet, tips, 3 * local + axis, share))) / 3 - 1;
        const ray =
          known.get(corner) ?? lines.map((share, line) => (line === 0 && vertices ? corner : vertexAt(share)));
        known.set(corner, ray);
        return ray;
      });
      for (let layer = 0; layer < this.#count; layer++) {
        this.shapes.push(corners.length === 3 ? "prism" : "hexahedron");
        this.corners.push(...rays.map((ray) => ray[layer]), ...rays.map((ray) => ray[layer + 1]));
      }
    });
  }

  degree(cell: number): number {
    return this.#sheet.degree(Math.floor(cell / this.#count));
  }

  place(cell: number, reference: Float64Array): Float64Array {
    const onFace = reference.filter((_, entry) => entry % 3 < 2);
    const { feet, tips } = this.#sheet.rays(Math.floor(cell / this.#count), onFace);
    return feet.map((_, entry) =>
      blend(feet, tips, entry, within(this.#lines, cell % this.#count, reference[entry - (entry % 3) + 2])),
    );
  }

  /** The cells over one face. */
  cellsOver(face: number): number[] {
    return Array.from({ length: this.#count }, (_, layer) => face * this.#count + layer);
  }

  /** The facets at the feet of the rays. */
  feet(): Facet[] {
    return this.#sheet.faces.map((_, face) => ({ cell: face * this.#count, side: 0 }));
  }

  /** The facets at their tips. */
  tips(): Facet[] {
    return this.#sheet.faces.map(({ length }, face) => ({ cell: (face + 1) * this.#count - 1, side: length + 1 }));
  }

  /** The facets over one edge of one face. */
  flank(face: number, edge: number): Facet[] {
    return this.cellsOver(face).map((cell) => ({ cell, side: edge + 1 }));
  }
}

function blend(feet: Float64Array, tips: Float64Array, entry: number, share: number): number {
  return share === 1 ? tips[entry] : feet[entry] + share * (tips[entry] - feet[entry]);
}
