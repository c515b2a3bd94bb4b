import type { Solution, Wave } from "@anechoic/fem";
import { writeCsv, writeVtu } from "@anechoic/io";
import { type Complex, type ComplexArray, complex, complexArray } from "@anechoic/math";
import { Mesh, type Point } from "@anechoic/mesh";
import { fieldPicture, polarChart } from "@anechoic/plot";
import type { ProblemFileOptions } from "../file/kind.ts";
import type { ScatteringProblem, ScatteringResult } from "./problem.ts";

export function flatten(values: readonly Complex[]): ComplexArray {
  return { re: Float64Array.from(values, ({ re }) => re), im: Float64Array.from(values, ({ im }) => im) };
}

/** Points and their values, as CSV. */
export function probeTable(points: readonly Point[], values: readonly Complex[]): string {
  const coordinates = points[0].map((_, axis) => ["xyz"[axis], points.map((point) => point[axis])]);
  return writeCsv({ ...Object.fromEntries(coordinates), u: flatten(values) });
}

/** The value of a function at one point of a flat list after another. */
export function tabulate(
  points: Float64Array,
  dimension: number,
  valueAt: (point: Point, index: number) => Complex,
): ComplexArray {
  const values = complexArray(points.length / dimension);
  for (let index = 0; index < values.re.length; index++) {
    const { re, im } = valueAt(Array.from(points.subarray(index * dimension, (index + 1) * dimension)), index);
    values.re[index] = re;
    values.im[index] = im;
  }
  return values;
}

/** A sampler of a scattered field, plus the incident wave. */
export function totalSampler(mesh: Mesh, sample: Solution["sample"], incident: Wave | undefined): Solution["sample"] {
  return (cell, reference) => {
    const { re, im } = sample(cell, reference);
    return tabulate(mesh.place(cell, reference), mesh.dimension, (point, index) =>
      complex(re[index], im[index]).add(incident?.at(point) ?? 0),
    );
  };
}

/** The total field beyond the mesh, or NaN where there is none. */
export function totalOutside({ space, exteriors, incident }: Solution): (points: Float64Array) => ComplexArray {
  return (points) =>
    tabulate(points, space.mesh.dimension, (point) => {
      const exterior = exteriors.find((candidate) => candidate.contains(point));
      return exterior ? exterior.at(point).add(incident?.at(point) ?? 0) : complex(Number.NaN, Number.NaN);
    });
}

/** The mesh without a layer, whose cells and vertices were added after all others. */
function physicalMesh({ space: { mesh }, layerCells }: Solution): Mesh {
  if (layerCells.size === 0) return mesh;
  const count = mesh.cellCount - layerCells.size;
  const corners = mesh.corners.subarray(0, mesh.cornerStart[count]);
  const isPhysical = (cell: number): boolean => cell < count;
  return new Mesh({
    dimension: mesh.dimension,
    vertices: mesh.vertices.subarray(
      0,
      mesh.dimension * (1 + corners.reduce((last, vertex) => Math.max(last, vertex))),
    ),
    shapes: mesh.shapes.slice(0, count),
    corners,
    geometry: mesh,
    regions: [...mesh.regions].filter(([, cells]) => cells.every(isPhysical)),
    boundaries: [...mesh.boundaries].filter(([, facets]) => facets.every(({ cell }) => isPhysical(cell))),
  });
}

/** Writes the field as a picture and for ParaView, the far field as a plot, and the outputs as tables. */
export async function saveScattering(
  { wavenumber, output = {}, title }: ScatteringProblem & { readonly title?: string },
  { field, probes, farField, discretization: { order } }: ScatteringResult,
  save: NonNullable<ProblemFileOptions["save"]>,
): Promise<void> {
  const mesh = physicalMesh(field);
  const k = complex(wavenumber);
  const atWavenumber = `k = ${k.im === 0 ? Number(k.re.toPrecision(6)) : k.toString(4)}`;
  const total = totalSampler(mesh, field.sample, field.incident);
  if (probes.length > 0) await save("probes.csv", probeTable(output.probes ?? [], probes));
  if (farField.length > 0) {
    const degrees = (output.farField ?? []).map((angle) => Number(((Number(angle) * 180) / Math.PI).toPrecision(14)));
    await save("far-field.csv", writeCsv({ degrees, F: flatten(farField) }));
  }
  await save("field.vtu", writeVtu(mesh, { order, fields: { scattered: field.sample, total } }));

  const count = Math.max(720, ...field.exteriors.map(({ spectrum }) => 12 * (spectrum?.length ?? 0)));
  const angles = Array.from({ length: count }, (_, index) => (2 * Math.PI * index) / count);
  const series = [{ values: flatten(angles.map((angle) => field.farField(angle))) }];
  await save(
    "far-field.svg",
    polarChart({ angles, series, decibels: true, title: `${title ?? "Far field"}, ${atWavenumber}` }),
  );
  await save(
    "field.png",
    await fieldPicture({
      mesh,
      order,
      sample: total,
      outside: totalOutside(field),
      wavelength: (2 * Math.PI) / k.abs(),
      title: `${title ?? "Total field"}, ${atWavenumber}`,
      label: "Re u, total",
    }),
  );
}
