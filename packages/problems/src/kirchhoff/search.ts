// The error of a grid is judged from it and two coarser ones. Work grows as the fifth power of the cells along an edge,
// so those two add a quarter to it, and a tolerance that is out of reach is given up as soon as that is plain.
import { isTooLarge } from "../scattering/refinement.ts";
import type { KirchhoffRuns, KirchhoffTrial } from "./runs.ts";
import type { Scales } from "./scales.ts";

/** The last run of a search. */
export interface KirchhoffVerdict {
  readonly trial: KirchhoffTrial;
  readonly estimate: number;
  /** Why the search ended above the tolerance, if it did. */
  readonly obstacle?: string;
}

/** Of the sizes of two successive grids: at first, and later at least and at most. */
const RATIO = { first: 1.4, least: 1.25, most: 1.6 };
const SAFETY = 1.5;
const LOWEST_ORDER = 0.5;
/** Pairs of nodes times steps that take a few seconds, and a few minutes. */
const SECONDS_OF_WORK = 2e9;
const MINUTES_OF_WORK = 5e10;

const discrepancy = (first: KirchhoffTrial, second: KirchhoffTrial): number =>
  first.readings.reduce((most, value, at) => Math.max(most, Math.abs(value - second.readings[at])), 0);

/**
 * Richardson's estimate for the last of three runs. If their differences fall more slowly than the scheme's order says,
 * it takes the order that they show. If they fall much faster, the last two are taken to have agreed by chance.
 */
function estimateOf([coarse, middle, fine]: readonly KirchhoffTrial[], order: number): number {
  const [earlier, later] = [discrepancy(coarse, middle), discrepancy(middle, fine)];
  const ratio = middle.size / fine.size;
  const expected = (earlier * (ratio ** order - 1)) / ((coarse.size / fine.size) ** order - ratio ** order);
  const shown = later > expected ? order - Math.log(later / expected) / Math.log(ratio) : order;
  return (SAFETY * Math.max(later, expected / 2)) / (ratio ** Math.max(LOWEST_ORDER, shown) - 1);
}

/** The order of convergence. A solid's obstacles are staircases, and a hard wall's smallest cut cells are too heavy. */
function orderOf({ fields, run: { condition, obstacles = [] } }: KirchhoffRuns): number {
  if (condition === "one-surface" || (fields.length > 1 && obstacles.length > 0)) return 1;
  const types = obstacles.map(({ condition: wall }) => (typeof wall === "object" ? wall.type : wall));
  return types.includes("hard") || types.includes("neumann") ? 1.5 : 2;
}

/** Refines until the estimate meets a tolerance. A size that is given is only measured. */
export async function refine(
  runs: KirchhoffRuns,
  scales: Scales,
  tolerance: number,
  given?: number,
): Promise<KirchhoffVerdict> {
  const order = orderOf(runs);
  const third = given ?? scales.size / RATIO.first;
  runs.requireFeasible(third);
  const solve = (size: number): Promise<KirchhoffTrial> => runs.solve(size, 3 * scales.size);
  const trials: KirchhoffTrial[] = [];
  for (const power of [2, 1, 0]) trials.push(await solve(third * RATIO.first ** power));
  const affordable = Math.max(MINUTES_OF_WORK, 10 * runs.work(third));
  for (;;) {
    const trial = trials[2];
    // Grids that all miss a part of the data would agree.
    const estimate = Math.max(estimateOf(trials, order), trial.size > scales.size * (1 + 1e-9) ? scales.amplitude : 0);
    if (estimate <= tolerance) return { trial, estimate };
    if (given !== undefined) return { trial, estimate, obstacle: "the given size of the cells does not allow it" };
    const needed = trial.size * (tolerance / estimate) ** (1 / order);
    const size = Math.min(trial.size / RATIO.least, Math.max(trial.size / RATIO.most, 0.95 * needed));
    const obstacle = `cells of about ${needed.toPrecision(2)} would take too long. Give that as discretization.size to run them`;
    // Estimates from coarse grids are cautious, so twice the size that they ask for may do.
    if (runs.work(size) > SECONDS_OF_WORK && runs.work(Math.min(size, 2 * needed)) > affordable)
      return { trial, estimate, obstacle };
    try {
      trials.push(await solve(size));
    } catch (error) {
      if (!isTooLarge(error)) throw error;
      return { trial, estimate, obstacle: "a finer grid is too large" };
    }
    trials.shift();
  }
}
