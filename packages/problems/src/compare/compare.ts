import type { SolverOptions } from "@anechoic/fem";
import type { ScatteringOpenBoundary } from "../scattering/open-boundary.ts";
import type { ScatteringProblem, Shorthand } from "../scattering/problem.ts";
import type { TransientOpenBoundary } from "../transient/open-boundary.ts";
import type { TransientProblem } from "../transient/problem.ts";
import type { Comparison } from "./contest.ts";

/** Options of {@link compare}. */
export interface CompareOptions<Boundary extends { readonly type: string }> extends SolverOptions {
  /** Those to compare. The default is all the library's, and any that the problem states. */
  readonly boundaries?: readonly Shorthand<Boundary>[];
}

/**
 * Solves a problem under each of some open boundaries, ever more finely until it meets the tolerance or stops gaining,
 * and measures the error and the cost of each run. A problem that names no outputs gets a sample of them.
 */
export function compare(
  problem: ScatteringProblem,
  options?: CompareOptions<ScatteringOpenBoundary>,
): Promise<Comparison>;
export function compare(
  problem: TransientProblem,
  options?: CompareOptions<TransientOpenBoundary>,
): Promise<Comparison>;
export async function compare(
  problem: ScatteringProblem | TransientProblem,
  { boundaries, ...options }: CompareOptions<ScatteringOpenBoundary | TransientOpenBoundary> = {},
): Promise<Comparison> {
  const contest =
    "endTime" in problem
      ? await (await import("./transient.ts")).transientContest(
          problem,
          boundaries as Shorthand<TransientOpenBoundary>[],
        )
      : (await import("./scattering.ts")).scatteringContest(problem, boundaries as Shorthand<ScatteringOpenBoundary>[]);
  return (await import("./contest.ts")).runContest(contest, options);
}
