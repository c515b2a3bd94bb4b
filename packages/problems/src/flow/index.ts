import type { FlowOptions, FlowProblem, FlowResult } from "./problem.ts";

/**
 * Runs a problem on a grid to its tolerance: it chooses the spacing, the scheme and the layers, and refines them until
 * two runs agree. If they will not, it throws a `ToleranceError` that holds the best result.
 */
export async function solveFlow(problem: FlowProblem, options: FlowOptions = {}): Promise<FlowResult> {
  return (await import("./search.ts")).searchFlow(problem, options);
}
