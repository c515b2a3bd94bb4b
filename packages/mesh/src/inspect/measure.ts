import { InputError } from "@anechoic/core";
import { suggestName } from "@anechoic/core/internal";
import type { Facet, Mesh } from "../mesh.ts";
import { sideShape, sideToCell } from "../reference-cell.ts";
import { cornerJacobian, type Grid, gridOn, jacobians } from "./jacobian.ts";

/** Gauss points per line that integrate what is smooth but no polynomial, by the dimension of the integral. */
const SMOOTH_ORDER = [1, 32, 20, 12];

function integrate(grid: Grid, placed: Float64Array): number {
  return Math.abs(jacobians(grid, placed).reduce((sum, value, point) => sum + value * grid.weights[point], 0));
}

function measureCell(mesh: Mesh, cell: number): number {
  const shape = mesh.shapes[cell];
  const degree = mesh.degree(cell);
  if (degree === 1 && shape === "triangle") return Math.abs(cornerJacobian(mesh, cell, 0)) / 2;
  if (degree === 1 && shape === "tetrahedron") return Math.abs(cornerJacobian(mesh, cell, 0)) / 6;
  if (degree === 1 && shape === "quad")
    return Math.abs(cornerJacobian(mesh, cell, 0) + cornerJacobian(mesh, cell, 2)) / 2;
  const exact = Math.max(degree + 1, Math.ceil((mesh.dimension * degree) / 2));
  const grid = gridOn(shape, degree === Infinity ? SMOOTH_ORDER[mesh.dimension] : exact, "integral");
  return integrate(grid, mesh.place(cell, grid.points));
}

function measureFacet(mesh: Mesh, { cell, side }: Facet): number {
  const shape = sideShape(mesh.shapes[cell], side);
  if (shape === "point") return 1;
  const degree = mesh.degree(cell);
  const order =
    degree === 1 ? (shape === "quad" ? 8 : 2) : mesh.dimension === 2 ? SMOOTH_ORDER[1] : Math.min(20, 8 + 2 * degree);
  const grid = gridOn(shape, order, "integral");
  return integrate(grid, mesh.place(cell, sideToCell(mesh.shapes[cell], side, grid.points, grid.count)));
}

/** Kahan's compensated sum. */
function total(count: number, term: (index: number) => number): number {
  let sum = 0;
  let lost = 0;
  for (let index = 0; index < count; index++) {
    const added = term(index) - lost;
    const next = sum + added;
    lost = next - sum - added;
    sum = next;
  }
  return sum;
}

/**
 * The length, area or volume of a mesh, or of one of its regions or boundaries. A name that both a region and a
 * boundary have means the region: `{ boundary: name }` means the boundary.
 */
export function measure(mesh: Mesh, part?: string | { region: string } | { boundary: string }): number {
  if (part === undefined) return total(mesh.cellCount, (cell) => measureCell(mesh, cell));
  if (typeof part === "string") {
    if (mesh.regions.has(part)) return measure(mesh, { region: part });
    if (mesh.boundaries.has(part)) return measure(mesh, { boundary: part });
    const choices = suggestName(part, new Set([...mesh.regions.keys(), ...mesh.boundaries.keys()]));
    throw new InputError("unknown-group", `The mesh has no region or boundary "${part}". ${choices}`);
  }
  if ("region" in part) {
    const cells = mesh.region(part.region);
    return total(cells.length, (index) => measureCell(mesh, cells[index]));
  }
  const facets = mesh.boundary(part.boundary);
  return total(facets.length, (index) => measureFacet(mesh, facets[index]));
}
