import type { Channel } from "@anechoic/dtn";
import type { Complex, Scalar } from "@anechoic/math";
import { bestEffort } from "../tolerance.ts";
import type { WaveguideProblem } from "../waveguide/problem.ts";
import { solveWaveguide } from "../waveguide/waveguide.ts";
import {
  conclude,
  type Jobs,
  packed,
  runJobs,
  type SweepOptions,
  type SweepResult,
  shareOf,
  unpacked,
} from "./jobs.ts";
import { type Swept, wavenumbersOf } from "./scattering.ts";

/** A waveguide problem with its sweep. */
export type SweptWaveguide = Swept<WaveguideProblem, { readonly wavenumbers: readonly Scalar[] }>;

/** Values are listed by wavenumber. The matrices grow as more modes propagate. */
export interface WaveguideSweepResult extends SweepResult {
  readonly channels: readonly (readonly Channel[])[];
  readonly scatteringMatrix: readonly (readonly (readonly Complex[])[])[];
  readonly probes: readonly (readonly Complex[])[];
}

/** A row holds the wavenumbers of the channels, the matrix by rows, and the probes. Its facts name the channels. */
export function waveguideJobs(
  swept: SweptWaveguide,
  shard: SweepOptions["shard"],
): Jobs<Omit<Channel, "wavenumber">[]> {
  const { sweep, ...problem } = swept;
  const wavenumbers = shareOf("wavenumbers", wavenumbersOf(swept), shard);
  // Without probes no field is kept, so it does no harm if the incident mode is cut off at some wavenumbers.
  const incident = problem.output?.probes?.length ? problem.incident : undefined;
  return {
    wavenumbers,
    identity: problem,
    async solve(job, options) {
      const { result, failure } = await bestEffort(
        solveWaveguide({ ...problem, incident, wavenumber: wavenumbers[job] }, options),
      );
      const { channels, scatteringMatrix, probes, errorEstimate, unknowns, warnings } = result;
      const values = packed([...channels.map(({ wavenumber }) => wavenumber), ...scatteringMatrix.flat(), ...probes]);
      return {
        values,
        errorEstimate,
        unknowns,
        warnings,
        failure,
        facts: channels.map(({ port, mode }) => ({ port, mode })),
      };
    },
  };
}

/** The scattering matrix of a junction of guides at many wavenumbers, each to the tolerance. */
export async function sweepWaveguide(
  problem: SweptWaveguide,
  options: SweepOptions = {},
): Promise<WaveguideSweepResult> {
  const jobs = waveguideJobs(problem, options.shard);
  const rows = await runJobs(jobs, options);
  const channels = rows.map((row) =>
    (row.facts ?? []).map((fact, at) => ({ ...fact, wavenumber: unpacked(row, at, 1)[0] })),
  );
  return conclude(jobs, rows, {
    channels,
    scatteringMatrix: channels.map((own, job) =>
      own.map((_, at) => unpacked(rows[job], (at + 1) * own.length, own.length)),
    ),
    probes: channels.map(({ length }, job) =>
      unpacked(rows[job], length * (length + 1), problem.output?.probes?.length ?? 0),
    ),
  });
}
