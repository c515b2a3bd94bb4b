import type { TaskOptions } from "@anechoic/core";
import type { GridFrame } from "@anechoic/grid";
import { writeCsv, writePvd, writeVtr } from "@anechoic/io";
import { formatPoint } from "@anechoic/mesh";
import { animation, lineChart } from "@anechoic/plot";
import type { ProblemFileOptions } from "../file/kind.ts";
import type { FlowProblem, FlowResult } from "./problem.ts";

type Save = NonNullable<ProblemFileOptions["save"]>;
type Titled = FlowProblem & { readonly title?: string };

/** The most lines that a chart shows. */
const CHARTED = 8;

async function saveProbes({ output, title }: Titled, { times, fields, traces }: FlowResult, save: Save): Promise<void> {
  if (!traces) return;
  const columns = Object.entries(fields).flatMap(([field, rows]) =>
    (output?.probes ?? []).map((point, probe) => ({
      label: `${field}${probe + 1} ${formatPoint(point)}`,
      values: Float64Array.from(rows, (row) => row[probe]),
    })),
  );
  const tableOf = (t: Float64Array, series: readonly Float64Array[]): string =>
    writeCsv({ t, ...Object.fromEntries(columns.map(({ label }, at) => [label, series[at]])) });
  await save(
    "probes.csv",
    tableOf(
      Float64Array.from(times),
      columns.map(({ values }) => values),
    ),
  );
  await save("traces.csv", tableOf(traces.times, traces.series));
  const series = columns
    .slice(0, CHARTED)
    .map(({ label }, at) => ({ name: label, x: traces.times, y: traces.series[at] }));
  await save(
    "traces.svg",
    lineChart({ series, x: { label: "t" }, y: { label: Object.keys(fields).join(", ") }, title: title ?? "Probes" }),
  );
}

/** A field along a line, at some of the times. */
async function saveProfiles({ title }: Titled, frames: readonly GridFrame[], save: Save): Promise<void> {
  const [{ grid, fields }] = frames;
  const [{ nodes: x }] = grid.axes;
  const nameOf = (field: string, { time }: GridFrame): string => `${field} at t = ${Number(time.toPrecision(6))}`;
  const columns = frames.flatMap((frame) => fields.map((field) => [nameOf(field, frame), frame.values(field)]));
  await save("field.csv", writeCsv({ x, ...Object.fromEntries(columns) }));
  const shown = frames.filter((_, at) => at % Math.ceil(frames.length / CHARTED) === 0);
  const series = shown.map((frame) => ({ name: nameOf(fields[0], frame), x, y: frame.values(fields[0]) }));
  await save(
    "field.svg",
    lineChart({ series, x: { label: "x" }, y: { label: fields[0] }, title: title ?? "Profiles" }),
  );
}

async function saveFrames(
  { title }: Titled,
  frames: readonly GridFrame[],
  save: Save,
  task: TaskOptions,
): Promise<void> {
  const [{ grid, fields }] = frames;
  const [x, y, z] = grid.axes.map(({ nodes }) => nodes);
  const film = animation({
    label: z ? `${fields[0]} at z = ${Number(z[z.length >> 1].toPrecision(4))}` : fields[0],
    framesPerSecond: 10,
    signal: task.signal,
  });
  const entries = frames.map(({ time }, index) => ({ time, file: `field-${String(index).padStart(4, "0")}.vtr` }));
  for (const [index, frame] of frames.entries()) {
    task.signal?.throwIfAborted();
    task.onProgress?.({ stage: "writing frames", fraction: index / frames.length });
    const arrays = Object.fromEntries(fields.map((field) => [field, frame.values(field)]));
    await save(entries[index].file, writeVtr({ x, y, z }, { fields: arrays, time: frame.time }));
    const values = arrays[fields[0]]
      .subarray(((z?.length ?? 0) >> 1) * x.length * y.length)
      .subarray(0, x.length * y.length);
    await film.add({ x, y, values, title: `${title ? `${title}, ` : ""}t = ${Number(frame.time.toPrecision(4))}` });
  }
  await save("field.pvd", writePvd(entries));
  await save("field.png", await film.finish());
}

/** Writes the probes as tables and a chart, and the fields as a series for ParaView and an animation. */
export async function saveFlow(problem: Titled, result: FlowResult, save: Save, task: TaskOptions): Promise<void> {
  await saveProbes(problem, result, save);
  if (result.frames.length === 0) return;
  if (problem.domain.y) await saveFrames(problem, result.frames, save, task);
  else await saveProfiles(problem, result.frames, save);
}
