import { type EvolveOptions, evolve, type Space, type Term } from "@anechoic/fem";

/** The CPU seconds of a time step on one thread: the least over its stretches of some steps, so set-up is left out. */
export async function stepSeconds(space: Space, terms: Term[], options: EvolveOptions, stretch = 10): Promise<number> {
  let best = Infinity;
  let before: NodeJS.CpuUsage | undefined;
  await evolve(space, terms, {
    ...options,
    threads: 1,
    onStep(_, step) {
      if (step % stretch > 0) return;
      const { user, system } = process.cpuUsage(before);
      if (before) best = Math.min(best, (user + system) / (1e6 * stretch));
      before = process.cpuUsage();
    },
  });
  return best;
}

/** A row of a table that sets a step with a boundary beside one with walls alone. */
export const shareOf = (seconds: number, walled: number): object => ({
  "ms / step": +(1e3 * seconds).toFixed(2),
  "boundary's share": `${Math.round(100 * (1 - walled / seconds))}%`,
});
