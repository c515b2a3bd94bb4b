/** The least processor time, in seconds, that one of `calls` calls of some work takes, over some repeats. */
export async function cpuSeconds(work: () => unknown, calls: number, repeats = 8): Promise<number> {
  let best = Infinity;
  for (let repeat = 0; repeat < repeats; repeat++) {
    const start = process.cpuUsage();
    for (let call = 0; call < calls; call++) await work();
    const { user, system } = process.cpuUsage(start);
    best = Math.min(best, (user + system) / 1e6 / calls);
  }
  return best;
}
