import { InputError } from "@anechoic/core";
import { type FlowCondition, isOpen, OPEN_BOUNDARIES, type OpenType } from "../flow/conditions.ts";
import type { FlowProblem } from "../flow/problem.ts";
import { FlowRuns } from "../flow/runs.ts";
import { converge, levelsOf, toleranceOf } from "../flow/search.ts";
import type { Contest } from "./contest.ts";
import { lineUp, nameOf } from "./entries.ts";

/** The comparison of every open boundary on a flow problem, each under its own scheme. */
export function flowContest(given: FlowProblem): Contest {
  const problem = { ...given, output: { ...given.output, frames: 0, history: false } };
  if (!Object.values(problem.boundaries).some(isOpen)) {
    throw new InputError("nothing-open", "The problem has no open side, so there is nothing to compare.");
  }
  const usual = (Object.keys(OPEN_BOUNDARIES) as OpenType[]).map((type): FlowCondition => ({ type }));
  const isStated = (condition: { readonly type: string }): condition is FlowCondition =>
    isOpen(condition as FlowCondition);
  const { survey } = new FlowRuns(problem, {});
  survey.requireSeen();
  return {
    tolerance: toleranceOf(problem),
    async reference(tolerance, options) {
      const runs = new FlowRuns({ ...problem, tolerance, discretization: undefined }, options, survey);
      const { trial, estimate } = await converge(runs);
      return { values: [...trial.readings], errorEstimate: estimate };
    },
    entrants: lineUp(usual, problem.boundaries, isStated).map((open) => ({
      name: nameOf(open),
      async solve(tolerance, steps, options) {
        const runs = new FlowRuns({ ...problem, tolerance }, options, survey);
        const { readings, result } = await runs.solve(levelsOf(runs)(steps), open);
        const { differences, scheme } = result.discretization;
        return { values: [...readings], unknowns: result.unknowns, description: `${differences}, ${scheme}` };
      },
    })),
  };
}
