import { InputError } from "@anechoic/core";
import { Trace } from "@anechoic/fem";
import { SparseMatrix } from "@anechoic/linalg";
import { type Facet, type Point, referenceCells } from "@anechoic/mesh";
import type { SurfacePoint } from "../retarded/sum.ts";

/** A quadrature rule on a closed surface of a mesh, with one entry for a point that several facets share. */
export interface SurfaceRule {
  /** The width is the root of the area of a point's largest facet. */
  readonly points: readonly (SurfacePoint & { readonly weight: number; readonly width: number })[];
  /** From the unknowns to u at the points. */
  readonly value: SparseMatrix;
  /** From the unknowns to ∂u/∂n there, times the weights. */
  readonly flux: SparseMatrix;
}

/** Smaller weights of a shape function, or of its slope beside the largest, are rounding. */
const NEGLIGIBLE = 1e-12;

/** So many layers of cells on a boundary, and the facets behind them, as the cells that those enclose see them. */
export function layerOn(
  { space: { mesh }, name, facets }: Trace,
  layers: number,
): { cells: number[]; surface: Facet[] } {
  const sidesOf = (cell: number): Facet[] => referenceCells[mesh.shapes[cell]].sides.map((_, side) => ({ cell, side }));
  let vertices = new Set(facets.flatMap((facet) => mesh.cornersOfFacet(facet)));
  let cells: number[] = [];
  for (let layer = 0; layer < layers; layer++) {
    cells = [...mesh.shapes.keys()].filter((cell) => mesh.cornersOf(cell).some((vertex) => vertices.has(vertex)));
    vertices = new Set(cells.flatMap((cell) => [...mesh.cornersOf(cell)]));
  }
  const [between, own] = [new Set(cells), new Set(facets.map(({ cell, side }) => `${cell} ${side}`))];
  const surface = cells.flatMap(sidesOf).flatMap((facet) => {
    const other = mesh.across(facet);
    if (other) return between.has(other.cell) ? [] : other;
    if (own.has(`${facet.cell} ${facet.side}`)) return [];
    throw new InputError(
      "not-closed",
      `Kirchhoff's condition on "${name}" must enclose the mesh, with no wall in its ${layers} outermost layers of ` +
        `cells, but ${mesh.describeCell(facet.cell)} has another side. Give it all outer sides, or add cells.`,
    );
  });
  if (surface.length > 0) return { cells, surface };
  throw new InputError("too-near", `The mesh has no cells behind the ${layers} layers on "${name}". Add cells.`);
}

class Rows {
  readonly rowIndex: number[] = [];
  readonly columnIndex: number[] = [];
  readonly re: number[] = [];

  add(row: number, columns: Int32Array, values: Float64Array): void {
    const least = NEGLIGIBLE * values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    values.forEach((value, at) => {
      if (Math.abs(value) <= least) return;
      this.rowIndex.push(row);
      this.columnIndex.push(columns[at]);
      this.re.push(value);
    });
  }
}

/** A Gauss rule on a trace, or else the elements' own. Where cells lie on both sides, the flux is the mean of theirs. */
export function surfaceRule(trace: Trace, gaussPoints?: number): SurfaceRule {
  const { space, name, facets } = trace;
  const beyond = facets.flatMap((facet) => space.mesh.across(facet) ?? []);
  const views = beyond.length > 0 ? [trace, new Trace(space, name, beyond)] : [trace];
  const grain = 1e-7 * Math.sqrt(trace.quadrature()[0].weights[0]);
  const numbers = new Map<string, number>();
  const points: { point: Point; area: number[]; weight: number; width: number }[] = [];
  const [value, flux] = [new Rows(), new Rows()];
  for (const view of views) {
    for (const rule of view.quadrature(gaussPoints)) {
      const width = Math.sqrt(rule.weights.reduce((sum, weight) => sum + weight));
      for (let index = 0; index < rule.count; index++) {
        const [point, weight] = [rule.point(index), rule.weights[index] / views.length];
        const area = rule.normal(index).map((part) => (view === trace ? weight : -weight) * part);
        const reference = rule.reference.slice(3 * index, 3 * index + 3);
        const probe = space.probeAt({ cell: rule.facet.cell, reference });
        const key = point.map((x) => Math.round(x / grain)).join();
        const row = numbers.get(key) ?? points.push({ point, area: [0, 0, 0], weight: 0, width }) - 1;
        if (!numbers.has(key)) value.add(row, probe.unknowns, probe.value);
        numbers.set(key, row);
        points[row].weight += weight;
        points[row].width = Math.max(points[row].width, width);
        points[row].area = points[row].area.map((sum, axis) => sum + area[axis]);
        const [x, y, z] = probe.gradient;
        const slopes = x.map((_, node) => area[0] * x[node] + area[1] * y[node] + area[2] * z[node]);
        flux.add(row, probe.unknowns, slopes);
      }
    }
  }
  const shape = { rows: points.length, columns: space.size };
  return {
    points,
    value: SparseMatrix.fromTriplets({ ...shape, ...value }),
    flux: SparseMatrix.fromTriplets({ ...shape, ...flux }),
  };
}

/** Whether a point is outside a closed surface, by the solid angle that it subtends. */
export function isOutside(surface: readonly SurfacePoint[], from: Point): boolean {
  const angle = surface.reduce((sum, { point, area }) => {
    const offset = point.map((x, axis) => x - from[axis]);
    return sum + offset.reduce((dot, x, axis) => dot + x * area[axis], 0) / Math.hypot(...offset) ** 3;
  }, 0);
  return Math.abs(angle) < 2 * Math.PI;
}
