import { InputError, requireInteger, requirePositive } from "@anechoic/core";
import { isTooLarge } from "../scattering/refinement.ts";
import { conclude } from "../scattering/search.ts";
import { isOpen } from "./conditions.ts";
import type { FlowOptions, FlowProblem, FlowResult } from "./problem.ts";
import { discrepancy, type FlowLevel, FlowRuns, type FlowTrial } from "./runs.ts";
import { FEWEST_CELLS } from "./survey.ts";

const DEFAULT_TOLERANCE = 1e-4;

/** Each run has this many times the cells of the one before, along each axis and in each layer. */
const REFINEMENT = 1.5;

/** A round that leaves more than this share of the error is slow, unless the end is near. Two in a row end the search. */
const SLOW = 0.6;

/** Of data beyond the open sides, each run leaves out this share of what the one before did. */
const NEGLECT = 0.01;

/** Unknowns times steps that take minutes. A search goes past them only if its first runs were nearly as long. */
const MINUTES_OF_WORK = 1e9;

/** The last run of a search. */
export interface FlowVerdict {
  readonly trial: FlowTrial;
  readonly estimate: number;
  /** Why the search ended above the tolerance, if it did. */
  readonly obstacle?: string;
}

/** The levels of a search, from 0 on. */
export type Levels = (round: number) => FlowLevel;

/** The tolerance of a problem. */
export const toleranceOf = ({ tolerance }: FlowProblem): number =>
  requirePositive("The tolerance", tolerance ?? DEFAULT_TOLERANCE);

/** The levels of a problem, of which the first should about meet its tolerance. */
export function levelsOf({ problem, survey }: FlowRuns): Levels {
  const tolerance = toleranceOf(problem);
  const size = requirePositive("The size of the cells", problem.discretization?.size ?? survey.firstSize(tolerance));
  const digits = Math.min(10, Math.max(2, -Math.log10(tolerance)));
  // In a box the layers hold most of the nodes, so they start thinner.
  const layerCells = (problem.domain.z ? 5 : 10) + 4 * digits;
  return (round) => ({
    size: size / REFINEMENT ** round,
    layerCells: Math.round(layerCells * REFINEMENT ** round),
    fewestCells: Math.round(FEWEST_CELLS * REFINEMENT ** round),
    margin: survey.margins(tolerance, NEGLECT ** round),
  });
}

const workOf = ({ result }: FlowTrial): number => result.unknowns * result.steps;

/** Follows a sequence of ever better estimates until one meets the tolerance, or they stop improving. */
async function pursue(verdicts: AsyncIterable<FlowVerdict>, tolerance: number, cause: string): Promise<FlowVerdict> {
  let last: FlowVerdict | undefined;
  let [slowRounds, affordable] = [0, 0];
  try {
    for await (const verdict of verdicts) {
      if (verdict.estimate <= tolerance) return verdict;
      const gain = last ? verdict.estimate / last.estimate : 0;
      slowRounds = gain > SLOW && verdict.estimate * gain ** 3 > tolerance ? slowRounds + 1 : 0;
      last = verdict;
      if (slowRounds === 2) break;
      const work = workOf(verdict.trial);
      affordable ||= Math.max(MINUTES_OF_WORK, 40 * work);
      if (work * REFINEMENT ** (verdict.trial.grid.axes.length + 1) > affordable) {
        return { ...verdict, obstacle: "a finer grid would take too long" };
      }
    }
  } catch (error) {
    const isLimit =
      isTooLarge(error) || (error instanceof InputError && ["too-many-nodes", "step-past-limit"].includes(error.code));
    if (!last || !isLimit) throw error;
    return { ...last, obstacle: isTooLarge(error) ? "a finer grid would not fit in memory" : cause };
  }
  return { ...(last as FlowVerdict), obstacle: cause };
}

/** What a run misses of the data. */
function missedBy({ survey, watch }: FlowRuns, { grid, readings }: FlowTrial): number {
  const { fields, points } = watch;
  const [lows, highs] = [Infinity, -Infinity].map((bound) => fields.map(() => bound));
  for (const [at, value] of readings.entries()) {
    const field = Math.floor(at / points.length) % fields.length;
    [lows[field], highs[field]] = [Math.min(lows[field], value), Math.max(highs[field], value)];
  }
  return survey.missedOn(grid, Math.max(...highs.map((high, field) => high - lows[field])));
}

/** Runs with nothing fixed, each judged by its difference from the one before, and by how fast those fall. */
async function* freeRuns(runs: FlowRuns, levels: Levels): AsyncIterable<FlowVerdict> {
  runs.requireRoom(levels(1), { type: "open" });
  let coarser = await runs.solve(levels(0), { type: "open" });
  for (let round = 1, before = Infinity; ; round++) {
    const trial = await runs.solve(levels(round), { type: "open" });
    const difference = discrepancy(trial, coarser);
    const ratio = Math.min(0.75, difference / before);
    yield { trial, estimate: difference * Math.max(1, ratio / (1 - ratio)) + missedBy(runs, trial) };
    [coarser, before] = [trial, difference];
  }
}

/** Runs with what the user has fixed, each judged against a finer one with nothing fixed, which errs a little too. */
async function* givenRuns(runs: FlowRuns, levels: Levels, mayRefine: boolean): AsyncIterable<FlowVerdict> {
  for (let round = 0; round === 0 || mayRefine; round++) {
    runs.requireRoom(levels(round + 1), { type: "open" });
    const trial = await runs.solve(levels(round));
    const reference = await runs.solve(levels(round + 1), { type: "open" });
    yield { trial, estimate: 1.5 * discrepancy(trial, reference) + missedBy(runs, reference) };
  }
}

/** Refines with nothing fixed until two runs agree. */
export function converge(runs: FlowRuns): Promise<FlowVerdict> {
  const cause = "finer grids gain too little. The data may not be smooth";
  return pursue(freeRuns(runs, levelsOf(runs)), toleranceOf(runs.problem), cause);
}

/** Converges, or measures what the user has fixed, and reports the last run. */
export async function searchFlow(problem: FlowProblem, options: FlowOptions): Promise<FlowResult> {
  requirePositive("The end time", problem.endTime);
  requireInteger("The number of frames", problem.output?.frames ?? 0, 0, 10_000);
  const runs = new FlowRuns(problem, options);
  const tolerance = toleranceOf(problem);
  runs.survey.requireSeen();
  const { size, differences, scheme, timeStep } = problem.discretization ?? {};
  const isNamed = Object.values(problem.boundaries).some((condition) => isOpen(condition) && condition.type !== "open");
  const isConstrained = isNamed || (size ?? differences ?? scheme ?? timeStep) !== undefined;
  const mayRefine = size === undefined && problem.tolerance !== undefined;
  const verdict = isConstrained
    ? await pursue(
        givenRuns(runs, levelsOf(runs), mayRefine),
        tolerance,
        "the given discretization or boundary does not allow it",
      )
    : await converge(runs);
  const { result } = verdict.trial;
  return conclude(verdict, tolerance, isConstrained && problem.tolerance === undefined, (failure) => ({
    ...result,
    errorEstimate: verdict.estimate,
    warnings: [...result.warnings, ...failure],
  }));
}
