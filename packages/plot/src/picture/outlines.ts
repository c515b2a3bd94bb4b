import { InputError } from "@anechoic/core";
import { type Facet, type Mesh, referenceCells } from "@anechoic/mesh";
import { sideToCell } from "@anechoic/mesh/internal";
import { extent } from "../ticks.ts";
import { subdivision } from "./cells.ts";
import type { View } from "./viewport.ts";

/** Steps along a curved side. */
const STEPS = 24;

/** The lines of a plane mesh that pictures draw, each as x and y of one point after another. */
export class Outlines {
  /** The closed curves of the rim, each with the mesh on its left. */
  readonly loops: Float64Array[];
  readonly #mesh: Mesh;
  readonly #sides = new Map<string, Float64Array>();

  constructor(mesh: Mesh) {
    if (mesh.dimension !== 2) {
      const remedy = "Draw a slice of it with slicePicture, or write a VTU file.";
      throw new InputError(
        "bad-value",
        `A picture needs a plane mesh, not one of dimension ${mesh.dimension}. ${remedy}`,
      );
    }
    this.#mesh = mesh;
    this.loops = this.#chainRim();
  }

  /** The curve of a facet. */
  of({ cell, side }: Facet): Float64Array {
    const shape = this.#mesh.shapes[cell];
    const steps = this.#mesh.degree(cell) > 1 ? STEPS : 1;
    const key = `${shape} ${side} ${steps}`;
    const along = (): Float64Array => Float64Array.from({ length: steps + 1 }, (_, step) => step / steps);
    const reference = this.#sides.get(key) ?? sideToCell(shape, side, along(), steps + 1);
    this.#sides.set(key, reference);
    return this.#mesh.place(cell, reference);
  }

  /** Every side between two cells, once. */
  *innerFacets(): Generator<Facet> {
    const mesh = this.#mesh;
    for (let cell = 0; cell < mesh.cellCount; cell++) {
      for (let side = 0; side < referenceCells[mesh.shapes[cell]].sides.length; side++) {
        if ((mesh.across({ cell, side })?.cell ?? -1) > cell) yield { cell, side };
      }
    }
  }

  /** The sides between cells that part two regions or are in a named boundary. */
  interfaces(): Facet[] {
    const mesh = this.#mesh;
    const named = [...mesh.boundaries.values()].flat().filter((facet) => mesh.across(facet));
    if (mesh.regions.size === 0) return named;
    const regions = smallestRegions(mesh);
    for (const facet of this.innerFacets()) {
      if (regions[facet.cell] !== regions[(mesh.across(facet) as Facet).cell]) named.push(facet);
    }
    return named;
  }

  /** The loops round holes. */
  holes(): Float64Array[] {
    return this.loops.filter((loop) => signedArea(loop) < 0);
  }

  /** A view of the whole mesh, with a margin as a share of its size. By default a rectangle has none, and others little. */
  view(margin?: number): View {
    const [x, y] = [0, 1].map((axis) => extent(this.loops.map((loop) => loop.filter((_, at) => at % 2 === axis))));
    const [width, height] = [x[1] - x[0], y[1] - y[0]];
    const isRectangle = this.loops.some((loop) => signedArea(loop) > (1 - 1e-6) * width * height);
    const gap = (margin ?? (isRectangle ? 0 : 0.03)) * Math.sqrt(width * height);
    return { x: [x[0] - gap, x[1] + gap], y: [y[0] - gap, y[1] + gap] };
  }

  #chainRim(): Float64Array[] {
    const mesh = this.#mesh;
    const leaving = new Map<number, { end: number; path: Float64Array }[]>();
    for (const facet of mesh.rim()) {
      const isForward = this.#isAnticlockwise(facet.cell);
      const [start, end] = isForward ? mesh.cornersOfFacet(facet) : mesh.cornersOfFacet(facet).reverse();
      const curve = this.of(facet);
      const path = isForward ? curve : curve.map((_, at) => curve[curve.length - 2 - at + 2 * (at % 2)]);
      leaving.set(start, [...(leaving.get(start) ?? []), { end, path }]);
    }
    const loops: Float64Array[] = [];
    for (const pieces of leaving.values()) {
      while (pieces.length > 0) {
        const points = [...pieces[pieces.length - 1].path.subarray(0, 2)];
        for (let piece = pieces.pop(); piece; piece = leaving.get(piece.end)?.pop())
          points.push(...piece.path.subarray(2));
        loops.push(Float64Array.from(points));
      }
    }
    return loops;
  }

  #isAnticlockwise(cell: number): boolean {
    const { reference, triangles } = subdivision(this.#mesh.shapes[cell], 4);
    const points = this.#mesh.place(cell, reference);
    let area = 0;
    for (let at = 0; at < triangles.length; at += 3) {
      area += signedArea(
        [...triangles.subarray(at, at + 3)].flatMap((point) => [points[2 * point], points[2 * point + 1]]),
      );
    }
    return area > 0;
  }
}

/** For each cell, the index of the smallest region that has it, or −1. */
export function smallestRegions(mesh: Mesh): Int32Array {
  const regions = [...mesh.regions.values()];
  const smallest = new Int32Array(mesh.cellCount).fill(-1);
  regions.forEach((cells, region) => {
    for (const cell of cells)
      if (smallest[cell] < 0 || cells.length < regions[smallest[cell]].length) smallest[cell] = region;
  });
  return smallest;
}

function signedArea(path: ArrayLike<number>): number {
  let twice = 0;
  for (let at = 2; at + 3 < path.length; at += 2) {
    twice += (path[at] - path[0]) * (path[at + 3] - path[1]) - (path[at + 1] - path[1]) * (path[at + 2] - path[0]);
  }
  return twice / 2;
}
