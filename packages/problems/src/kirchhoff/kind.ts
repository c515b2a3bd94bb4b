// The papers' own schemes on a grid of cubes, refined to a tolerance.

import type { Warning } from "@anechoic/core";
import { writeCsv, writeVtr } from "@anechoic/io";
import { formatPoint } from "@anechoic/mesh";
import { validate } from "../file/document.ts";
import type { ProblemFileOptions, ProblemFileResult, ProblemKind } from "../file/kind.ts";
import { FORMAT_VERSION } from "../file/schema.ts";
import { listValues } from "../file/summary.ts";
import { conclude } from "../scattering/search.ts";
import { bestEffort } from "../tolerance.ts";
import { KirchhoffRuns, type KirchhoffTrial } from "./runs.ts";
import { scalesOf } from "./scales.ts";
import { kirchhoffSchema } from "./schema.ts";
import { type KirchhoffVerdict, refine } from "./search.ts";

/** Each further digit takes three hundred times the work, so this is coarser than in other kinds. */
const DEFAULT_TOLERANCE = 1e-2;

/** Data that cross the faces are cut off there. No refinement shows that error, so it is added. */
function withSpill(verdict: KirchhoffVerdict, spill: number, tolerance: number): KirchhoffVerdict {
  const estimate = verdict.estimate + spill;
  if (verdict.obstacle || estimate <= tolerance) return { ...verdict, estimate };
  const obstacle = "the initial data or the source reach the end of the domain or of their support. Enlarge it";
  return { ...verdict, estimate, obstacle };
}

/** The outputs of each field, by rows of times. */
function fieldsOf(
  { fields, times, run: { probes = [] } }: KirchhoffRuns,
  { readings }: KirchhoffTrial,
): Record<string, number[][]> {
  const rowsOf = (part: number): number[][] =>
    times.map((_, row) => probes.map((_, probe) => readings[(row * probes.length + probe) * fields.length + part]));
  return Object.fromEntries(fields.map((field, part) => [field, rowsOf(part)]));
}

const labelsOf = ({ fields, run: { probes = [] } }: KirchhoffRuns): string[] =>
  probes.flatMap((point, probe) => fields.map((field) => `${field}${probe + 1} ${formatPoint(point)}`));

async function saveFiles(
  runs: KirchhoffRuns,
  trial: KirchhoffTrial,
  save: NonNullable<ProblemFileOptions["save"]>,
): Promise<void> {
  const labels = labelsOf(runs);
  const columns = labels.map((label, at) => [
    label,
    Float64Array.from(runs.times, (_, row) => trial.readings[row * labels.length + at]),
  ]);
  await save("probes.csv", writeCsv({ t: Float64Array.from(runs.times), ...Object.fromEntries(columns) }));
  const [x, y, z] = trial.grid.axes.map(({ nodes }) => nodes);
  const fields = Object.fromEntries(runs.fields.map((field, part) => [field, trial.final[part]]));
  await save("field.vtr", writeVtr({ x, y, z }, { fields, time: runs.run.endTime }));
}

function reportOf(
  runs: KirchhoffRuns,
  { trial, estimate }: KirchhoffVerdict,
  warnings: readonly Warning[],
): ProblemFileResult {
  const { times } = runs;
  const { unknowns, steps, timeStep } = trial.facts;
  const [fields, labels] = [fieldsOf(runs, trial), labelsOf(runs)];
  const cells = trial.grid.axes.map(({ nodes }) => nodes.length - 1);
  const boundary = `Kirchhoff's integral, ${runs.run.condition}`;
  const labelOf = (index: number): string =>
    `${labels[index % labels.length]} at t = ${times[Math.floor(index / labels.length)]}`;
  return {
    result: {
      ...{ version: FORMAT_VERSION, kind: "kirchhoff", times, probes: fields[runs.fields[0]], fields },
      ...{ errorEstimate: estimate, unknowns, steps, discretization: { size: trial.size, cells, timeStep, boundary } },
      warnings,
    },
    summary: [
      ["grid", `${cells.join(" × ")} cells of width ${trial.size.toPrecision(3)}, ${unknowns} unknowns`],
      ["time steps", `${steps} of ${timeStep.toPrecision(3)}`],
      ["boundary", boundary],
      ["error estimate", estimate.toExponential(1)],
      ...listValues("values", [...trial.readings.subarray(0, times.length * labels.length)], labelOf, estimate),
    ],
  };
}

export const kirchhoffKind: ProblemKind = {
  async run(contents, options) {
    const file = validate(kirchhoffSchema, contents);
    const { tolerance = DEFAULT_TOLERANCE, discretization: { size } = {} } = file;
    const runs = new KirchhoffRuns(file, JSON.stringify(contents), options);
    const scales = await scalesOf(file, tolerance);
    const { spill } = scales;
    // There is no use in refining if an error that is certain to stay misses the tolerance.
    const target = spill < tolerance ? Math.max(tolerance - spill, tolerance / 4) : Infinity;
    const verdict = withSpill(await refine(runs, scales, target, size), spill, tolerance);
    if (options.save) await saveFiles(runs, verdict.trial, options.save);
    // Tails that are lost in the tolerance are not worth a warning.
    const warnings = verdict.trial.facts.warnings.filter(
      ({ code }) => code !== "data-at-boundary" || spill > tolerance / 10,
    );
    const isLenient = size !== undefined && file.tolerance === undefined;
    const concluded = async (): Promise<ProblemFileResult> =>
      conclude(verdict, tolerance, isLenient, (missed) => reportOf(runs, verdict, [...warnings, ...missed]));
    const { result, failure } = await bestEffort(concluded());
    return { ...result, failure };
  },
};
