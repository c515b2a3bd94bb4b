// Data with a kink send out a front. On it the error falls only as the spacing of the nodes does, so two successive
// orders agree many times better than either does with the truth. Cells of different widths show that error.
import type { Warning } from "@anechoic/core";
import { higherOrder, type Level } from "../scattering/level.ts";
import { isTooLarge, type Verdict } from "../scattering/refinement.ts";
import { affordable, type Campaign, ladderOf, type Trial } from "./runs.ts";

/** The power of the cells' width by which the error on a front falls. It is less than 1, since the front spreads. */
const RATE = 0.8;

/** What a halving of the cells is hoped to gain, unless the last one gained more. */
const HOPED_GAIN = 5;

/** Cells that are not narrower by this factor, as a given mesh's may not be, tell too little. */
const LEAST_NARROWING = 1.2;

/** For a run whose cells the user has fixed, and which cannot be checked on others. */
export const UNCHECKED_FRONTS: Warning = {
  code: "rough-data",
  message:
    "The data have a jump or a kink, or do not agree with a wall at time 0. Where its front meets a probe, the error " +
    "may be ten times the estimate. Smooth the data, or let the discretization and the boundary be chosen.",
};

/** The level whose nodes are so many times closer. It takes a plain order, as a high one shortens the steps for nothing. */
function narrowed({ order, size, fineness }: Level, times: number, plain: Level): Level {
  const factor = plain.order / order / times;
  return { ...plain, size: size * factor, fineness: fineness * factor };
}

/** How many times closer the nodes of one run are than those of another. */
const narrowing = (coarse: Trial, { space }: Trial): number =>
  (space.size / coarse.space.size) ** (1 / space.mesh.dimension);

/** How many times closer than those of a run the nodes can be afforded, with a margin for whole numbers of cells. */
function roomFor({ journal }: Campaign, { facts, space }: Trial): number {
  return 0.9 * (affordable(journal.played) / (facts.unknowns * facts.steps)) ** (1 / (space.mesh.dimension + 1));
}

/** Checks a verdict on cells twice as wide, and then halves its own until Richardson's estimate meets the tolerance. */
export async function resolveFronts(
  campaign: Campaign,
  first: Level,
  verdict: Verdict<Trial>,
  tolerance: number,
): Promise<Verdict<Trial>> {
  const ladder = ladderOf(campaign, false);
  const errorOf = (coarse: Trial, fine: Trial): number =>
    ladder.discrepancy(coarse, fine) / Math.min(1, Math.max(LEAST_NARROWING, narrowing(coarse, fine)) ** RATE - 1);
  let { trial, level } = verdict;
  const wide = await ladder.solve({ ...level, size: 2 * level.size });
  let estimate = Math.max(verdict.estimate, errorOf(wide, trial));
  let isChecked = narrowing(wide, trial) >= LEAST_NARROWING;
  try {
    // The first estimate is mostly the error of smooth waves on the wide cells, which one halving may remove.
    for (let needed = 1; estimate > tolerance || !isChecked; isChecked = true) {
      const room = roomFor(campaign, trial);
      if (room < Math.max(needed, Math.SQRT2)) break;
      const [coarse, before, finer] = [trial, estimate, narrowed(level, Math.min(2, room), higherOrder(first, 1))];
      trial = await ladder.solve(finer);
      [level, estimate] = [finer, errorOf(coarse, trial)];
      needed = 2 ** (Math.log(estimate / tolerance) / Math.log(Math.max(HOPED_GAIN, before / estimate)));
    }
  } catch (error) {
    if (!isTooLarge(error)) throw error;
  }
  if (estimate <= tolerance) return { trial, level, estimate };
  const obstacle = "the data have a jump or a kink, or do not agree with a wall at time 0. Smooth them";
  return { trial, level, estimate, obstacle };
}
