import { InputError } from "@anechoic/core";
import type { SolverOptions } from "@anechoic/fem";
import { higherOrder } from "../scattering/level.ts";
import { type Shorthand, spelledOut } from "../scattering/problem.ts";
import { bestEffort } from "../tolerance.ts";
import { isOpen, type TransientOpenBoundary } from "../transient/open-boundary.ts";
import type { TransientProblem, TransientWall } from "../transient/problem.ts";
import { prepare, propagate } from "../transient/propagate.ts";
import { ladderOf } from "../transient/runs.ts";
import { shapesOf } from "../transient/side-shapes.ts";
import type { Attempt, Contest } from "./contest.ts";
import { lineUp, nameOf, reopened } from "./entries.ts";

async function ranOnce(problem: TransientProblem, steps: number, options: SolverOptions): Promise<Attempt> {
  const { campaign, first } = await prepare(problem, options);
  const level = { ...higherOrder(first, steps), ...(problem.discretization?.order && { order: first.order }) };
  const { readings, facts, boundary } = await ladderOf(campaign, false).solve(level);
  // The outputs come first among the readings.
  const count = campaign.watched.probes.length * (problem.output?.times?.length || 1);
  return { values: [...readings.subarray(0, count)], unknowns: facts.unknowns, description: boundary };
}

/** The comparison of some open boundaries on a transient problem, or of all the library's that suit its shape. */
export async function transientContest(
  given: TransientProblem,
  chosen?: readonly Shorthand<TransientOpenBoundary>[],
): Promise<Contest> {
  const { campaign, tolerance } = await prepare(given, {});
  const { rough, opens } = campaign.region;
  if (opens.length === 0)
    throw new InputError("nothing-open", "The problem has no open side, so there is nothing to compare.");
  const problem = { ...given, output: { probes: campaign.watched.probes, times: given.output?.times } };
  const under = (open: TransientOpenBoundary, wanted: number): TransientProblem => ({
    ...problem,
    boundaries: reopened<TransientWall | TransientOpenBoundary>(problem.boundaries, isOpen, open),
    tolerance: wanted,
  });
  const isRound = shapesOf(
    rough,
    opens.flatMap(({ sides }) => sides),
  ).every((shape) => shape?.type === "round");
  const usual: Shorthand<TransientOpenBoundary>[] = isRound
    ? ["ahoc", "pml", "sommerfeld"]
    : ["crbc", "dtn", "pml", "higdon", "sommerfeld"];
  const boundaries = chosen?.map((open) => spelledOut(open)) ?? lineUp(usual, problem.boundaries, isOpen);
  return {
    tolerance,
    async reference(wanted, options) {
      const { result } = await bestEffort(
        propagate({ ...under({ type: "open" }, wanted), discretization: undefined }, options),
      );
      return { values: result.probes.flat(), errorEstimate: result.errorEstimate };
    },
    entrants: boundaries.map((open) => ({
      name: nameOf(open),
      solve: (wanted, steps, options) => ranOnce(under(open, wanted), steps, options),
    })),
  };
}
