import { InputError, requireInteger, requirePositive } from "@anechoic/core";
import { isTooLarge } from "../scattering/refinement.ts";
import { conclude } from "../scattering/search.ts";
import { isOpen } from "./conditions.ts";
import type { FlowOptions, FlowProblem, FlowResult } from "./problem.ts";
import { firstSize } from "./resolution.ts";
import { discrepancy, type FlowLevel, FlowRuns, type FlowTrial } from "./runs.ts";

const DEFAULT_TOLERANCE = 1e-4;

/** Each run has this many times the cells of the one before, along each axis and in each layer. */
const REFINEMENT = 1.5;

/** A round that leaves more than this share of the error is slow. A second in a row ends the search. */
const SLOW = 0.6;

/** The last run of a search. */
export interface FlowVerdict {
  readonly trial: FlowTrial;
  readonly level: FlowLevel;
  readonly estimate: number;
  /** Why the search ended above the tolerance, if it did. */
  readonly obstacle?: string;
}

/** The level after another. */
export const finer = ({ size, layerCells }: FlowLevel): FlowLevel => ({
  size: size / REFINEMENT,
  layerCells: Math.round(layerCells * REFINEMENT),
});

/** The tolerance of a problem, and the level at which to start. */
export function startOf({ problem, watch }: FlowRuns): { tolerance: number; first: FlowLevel } {
  const tolerance = requirePositive("The tolerance", problem.tolerance ?? DEFAULT_TOLERANCE);
  const size = problem.discretization?.size ?? firstSize(problem, watch.dynamics, tolerance);
  const digits = Math.min(10, Math.max(2, -Math.log10(tolerance)));
  return {
    tolerance,
    first: { size: requirePositive("The size of the cells", size), layerCells: Math.round(10 + 4 * digits) },
  };
}

/** Follows a sequence of ever better estimates until one meets the tolerance, or they stop improving. */
async function pursue(verdicts: AsyncIterable<FlowVerdict>, tolerance: number, cause: string): Promise<FlowVerdict> {
  let last: FlowVerdict | undefined;
  let slowRounds = 0;
  try {
    for await (const verdict of verdicts) {
      if (verdict.estimate <= tolerance) return verdict;
      slowRounds = last && verdict.estimate > SLOW * last.estimate ? slowRounds + 1 : 0;
      last = verdict;
      if (slowRounds === 2) break;
    }
  } catch (error) {
    const isLimit =
      isTooLarge(error) || (error instanceof InputError && ["too-many-nodes", "step-past-limit"].includes(error.code));
    if (!last || !isLimit) throw error;
    return { ...last, obstacle: isTooLarge(error) ? "a finer grid would not fit in memory" : cause };
  }
  return { ...(last as FlowVerdict), obstacle: cause };
}

/** Runs with nothing fixed, each judged by its difference from the one before, and by how fast those fall. */
async function* freeRuns(runs: FlowRuns, first: FlowLevel): AsyncIterable<FlowVerdict> {
  let coarser = await runs.solve(first, { type: "open" });
  for (let level = finer(first), before = Infinity; ; level = finer(level)) {
    const trial = await runs.solve(level, { type: "open" });
    const difference = discrepancy(trial, coarser);
    const ratio = Math.min(0.75, difference / before);
    yield { trial, level, estimate: difference * Math.max(1, ratio / (1 - ratio)) };
    [coarser, before] = [trial, difference];
  }
}

/** Runs with what the user has fixed, each judged against a finer one with nothing fixed, which errs a little too. */
async function* givenRuns(runs: FlowRuns, first: FlowLevel, mayRefine: boolean): AsyncIterable<FlowVerdict> {
  for (let level = first; level === first || mayRefine; level = finer(level)) {
    const trial = await runs.solve(level);
    yield { trial, level, estimate: 1.5 * discrepancy(trial, await runs.solve(finer(level), { type: "open" })) };
  }
}

/** Refines with nothing fixed until two runs agree. */
export function converge(runs: FlowRuns, first: FlowLevel, tolerance: number): Promise<FlowVerdict> {
  return pursue(freeRuns(runs, first), tolerance, "finer grids gain too little. The data may not be smooth");
}

/** Converges, or measures what the user has fixed, and reports the last run. */
export async function searchFlow(problem: FlowProblem, options: FlowOptions): Promise<FlowResult> {
  requirePositive("The end time", problem.endTime);
  requireInteger("The number of frames", problem.output?.frames ?? 0, 0, 10_000);
  const runs = new FlowRuns(problem, options);
  const { tolerance, first } = startOf(runs);
  const { size, differences, scheme, timeStep } = problem.discretization ?? {};
  const isNamed = Object.values(problem.boundaries).some((condition) => isOpen(condition) && condition.type !== "open");
  const isConstrained = isNamed || (size ?? differences ?? scheme ?? timeStep) !== undefined;
  const mayRefine = size === undefined && problem.tolerance !== undefined;
  const verdict = isConstrained
    ? await pursue(
        givenRuns(runs, first, mayRefine),
        tolerance,
        "the given discretization or boundary does not allow it",
      )
    : await converge(runs, first, tolerance);
  const { result } = verdict.trial;
  return conclude(verdict, tolerance, isConstrained && problem.tolerance === undefined, (failure) => ({
    ...result,
    errorEstimate: verdict.estimate,
    warnings: [...result.warnings, ...failure],
  }));
}
