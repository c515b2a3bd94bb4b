// Problem files of the kinds scattering and waveguide that have the key `sweep`.
import type { Warning } from "@anechoic/core";
import { complex, type Scalar } from "@anechoic/math";
import { KeyError, validate } from "../file/document.ts";
import type { ProblemFileOptions, ProblemFileResult, ProblemKind } from "../file/kind.ts";
import { loadMesh } from "../file/mesh-file.ts";
import { FORMAT_VERSION, mapping, spelling } from "../file/schema.ts";
import { pair } from "../file/summary.ts";
import { scatteringSchema } from "../scattering/schema.ts";
import { bestEffort } from "../tolerance.ts";
import { waveguideSchema } from "../waveguide/schema.ts";
import type { SweepResult } from "./jobs.ts";
import { type SweptScattering, scatteringJobs, sweepScattering } from "./scattering.ts";
import { sweptAngles, sweptWavenumbers } from "./schema.ts";
import { type SweptWaveguide, sweepWaveguide, waveguideJobs } from "./waveguide.ts";

export const sweepSchema = mapping({
  sweep: mapping({ wavenumbers: sweptWavenumbers.optional(), angles: sweptAngles.optional() }),
});

/** The file's sweep, and the rest of it as one problem of the sweep, which the kind's own schema can check. */
function split(contents: unknown): {
  sweep: { wavenumbers?: Scalar[]; angles?: number[] };
  one: object;
  isGiven: boolean;
} {
  const entries = Object.entries(contents as object).filter(([, value]) => value !== null);
  const named = (name: string): typeof entries => entries.filter(([key]) => spelling(key, [name]) === name);
  const { sweep } = validate(sweepSchema, Object.fromEntries(named("sweep")));
  if (!sweep.wavenumbers && !sweep.angles)
    throw new KeyError(["sweep"], "bad-value", "It needs wavenumbers or angles.");
  const isGiven = named("wavenumber").length > 0 || !sweep.wavenumbers;
  const rest = entries.filter((entry) => !named("sweep").includes(entry));
  return { sweep, isGiven, one: Object.fromEntries(isGiven ? rest : [...rest, ["wavenumber", 1]]) };
}

interface Read<Problem> {
  readonly problem: Problem & { readonly title?: string };
  readonly warnings: readonly Warning[];
}

async function readScattering(contents: unknown, options: ProblemFileOptions): Promise<Read<SweptScattering>> {
  const { sweep, one, isGiven } = split(contents);
  const file = validate(scatteringSchema, one);
  const { mesh, warnings = [] } = file.mesh === undefined ? {} : await loadMesh(file.mesh, options);
  const angles = sweep.angles?.map((degrees) => (degrees * Math.PI) / 180);
  const problem = { ...file, mesh, wavenumber: isGiven ? file.wavenumber : undefined, sweep: { ...sweep, angles } };
  // Whether the shapes agree in dimension is checked with the rest of the problem.
  return { problem: problem as SweptScattering, warnings };
}

async function readWaveguide(contents: unknown, options: ProblemFileOptions): Promise<Read<SweptWaveguide>> {
  const { sweep, one, isGiven } = split(contents);
  const { angles, wavenumbers = [] } = sweep;
  if (angles) throw new KeyError(["sweep", "angles"], "bad-value", "A guide has no angle of incidence.");
  const file = validate(waveguideSchema, one);
  const { mesh, warnings = [] } = file.mesh === undefined ? {} : await loadMesh(file.mesh, options);
  const wavenumber = isGiven ? file.wavenumber : undefined;
  return { problem: { ...file, mesh, wavenumber, sweep: { wavenumbers } }, warnings };
}

/** What the outcomes of both kinds share. */
function outcomeOf(
  result: SweepResult,
  values: object,
  size: string,
  warnings: readonly Warning[],
  { shard }: ProblemFileOptions,
): ProblemFileResult {
  const { wavenumbers, errorEstimate, unknowns } = result;
  return {
    result: {
      version: FORMAT_VERSION,
      ...values,
      shard,
      wavenumbers: wavenumbers.map((k) => (typeof k === "number" ? k : pair(complex(k)))),
      errorEstimate,
      unknowns,
      warnings: [...warnings, ...result.warnings],
    },
    summary: [
      [
        "sweep",
        `${size}${shard ? `, as shard ${shard.index} of ${shard.count}` : ""}: see --json or --out for the values`,
      ],
      ["elements", `up to ${unknowns} unknowns`],
      ["error estimate", errorEstimate.toExponential(1)],
    ],
  };
}

const counted = ({ length }: readonly unknown[], what: string): string => `${length} ${what}${length === 1 ? "" : "s"}`;

export const scatteringSweepKind: ProblemKind = {
  jobs: async (contents, options) => scatteringJobs((await readScattering(contents, options)).problem, options.shard),
  async run(contents, options) {
    const { problem, warnings } = await readScattering(contents, options);
    const { result, failure } = await bestEffort(sweepScattering(problem, options));
    const { wavenumbers, backscatter, radarCrossSection } = result;
    const angles = result.angles?.map((angle) => Number(((angle * 180) / Math.PI).toPrecision(14)));
    if (options.save)
      await (await import("./files.ts")).saveScatteringSweep(problem, { ...result, angles }, options.save);
    const [probes, farField] = [result.probes, result.farField].map((all) =>
      all.map((row) => row.map((own) => own.map(pair))),
    );
    const values = {
      kind: "scattering",
      field: "scattered",
      angles,
      probes,
      farField,
      backscatter: backscatter?.map((row) => row.map(pair)),
      radarCrossSection,
    };
    const size = [counted(wavenumbers, "wavenumber"), ...(angles ? [counted(angles, "angle")] : [])].join(" × ");
    return { ...outcomeOf(result, values, size, warnings, options), failure };
  },
};

export const waveguideSweepKind: ProblemKind = {
  jobs: async (contents, options) => waveguideJobs((await readWaveguide(contents, options)).problem, options.shard),
  async run(contents, options) {
    const { problem, warnings } = await readWaveguide(contents, options);
    const { result, failure } = await bestEffort(sweepWaveguide(problem, options));
    if (options.save) await (await import("./files.ts")).saveWaveguideSweep(problem, result, options.save);
    const values = {
      kind: "waveguide",
      field: "total",
      channels: result.channels.map((own) =>
        own.map((channel) => ({ ...channel, wavenumber: pair(channel.wavenumber) })),
      ),
      scatteringMatrix: result.scatteringMatrix.map((matrix) => matrix.map((row) => row.map(pair))),
      probes: result.probes.map((own) => own.map(pair)),
    };
    return { ...outcomeOf(result, values, counted(result.wavenumbers, "wavenumber"), warnings, options), failure };
  },
};
