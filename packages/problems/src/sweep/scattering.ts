import { NumericalError, requireFinite } from "@anechoic/core";
import type { Complex, Scalar } from "@anechoic/math";
import { KeyError } from "../file/document.ts";
import type { ScatteringProblem } from "../scattering/problem.ts";
import { checkedWavenumber } from "../scattering/search.ts";
import { isSolid, type SolidProblem } from "../scattering/solid/problem.ts";
import { backward, oneByOne, together } from "./incidences.ts";
import { conclude, type Jobs, runJobs, type SweepOptions, type SweepResult, shareOf, unpacked } from "./jobs.ts";

/** A problem whose wavenumber may be left to its sweep. */
export type Swept<Problem, Sweep> = Omit<Problem, "wavenumber"> & {
  readonly wavenumber?: Scalar;
  readonly sweep: Sweep;
};

/** What a scattering sweep varies. With both lists, each angle is taken at each wavenumber. */
export interface ScatteringSweep {
  readonly wavenumbers?: readonly Scalar[];
  /** The directions of travel of a plane wave, in radians from the x axis. In space they lie in the plane z = 0. */
  readonly angles?: readonly number[];
}

/** A scattering problem in the plane or in space, with its sweep. */
export type SweptScattering = Swept<ScatteringProblem, ScatteringSweep> | Swept<SolidProblem, ScatteringSweep>;

/** Values are listed by wavenumber, and then by angle. If no angle is swept, that level has one entry. */
export interface ScatteringSweepResult extends SweepResult {
  /** Those of this shard, if angles are swept. */
  readonly angles?: readonly number[];
  readonly probes: readonly (readonly (readonly Complex[])[])[];
  readonly farField: readonly (readonly (readonly Complex[])[])[];
  /** The far field F toward where a plane wave comes from. The tolerance holds for it too. */
  readonly backscatter?: readonly (readonly Complex[])[];
  /** The monostatic radar cross-section: the width 2π|F|² in the plane, and the area 4π|F|² in space. */
  readonly radarCrossSection?: readonly (readonly number[])[];
}

/** The most complex values that a sweep may give. */
const MOST_VALUES = 5e6;

/** The checked wavenumbers of a problem and its sweep. */
export function wavenumbersOf({
  wavenumber,
  sweep,
}: Swept<object, Pick<ScatteringSweep, "wavenumbers">>): readonly Scalar[] {
  if ((wavenumber === undefined) === (sweep?.wavenumbers === undefined)) {
    throw new KeyError(["sweep"], "bad-value", "Give either one wavenumber or a sweep of them, and not both.");
  }
  const all = sweep.wavenumbers ?? [wavenumber as Scalar];
  for (const each of all) checkedWavenumber({ wavenumber: each });
  return all;
}

/** A shard takes a share of the wavenumbers, or of the angles if there are too few of those. */
export function scatteringJobs(
  swept: SweptScattering,
  shard: SweepOptions["shard"],
): Jobs & { angles?: readonly number[] } {
  const { sweep, ...problem } = swept;
  const all = wavenumbersOf(swept);
  const splitsAngles = sweep.angles !== undefined && all.length < (shard?.count ?? 1);
  const wavenumbers = shareOf("wavenumbers", all, splitsAngles ? undefined : shard);
  const angles = sweep.angles && shareOf("angles", sweep.angles, splitsAngles ? shard : undefined);
  for (const angle of angles ?? []) requireFinite("An angle of a sweep", angle);
  if (
    angles &&
    Object.entries(problem.incident ?? {}).some(([key, value]) => value !== (key === "type" ? "plane" : undefined))
  ) {
    throw new KeyError(["incident"], "bad-incident", "The sweep sets the incident plane wave. Leave this out.");
  }
  const { probes = [], farField = [] } = problem.output ?? {};
  const count = wavenumbers.length * (angles?.length ?? 1) * (probes.length + farField.length + 1);
  if (count > MOST_VALUES) {
    throw new NumericalError(
      "too-large",
      `The sweep would give ${count} values, and the limit is ${MOST_VALUES}. Shard it.`,
    );
  }
  return {
    wavenumbers,
    angles,
    identity: [problem, angles],
    solve(job, options) {
      const one = { ...problem, wavenumber: wavenumbers[job] } as ScatteringProblem;
      return angles ? together(one, angles, options) : oneByOne(one, [problem.incident], options);
    },
  };
}

/**
 * Solves a scattering problem at many wavenumbers or angles of incidence, each to the tolerance. All the angles of a
 * wavenumber share one factorisation. If the tolerance is missed anywhere, it throws a `ToleranceError` with the whole result.
 */
export function sweepScattering(
  problem: SweptScattering & { readonly sweep: { readonly angles: readonly number[] } },
  options?: SweepOptions,
): Promise<Required<ScatteringSweepResult>>;
export function sweepScattering(problem: SweptScattering, options?: SweepOptions): Promise<ScatteringSweepResult>;
export async function sweepScattering(
  problem: SweptScattering,
  options: SweepOptions = {},
): Promise<ScatteringSweepResult> {
  const jobs = scatteringJobs(problem, options.shard);
  const rows = await runJobs(jobs, options);
  const { angles } = jobs;
  const [near, far] = [problem.output?.probes?.length ?? 0, problem.output?.farField?.length ?? 0];
  const cases = angles?.length ?? 1;
  const table = (first: number, count: number): Complex[][][] =>
    rows.map((row) => Array.from({ length: cases }, (_, at) => unpacked(row, at * (near + far) + first, count)));
  const isPlane = backward(problem as ScatteringProblem, problem.incident) !== undefined;
  const backscatter = isPlane ? rows.map((row) => unpacked(row, cases * (near + far), cases)) : undefined;
  const fullAngle = (isSolid(problem) ? 4 : 2) * Math.PI;
  return conclude(jobs, rows, {
    angles,
    probes: table(0, near),
    farField: table(near, far),
    backscatter,
    radarCrossSection: backscatter?.map((row) => row.map((value) => fullAngle * value.abs() ** 2)),
  });
}
