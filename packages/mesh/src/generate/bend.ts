import type { Bulge } from "../curves/bulge.ts";
import { addSeries } from "../curves/chebyshev.ts";
import type { Geometry, Mesh } from "../mesh.ts";
import { type CellShape, cornerWeights } from "../reference-cell.ts";

/** For each cell that has one, the bulges of its sides, each in the direction of its side. */
export type Bulges = Map<number, (Bulge | undefined)[]>;

/** Records the bulge of one side. */
export function setBulge(bulges: Bulges, cell: number, side: number, bulge: Bulge): void {
  const sides = bulges.get(cell) ?? [];
  sides[side] = bulge;
  bulges.set(cell, sides);
}

/**
 * Adds the bulges of a cell's sides to placed points. A triangle takes λ₁λ₂ g(λ₂ − λ₁) (Szabó and Babuška, 1991) and
 * a quad the linear blend of Gordon and Hall (1973). Both are analytic in the closed cell, and their derivatives of
 * order m scale as hᵐ, which optimal convergence needs.
 */
export function addBulges(
  shape: CellShape,
  sides: readonly (Bulge | undefined)[],
  reference: Float64Array,
  placed: Float64Array,
): void {
  sides.forEach((bulge, side) => {
    if (!bulge) return;
    for (let offset = 0; offset < reference.length; offset += 2) {
      const u = reference[offset];
      const v = reference[offset + 1];
      if (shape === "triangle") {
        const from = side === 0 ? 1 - u - v : side === 1 ? u : v;
        const to = side === 0 ? u : side === 1 ? v : 1 - u - v;
        addSeries(bulge, to - from, from * to, placed, offset);
      } else {
        const along = side === 0 ? u : side === 1 ? v : side === 2 ? 1 - u : 1 - v;
        const nearness = side === 0 ? 1 - v : side === 1 ? u : side === 2 ? v : 1 - u;
        addSeries(bulge, 2 * along - 1, nearness * along * (1 - along), placed, offset);
      }
    }
  });
}

/** Adds to placed points the interpolant, of order 1, of vectors at a plane cell's vertices. */
export function addCornerField(
  shape: CellShape,
  corners: Int32Array,
  field: Float64Array,
  reference: Float64Array,
  placed: Float64Array,
): void {
  const weights = new Float64Array(4);
  const x = field[2 * corners[0]];
  const y = field[2 * corners[0] + 1];
  for (let offset = 0; offset < reference.length; offset += 2) {
    cornerWeights(shape, reference, offset, weights);
    // Differences are summed first, so that a small cell far from the origin is rounded once.
    for (let corner = 1; corner < corners.length; corner++) {
      placed[offset] += weights[corner] * (field[2 * corners[corner]] - x);
      placed[offset + 1] += weights[corner] * (field[2 * corners[corner] + 1] - y);
    }
    placed[offset] += x;
    placed[offset + 1] += y;
  }
}

/** The geometry of straight triangles, some of whose sides bulge. */
export function bentTriangles({ vertices, corners }: Pick<Mesh, "vertices" | "corners">, bulges: Bulges): Geometry {
  return {
    degree: (cell) => (bulges.has(cell) ? Infinity : 1),
    place(cell, reference) {
      const placed = new Float64Array(reference.length);
      addBulges("triangle", bulges.get(cell) ?? [], reference, placed);
      addCornerField("triangle", corners.subarray(3 * cell, 3 * cell + 3), vertices, reference, placed);
      return placed;
    },
  };
}
