import { type Facet, Mesh, type Point } from "../mesh.ts";
import { sideToCell } from "../reference-cell.ts";
import { Layers } from "./layers.ts";
import { mapPoints } from "./points.ts";

/** Layers of cells on some facets of a mesh in space. */
export class SurfaceLayers {
  readonly #mesh: Mesh;
  readonly #facets: readonly Facet[];
  readonly #layers: Layers;

  constructor(mesh: Mesh, facets: readonly Facet[], lines: readonly number[], to: (point: Point) => Point) {
    this.#mesh = mesh;
    this.#facets = facets;
    const rays = (face: number, reference: Float64Array): { feet: Float64Array; tips: Float64Array } => {
      const { cell, side } = facets[face];
      const feet = mesh.place(cell, sideToCell(mesh.shapes[cell], side, reference, reference.length / 2));
      return { feet, tips: mapPoints(feet, to) };
    };
    const faces = facets.map((facet) => mesh.cornersOfFacet(facet));
    this.#layers = new Layers({ faces, degree: () => Infinity, rays }, lines, mesh.vertices);
  }

  /** The facets on the far side. */
  tips(): Facet[] {
    return this.#renumbered(this.#layers.tips());
  }

  /** For each edge at which the facets end, its vertices and the facets over it. */
  flanks(): { vertices: number[]; facets: Facet[] }[] {
    const ends = new Map<string, { vertices: number[]; facets: Facet[] }>();
    this.#facets.forEach((facet, face) => {
      this.#mesh.cornersOfFacet(facet).forEach((vertex, edge, corners) => {
        const vertices = [vertex, corners[(edge + 1) % corners.length]].sort((a, b) => a - b);
        if (ends.delete(vertices.join())) return;
        ends.set(vertices.join(), { vertices, facets: this.#renumbered(this.#layers.flank(face, edge)) });
      });
    });
    return [...ends.values()];
  }

  /** The old cells, and then the new ones facet by facet. */
  joined(regions: Map<string, number[]>, boundaries: Map<string, Facet[]>): Mesh {
    const [mesh, layers] = [this.#mesh, this.#layers];
    const old = mesh.cellCount;
    return new Mesh({
      dimension: 3,
      vertices: Float64Array.from(layers.vertices),
      shapes: mesh.shapes.concat(layers.shapes),
      corners: Int32Array.from([...mesh.corners, ...layers.corners]),
      regions,
      boundaries,
      geometry: {
        degree: (cell) => (cell < old ? mesh.degree(cell) : Infinity),
        place: (cell, reference) => (cell < old ? mesh.place(cell, reference) : layers.place(cell - old, reference)),
      },
    });
  }

  #renumbered(facets: readonly Facet[]): Facet[] {
    return facets.map(({ cell, side }) => ({ cell: this.#mesh.cellCount + cell, side }));
  }
}
