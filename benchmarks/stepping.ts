// The cost of an explicit step: against the unknowns, and on two threads.
import { clockSeconds, processorSeconds, relativeCosts, runOf } from "./harness/turns.ts";

export async function run(): Promise<void> {
  const small = await runOf({ unknowns: 1e5, order: 6 });
  const one = await runOf({ unknowns: 1e6, order: 6 });
  const two = await runOf({ unknowns: 1e6, order: 6, threads: 2 });
  const [, growth] = await relativeCosts([small, one], processorSeconds, 4);
  console.log(`A step on a million unknowns takes ${growth.toFixed(1)} times as long as one on 100,000.`);
  const [, share] = await relativeCosts([one, two], clockSeconds, 4);
  console.log(`On a million unknowns, two threads are ${(1 / share).toFixed(2)} times as fast as one.`);
  two.dispose();
}
