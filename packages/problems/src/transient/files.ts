import type { TaskOptions } from "@anechoic/core";
import type { Field } from "@anechoic/fem";
import { writeCsv, writePvd, writeVtu } from "@anechoic/io";
import { formatPoint } from "@anechoic/mesh";
import { animation, lineChart } from "@anechoic/plot";
import type { ProblemFileOptions } from "../file/kind.ts";
import type { TimeSeries, TransientProblem, TransientResult } from "./problem.ts";

type Save = NonNullable<ProblemFileOptions["save"]>;
type Titled = TransientProblem & { readonly title?: string };

/** The most probes that a chart shows. */
const CHARTED = 8;

const samplerOf =
  ({ space, values }: Field) =>
  (cell: number, reference: Float64Array): Float64Array =>
    space.sample(values.re, cell, reference);

function tableOf({ times, series }: TimeSeries, labels: readonly string[]): string {
  return writeCsv({ t: times, ...Object.fromEntries(labels.map((label, index) => [label, series[index]])) });
}

async function saveHistories(
  { output, title }: Titled,
  { times, probes, traces, energy }: TransientResult,
  save: Save,
): Promise<void> {
  const labels = (output?.probes ?? []).map((point, index) => `u${index + 1} ${formatPoint(point)}`);
  const x = { label: "t" };
  if (labels.length > 0 && traces) {
    const columns = labels.map((_, probe) => Float64Array.from(probes, (row) => row[probe]));
    await save("probes.csv", tableOf({ times: Float64Array.from(times), series: columns }, labels));
    await save("traces.csv", tableOf(traces, labels));
    const series = labels
      .slice(0, CHARTED)
      .map((label, index) => ({ name: label, x: traces.times, y: traces.series[index] }));
    await save("traces.svg", lineChart({ series, x, y: { label: "u" }, title: title ?? "Probes" }));
  }
  if (!energy) return;
  await save("energy.csv", tableOf(energy, ["energy"]));
  const series = [{ x: energy.times, y: energy.series[0] }];
  await save("energy.svg", lineChart({ series, x, y: { label: "energy in the mesh" }, title: title ?? "Energy" }));
}

async function saveFrames(
  { title, incident }: Titled,
  result: TransientResult,
  save: Save,
  task: TaskOptions,
): Promise<void> {
  const {
    frames,
    discretization: { order },
    field: {
      space: { mesh },
    },
  } = result;
  if (frames.length === 0) return;
  const label = incident ? "u, scattered" : "u";
  const film = mesh.dimension === 2 ? animation({ label, framesPerSecond: 10, signal: task.signal }) : undefined;
  const entries = frames.map(({ time }, index) => ({ time, file: `field-${String(index).padStart(4, "0")}.vtu` }));
  for (const [index, { time, field }] of frames.entries()) {
    task.signal?.throwIfAborted();
    task.onProgress?.({ stage: "writing frames", fraction: index / frames.length });
    const sample = samplerOf(field);
    await save(entries[index].file, writeVtu(mesh, { order, fields: { u: sample } }));
    await film?.add({ mesh, order, sample, title: `${title ? `${title}, ` : ""}t = ${Number(time.toPrecision(4))}` });
  }
  await save("field.pvd", writePvd(entries));
  if (film) await save("field.png", await film.finish());
}

/** Writes the probes and the energy as tables and charts, and the field as a series for ParaView and an animation. */
export async function saveTransient(
  problem: Titled,
  result: TransientResult,
  save: Save,
  task: TaskOptions,
): Promise<void> {
  await saveHistories(problem, result, save);
  await saveFrames(problem, result, save, task);
}
