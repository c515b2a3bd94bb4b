import { NumericalError } from "@anechoic/core";
import { HIGHEST_ORDER, higherOrder, type Level, smallerCells } from "./level.ts";

/** How the solutions of one problem are made and compared. */
export interface Ladder<Trial> {
  /** Refuses a level that is too large, without solving it. */
  requireRoom(level: Level): void | Promise<void>;
  solve(level: Level): Promise<Trial>;
  discrepancy(first: Trial, second: Trial): number;
  /** The highest order that would fit, or above which smaller cells are cheaper, if it is not the usual one. */
  readonly highestOrder?: number;
  /** Set if each solution builds on the one before, so that levels must be taken in rising order. */
  readonly isSequential?: boolean;
}

/** The last trial of a search. */
export interface Verdict<Trial> {
  readonly trial: Trial;
  readonly level: Level;
  readonly estimate: number;
  /** Why the search ended above the tolerance, if it did. */
  readonly obstacle?: string;
}

/** What one more order is taken to gain, until two estimates tell better. Averages gain more than points do. */
const assumedGain = ({ accuracy, pointAccuracy }: Level): number => (pointAccuracy > accuracy ? 8 : 4);

/** The rounds in a row that may fail to halve the estimate. */
const PATIENCE = 2;

/** Rough data converge slowly. So near the tolerance, a round that lowers the estimate a little has not failed. */
const NEARING = { miss: 3, gain: 0.8 };

/** A trial that would not fit ends a search that already has an answer. */
export function isTooLarge(error: unknown): error is Error {
  return (
    error instanceof Error &&
    "code" in error &&
    ["too-large", "too-many-cells", "out-of-memory"].includes(error.code as string)
  );
}

/** Neither level is of use without the other. The larger goes first, so that no work is lost if it does not fit. */
async function solvePair<Trial>(ladder: Ladder<Trial>, lower: Level, higher: Level): Promise<Trial[]> {
  await ladder.requireRoom(higher);
  if (ladder.isSequential) return [await ladder.solve(lower), await ladder.solve(higher)];
  return [await ladder.solve(higher), await ladder.solve(lower)].reverse();
}

/**
 * Raises the order, and then narrows the cells, until two successive orders agree to the tolerance. Their difference
 * is about the error of the lower; the higher is returned. Errors fall exponentially, so the estimate is safe and
 * within a small factor.
 */
export async function converge<Trial>(
  ladder: Ladder<Trial>,
  first: Level,
  tolerance: number,
  { keepsSize = false } = {},
): Promise<Verdict<Trial>> {
  let level = higherOrder(first, 1);
  let [lower, trial] = await solvePair(ladder, first, level);
  let best: Verdict<Trial> | undefined;
  let previous: Verdict<Trial> | undefined;
  try {
    for (let stalls = 0; ; ) {
      const estimate = ladder.discrepancy(lower, trial);
      if (!Number.isFinite(estimate)) throw new NumericalError("not-finite", "An output is not finite.");
      const verdict = { trial, level, estimate };
      if (estimate <= tolerance) return verdict;
      stalls = best && estimate > best.estimate / 2 && estimate < 1e-2 ? stalls + 1 : 0;
      if (best && estimate < NEARING.gain * best.estimate && estimate < NEARING.miss * tolerance) stalls = 0;
      if (!best || estimate < best.estimate) best = verdict;

      const next = nextLevel(verdict, previous, tolerance, keepsSize, ladder.highestOrder);
      if (!next) return { ...best, obstacle: "the order cannot be raised further on cells of the given size" };
      if (stalls > PATIENCE) break;
      const isSame = next === level;
      [level, previous] = [higherOrder(next, 1), verdict];
      [lower, trial] = isSame ? [trial, await ladder.solve(level)] : await solvePair(ladder, next, level);
    }
  } catch (error) {
    if (!best || !isTooLarge(error)) throw error;
    return { ...best, obstacle: `a finer discretization is too large (${error.message})` };
  }
  return {
    ...(best as Verdict<Trial>),
    obstacle: "refining does not lower the error: rounding, or a singularity, limits it",
  };
}

/** The lower level of the next pair to compare. */
function nextLevel<Trial>(
  { level, estimate }: Verdict<Trial>,
  previous: Verdict<Trial> | undefined,
  tolerance: number,
  keepsSize: boolean,
  highest = keepsSize ? HIGHEST_ORDER + 4 : HIGHEST_ORDER,
): Level | undefined {
  const isComparable = previous?.level.size === level.size;
  const observed = isComparable
    ? (previous.estimate / estimate) ** (1 / (level.order - previous.level.order))
    : assumedGain(level);
  const gain = Math.min(8, Math.max(2, observed));
  // The estimate is the error of the order below this level's.
  const steps = Math.min(5, Math.max(0, Math.ceil(Math.log(estimate / tolerance) / Math.log(gain)) - 1));
  const room = highest - 1 - level.order;
  if (steps <= room || (keepsSize && room >= 0))
    return steps === 0 || room === 0 ? level : higherOrder(level, Math.min(steps, room));
  if (keepsSize) return undefined;
  const order = Math.min(level.order, highest - 3);
  const wanted = (tolerance / estimate / gain ** (level.order - order)) ** (1.5 / order);
  return { ...smallerCells(level, Math.max(0.4, Math.min(0.75, wanted))), order };
}

/** Narrows the cells of one order until its solution is within the tolerance of a trusted one. */
export async function approach<Trial>(
  ladder: Ladder<Trial>,
  first: Level,
  trusted: Verdict<Trial>,
  tolerance: number,
  { keepsSize = false } = {},
): Promise<Verdict<Trial>> {
  let best: Verdict<Trial> | undefined;
  try {
    for (let level = first; ; ) {
      const trial = await ladder.solve(level);
      const estimate = ladder.discrepancy(trial, trusted.trial) + trusted.estimate;
      if (estimate <= tolerance) return { trial, level, estimate };
      if (best && estimate > 0.8 * best.estimate && estimate < 0.1) break;
      best = { trial, level, estimate };
      if (keepsSize) break;
      level = smallerCells(
        level,
        Math.max(0.25, Math.min(0.8, 0.9 * (tolerance / estimate) ** (1 / (level.order + 1)))),
      );
    }
  } catch (error) {
    if (!best || !isTooLarge(error)) throw error;
  }
  return { ...best, obstacle: "the given discretization or boundary does not allow it" };
}
