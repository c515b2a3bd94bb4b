import type { SolverOptions } from "@anechoic/fem";
import type { OpenBoundary } from "../scattering/open-boundary.ts";
import type { ScatteringProblem, Short } from "../scattering/problem.ts";
import type { TransientOpenBoundary } from "../transient/open-boundary.ts";
import type { TransientProblem } from "../transient/problem.ts";
import type { Comparison } from "./contest.ts";

/** Options of {@link compare}. */
export interface CompareOptions<Boundary extends { readonly type: string }> extends SolverOptions {
  /** Those to compare. The default is all the library's, and any that the problem states. */
  readonly boundaries?: readonly Short<Boundary>[];
}

/**
 * Solves a problem under each of some open boundaries, ever more finely until it meets the tolerance or stops gaining,
 * and measures the error and the cost of each run. A problem that names no outputs gets a sample of them.
 */
export function compare(problem: ScatteringProblem, options?: CompareOptions<OpenBoundary>): Promise<Comparison>;
export function compare(
  problem: TransientProblem,
  options?: CompareOptions<TransientOpenBoundary>,
): Promise<Comparison>;
export async function compare(
  problem: ScatteringProblem | TransientProblem,
  { boundaries, ...options }: CompareOptions<OpenBoundary | TransientOpenBoundary> = {},
): Promise<Comparison> {
  const contest =
    "endTime" in problem
      ? await (await import("./transient.ts")).transientContest(problem, boundaries as Short<TransientOpenBoundary>[])
      : (await import("./scattering.ts")).scatteringContest(problem, boundaries as Short<OpenBoundary>[]);
  return (await import("./contest.ts")).runContest(contest, options);
}
