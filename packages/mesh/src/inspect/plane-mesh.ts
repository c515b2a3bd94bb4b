import { InputError } from "@anechoic/core";
import type { Facet, Mesh, Point } from "../mesh.ts";
import { sideToCell } from "../reference-cell.ts";

/** Throws an {@link InputError} that names `what` unless the mesh is plane. */
export function requirePlane(what: string, mesh: Mesh): void {
  if (mesh.dimension === 2) return;
  throw new InputError(
    "bad-dimension",
    `${what} needs a mesh of dimension 2, but this one has dimension ${mesh.dimension}.`,
  );
}

/** The points at some shares of the way along a facet of a plane mesh. */
export function alongFacet(mesh: Mesh, { cell, side }: Facet, shares: Float64Array): Point[] {
  const placed = mesh.place(cell, sideToCell(mesh.shapes[cell], side, shares, shares.length));
  return Array.from(shares, (_, k) => [placed[2 * k], placed[2 * k + 1]]);
}
