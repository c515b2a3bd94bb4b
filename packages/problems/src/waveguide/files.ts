import { type Column, writeCsv, writeVtu } from "@anechoic/io";
import { fieldPicture } from "@anechoic/plot";
import type { ProblemFileOptions } from "../file/kind.ts";
import { flatten, probeTable } from "../scattering/files.ts";
import type { WaveguideProblem, WaveguideResult } from "./problem.ts";

/** A line for each entry of some matrices. */
export function matrixColumns(
  results: readonly Pick<WaveguideResult, "channels" | "scatteringMatrix">[],
): Record<string, Column> {
  const pairs = results.flatMap(({ channels }) => channels.flatMap((to) => channels.map((from) => ({ to, from }))));
  const entries = results.flatMap(({ scatteringMatrix }) => scatteringMatrix.flat());
  return {
    to_port: pairs.map(({ to }) => to.port),
    to_mode: pairs.map(({ to }) => to.mode),
    from_port: pairs.map(({ from }) => from.port),
    from_mode: pairs.map(({ from }) => from.mode),
    S: flatten(entries),
    power: entries.map((entry) => entry.abs() ** 2),
  };
}

/** Writes the matrix and the probes as tables, and the field of the incident mode for ParaView and as a picture. */
export async function saveWaveguide(
  { output, title = "Total field" }: WaveguideProblem & { readonly title?: string },
  { channels, scatteringMatrix, probes, field }: WaveguideResult,
  save: NonNullable<ProblemFileOptions["save"]>,
): Promise<void> {
  if (!field) return;
  await save("scattering-matrix.csv", writeCsv(matrixColumns([{ channels, scatteringMatrix }])));
  if (probes.length > 0) await save("probes.csv", probeTable(output?.probes ?? [], probes));
  const { mesh, order } = field.space;
  await save("field.vtu", writeVtu(mesh, { order, fields: { total: field.sample } }));
  if (mesh.dimension > 2) return;
  await save("field.png", await fieldPicture({ mesh, order, sample: field.sample, title, label: "Re u, total" }));
}
