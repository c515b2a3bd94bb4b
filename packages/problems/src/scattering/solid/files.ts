import { InputError } from "@anechoic/core";
import type { Solution } from "@anechoic/fem";
import { writeCsv, writeVtu } from "@anechoic/io";
import { type Complex, complex } from "@anechoic/math";
import { along, dot, minus } from "@anechoic/math/internal";
import type { Mesh, Point } from "@anechoic/mesh";
import { polarChart, type SliceField, slicePicture } from "@anechoic/plot";
import type { ProblemFileOptions } from "../../file/kind.ts";
import { flatten, probeTable, tabulate, totalOutside, totalSampler } from "../files.ts";
import { ClusterField } from "./cluster-field.ts";
import { nestMesh } from "./nest-domain.ts";
import type { SolidField, SolidProblem, SolidResult } from "./problem.ts";
import { RevolvedField } from "./revolved-field.ts";

const AXES: readonly Point[] = [0, 1, 2].map((axis) => [0, 0, 0].with(axis, 1));

/** The centre and the half-widths of the box round some obstacles, or else round a mesh. */
function boundsOf({ obstacles = [] }: SolidProblem, mesh: Mesh): { center: Point; halves: Point } {
  const ends = AXES.map((_, axis) => {
    const heights = obstacles.flatMap(({ shape }) => {
      const radius = 1.4 * (shape.type === "sphere" ? shape.radius : Math.max(...shape.semiAxes));
      return [-radius, radius].map((step) => (shape.center?.[axis] ?? 0) + step);
    });
    const all = heights.length > 0 ? heights : [...mesh.vertices.filter((_, entry) => entry % 3 === axis)];
    return [all.reduce((a, b) => Math.min(a, b)), all.reduce((a, b) => Math.max(a, b))];
  });
  return { center: ends.map(([low, high]) => (low + high) / 2), halves: ends.map(([low, high]) => (high - low) / 2) };
}

/** The total field, or NaN where there is none: in an obstacle, and at a source. */
function totalOrGap(field: SolidField, point: Point): Complex {
  try {
    return field.totalAt(point);
  } catch (error) {
    if (error instanceof InputError && ["outside-mesh", "at-source"].includes(error.code))
      return complex(Number.NaN, Number.NaN);
    throw error;
  }
}

/** The total field as a slice takes it. */
function totalOn(field: SolidField, order: number): Pick<SliceField, "cells" | "outside"> {
  if (field instanceof RevolvedField || field instanceof ClusterField)
    return { outside: (points) => tabulate(points, 3, (point) => totalOrGap(field, point)) };
  const solution = field as Solution;
  const { mesh } = solution.space;
  return {
    cells: { mesh, order, sample: totalSampler(mesh, solution.sample, field.incident) },
    outside: totalOutside(solution),
  };
}

/** The order at which a field that has no solid cells of its own is sampled. A wavelength then takes two cells. */
const SAMPLED_ORDER = 4;

/** The field on solid cells. */
function piecesOf(
  field: SolidField,
  order: number,
  k: Complex,
): { mesh: Mesh; order: number; sample: Solution["sample"] }[] {
  if (field instanceof RevolvedField) return [{ ...field.halfTurn(), order }];
  if (!(field instanceof ClusterField))
    return [{ mesh: (field as Solution).space.mesh, sample: (field as Solution).sample, order }];
  return field.members.map(({ response: { onion } }) => {
    const { nest, radius } = onion;
    const surfaces = [...nest, { ...nest[0], name: "fluid", along: radius, across: radius, shortening: 1 }];
    const mesh = nestMesh(surfaces, nest[0].wall.type === "penetrable", { size: Math.PI / k.re, fineness: 1 });
    const sample: Solution["sample"] = (cell, reference) =>
      tabulate(mesh.place(cell, reference), 3, (point) => field.at(point));
    return { mesh, sample, order: SAMPLED_ORDER };
  });
}

/** Writes the field for ParaView, the outputs as tables, and a slice and a far-field plot in the plane nearest the wave. */
export async function saveSolid(
  problem: SolidProblem & { readonly title?: string },
  { field, probes, farField, discretization: { order } }: SolidResult,
  save: NonNullable<ProblemFileOptions["save"]>,
): Promise<void> {
  const { wavenumber, incident, output = {}, title } = problem;
  const k = complex(wavenumber);
  if (probes.length > 0) await save("probes.csv", probeTable(output.probes ?? [], probes));
  if (farField.length > 0) {
    const [x, y, z] = AXES.map((axis) => (output.farField ?? []).map((direction) => dot(direction as Point, axis)));
    await save("far-field.csv", writeCsv({ x, y, z, F: flatten(farField) }));
  }
  const pieces = piecesOf(field, order, k);
  for (const [index, { mesh, sample, ...own }] of pieces.entries()) {
    const fields = { scattered: sample, total: totalSampler(mesh, sample, field.incident) };
    await save(pieces.length > 1 ? `field-${index + 1}.vtu` : "field.vtu", writeVtu(mesh, { ...own, fields }));
  }

  const { center, halves } = boundsOf(problem, pieces[0].mesh);
  const given = incident && "type" in incident ? incident : undefined;
  const bearing = given?.type === "point" ? minus(given.position, center) : (given?.direction ?? AXES[0]);
  // The slice is across the axis in which the obstacles are thinnest and the wave has least part.
  const scores = halves.map((half, axis) => half * (2 + Math.abs(bearing[axis]) / Math.hypot(...bearing)));
  const normal = scores.lastIndexOf(Math.min(...scores));
  const [first, second] = [0, 1, 2].filter((axis) => axis !== normal);
  const atWavenumber = `k = ${k.im === 0 ? Number(k.re.toPrecision(6)) : k.toString(4)}`;
  const count = Math.max(720, Math.ceil(12 * k.abs() * Math.hypot(...halves)));
  const angles = Array.from({ length: count }, (_, index) => (2 * Math.PI * index) / count);
  const values = angles.map((angle) =>
    field.farField(
      along(
        AXES[first].map((x) => x * Math.cos(angle)),
        AXES[second],
        Math.sin(angle),
      ),
    ),
  );
  const heading = `${title ?? "Far field"}, ${atWavenumber}, from ${"xyz"[first]} toward ${"xyz"[second]}`;
  await save(
    "far-field.svg",
    polarChart({ angles, series: [{ values: flatten(values) }], decibels: true, title: heading }),
  );
  const margin = 0.7 * Math.max(halves[first], halves[second]);
  const [x, y] = [first, second].map(
    (axis) => [center[axis] - halves[axis] - margin, center[axis] + halves[axis] + margin] as const,
  );
  const picture = await slicePicture({
    ...totalOn(field, order),
    plane: { across: (["x", "y", "z"] as const)[normal], at: center[normal] },
    view: { x, y },
    wavelength: (2 * Math.PI) / k.abs(),
    title: `${title ?? "Total field"}, ${atWavenumber}, ${"xyz"[normal]} = ${Number(center[normal].toFixed(9))}`,
    label: "Re u, total",
  });
  await save("field.png", picture);
}
