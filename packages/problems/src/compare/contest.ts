import { AnechoicError } from "@anechoic/core";
import type { SolverOptions } from "@anechoic/fem";
import { complex, type Scalar } from "@anechoic/math";

/** The outputs of one solution of a problem, and its size. */
export interface Attempt {
  readonly values: readonly Scalar[];
  readonly unknowns: number;
  /** What was chosen for the boundary. */
  readonly description: string;
}

/** One open boundary in a comparison. */
export interface Entrant {
  readonly name: string;
  /** Solves once, on the discretization that a tolerance would start from, made finer by so many steps. */
  solve(tolerance: number, steps: number, options: SolverOptions): Promise<Attempt>;
}

/** What a kind of problem gives to have its open boundaries compared. */
export interface Contest {
  readonly tolerance: number;
  readonly entrants: readonly Entrant[];
  /** Solves to a tolerance, as well as it can, under the boundary that is most trusted. */
  reference(tolerance: number, options: SolverOptions): Promise<{ values: readonly Scalar[]; errorEstimate: number }>;
}

/** The error and cost of one solution. */
export interface Measurement {
  /** The greatest difference of an output from the reference. */
  readonly error: number;
  readonly unknowns: number;
  /** The seconds that meshing, assembly and one solve or run took. No error estimate is counted in. */
  readonly time: number;
}

/** How one boundary did. Its own figures are those of its last run: the first to meet the tolerance, or the one that gave up. */
export interface Standing extends Measurement {
  readonly boundary: string;
  readonly description: string;
  readonly meetsTolerance: boolean;
  /** From coarse to fine. */
  readonly runs: readonly Measurement[];
}

/** Error against cost for each boundary that fits a problem. */
export interface Comparison {
  readonly tolerance: number;
  /** The error estimate of the reference. Errors below it say little. */
  readonly referenceError: number;
  /** Those that meet the tolerance come first, by their time; then the rest, by their error. */
  readonly boundaries: readonly Standing[];
  /** The boundaries that do not fit the problem, or failed on it. */
  readonly skipped: readonly { readonly boundary: string; readonly reason: string }[];
}

/** The reference is solved to this share of the tolerance. */
const REFERENCE_SHARE = 0.1;

/** The most steps beyond the first discretization. */
const MOST_STEPS = 5;

/** A run is stopped after this many times the reference's time, and this many milliseconds more. */
const PATIENCE = { factor: 10, least: 5000 };

/** Coarse runs first, and then ever finer ones until the tolerance is met, or the error stops falling. */
async function standingOf(
  { name, solve }: Entrant,
  tolerance: number,
  exact: readonly Scalar[],
  optionsOfRun: () => SolverOptions,
): Promise<Standing> {
  const coarse = [1e4, 1e2].map((factor) => factor * tolerance).filter((loose) => loose < 0.05);
  const runs: Measurement[] = [];
  for (let steps = -coarse.length; ; steps++) {
    const started = performance.now();
    const wanted = steps < 0 ? coarse[runs.length] : tolerance;
    const { values, unknowns, description } = await solve(wanted, Math.max(0, steps), optionsOfRun());
    const time = (performance.now() - started) / 1000;
    const error = values.reduce<number>((most, value, at) => Math.max(most, complex(value).sub(exact[at]).abs()), 0);
    const isStalled = runs.length > 0 && !(error < 0.9 * Math.max(...runs.slice(-2).map((run) => run.error)));
    runs.push({ error, unknowns, time });
    if (steps < 0 || !(error <= tolerance || isStalled || steps === MOST_STEPS)) continue;
    return { boundary: name, description, error, unknowns, time, meetsTolerance: error <= tolerance, runs };
  }
}

/** Measures each entrant against the reference, one after another. */
export async function runContest(
  { tolerance, entrants, reference }: Contest,
  options: SolverOptions,
): Promise<Comparison> {
  const started = performance.now();
  const { values, errorEstimate } = await reference(REFERENCE_SHARE * tolerance, options);
  const patience = Math.ceil(PATIENCE.least + PATIENCE.factor * (performance.now() - started));
  const boundaries: Standing[] = [];
  const skipped: Comparison["skipped"][number][] = [];
  for (const entrant of entrants) {
    const optionsOfRun = (): SolverOptions => ({
      ...options,
      signal: AbortSignal.any([AbortSignal.timeout(patience), ...(options.signal ? [options.signal] : [])]),
      onProgress: ({ stage, fraction }) => options.onProgress?.({ stage: `${entrant.name}, ${stage}`, fraction }),
    });
    try {
      boundaries.push(await standingOf(entrant, tolerance, values, optionsOfRun));
    } catch (error) {
      options.signal?.throwIfAborted();
      const isSlow = error instanceof Error && error.name === "TimeoutError";
      if (!isSlow && !(error instanceof AnechoicError)) throw error;
      skipped.push({
        boundary: entrant.name,
        reason: isSlow ? `A run took over ${Math.round(patience / 1000)} s.` : error.message,
      });
    }
  }
  boundaries.sort(
    (a, b) =>
      Number(b.meetsTolerance) - Number(a.meetsTolerance) || (a.meetsTolerance ? a.time - b.time : a.error - b.error),
  );
  return { tolerance, referenceError: errorEstimate, boundaries, skipped };
}
