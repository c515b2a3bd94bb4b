// The limit on the size of a time-harmonic problem. It is set on a forecast, so that a refusal needs no mesh.
import { NumericalError } from "@anechoic/core";
import type { SolverOptions } from "@anechoic/fem";
import type { Mesh } from "@anechoic/mesh";
import { TRIANGLE_DENSITY } from "@anechoic/mesh/internal";
import { TRUNCATION } from "./domain.ts";
import type { Level } from "./level.ts";
import type { ScatteringOpenBoundary } from "./open-boundary.ts";

/** The most numbers that the cells' matrices may hold: 4 GB of them, or 64 GB if the user brings a solver. */
const mostEntries = ({ solver }: SolverOptions): number => (solver ? 8e9 : 5e8);

/** How far a mesh may pass the limit that its forecast met, by the cells at corners, in gaps and in layers. */
const HEADROOM = 1.5;

/** The size of a cell's matrix, over that of a quad or a hexahedron. */
const SHARES: Record<string, number> = { triangle: 1 / 3.5, prism: 1 / 3.5, tetrahedron: 1 / 20 };

/** The quads or hexahedra that a mesh costs as much as. All costs are counted in these. */
export const costOf = ({ shapes }: Mesh): number => shapes.reduce((sum, shape) => sum + (SHARES[shape] ?? 1), 0);

/** The cost of the triangles of a size that fill an area. */
export const costOfArea = (area: number, size: number): number =>
  (SHARES.triangle * TRIANGLE_DENSITY * area) / size / size;

function requireEntries(cost: number, dimension: number, order: number, room: number, options: SolverOptions): void {
  if (cost * (order + 1) ** (2 * dimension) <= room) return;
  const unknowns = Math.min(cost * order ** dimension, 1e15).toExponential(0);
  const remedy = `Lower the wavenumber or the accuracy${options.solver ? "" : ", or solve with PETSc (--solver petsc)"}.`;
  throw new NumericalError(
    "too-large",
    `${unknowns} unknowns or more, of order ${order}, would not fit in memory. ${remedy}`,
  );
}

/** Refuses a level before it is meshed, if cells of a cost, and some other numbers, would not fit. */
export function requireRoomFor(
  cost: number,
  dimension: number,
  { order }: Level,
  options: SolverOptions,
  others = 0,
): void {
  requireEntries(cost, dimension, order, mostEntries(options) - others, options);
}

/** The cells across a layer, if the user has stated them. */
export const statedDepth = (open?: ScatteringOpenBoundary): number => (open?.type === "pml" ? (open.cells ?? 0) : 0);

/** Refuses a mesh that has far more cells than were forecast. With `open`, the layer that it states is counted too. */
export function requireFit(mesh: Mesh, { order }: Level, options: SolverOptions, open?: ScatteringOpenBoundary): void {
  const layer = statedDepth(open) && statedDepth(open) * mesh.boundary(TRUNCATION).length;
  requireEntries(costOf(mesh) + layer, mesh.dimension, order, HEADROOM * mostEntries(options), options);
}
