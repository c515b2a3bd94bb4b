// The cost of an explicit step of order 4: against the unknowns, on two threads, and with Higdon's condition on a side.
import { assembleTransient, spectralSpace, type Term, waveEquation } from "@anechoic/fem";
import { higdon } from "@anechoic/higdon";
import { rectangle } from "@anechoic/mesh";
import { type PreparedStepper, prepareStepper } from "@anechoic/time";
import { cpuSeconds } from "./harness/cpu.ts";

const ORDER = 6;
const ROUNDS = 15;

/** A run on a square of about so many unknowns, from noise. */
async function runOf(unknowns: number, terms: readonly Term[], threads = 1): Promise<PreparedStepper> {
  const cells = Math.round(Math.sqrt(unknowns) / ORDER);
  const space = spectralSpace(rectangle({ x: [0, 1], y: [0, 1], cells: [cells, cells] }), { order: ORDER });
  const { system } = await assembleTransient(space, [waveEquation({ dispersion: 1 }), ...terms], { endTime: 1 });
  const prepared = await prepareStepper(system, { endTime: 1, threads });
  prepared.stepper.state.set(new Float64Array(space.size).map(Math.random));
  return prepared;
}

async function clockSeconds(work: () => unknown, calls: number): Promise<number> {
  const start = performance.now();
  for (let call = 0; call < calls; call++) await work();
  return (performance.now() - start) / 1000 / calls;
}

/** The median time of a step of each run over that of the first. They take turns, so that all meet the same machine. */
async function relativeCosts(
  runs: readonly PreparedStepper[],
  time: typeof clockSeconds,
  steps: number,
): Promise<number[]> {
  const ratios = runs.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    const seconds: number[] = [];
    for (const { stepper } of runs) seconds.push(await time(() => stepper.step(0), steps));
    for (const [index, own] of seconds.entries()) ratios[index].push(own / seconds[0]);
  }
  return ratios.map((list) => list.sort((a, b) => a - b)[ROUNDS >> 1]);
}

export async function run(): Promise<void> {
  const onProcessor: typeof clockSeconds = (work, calls) => cpuSeconds(work, calls, 1);
  const orders = [1, 5, 10, 20];
  const small = [await runOf(1e5, [])];
  for (const order of orders) small.push(await runOf(1e5, [higdon("east", { order })]));
  const [, ...costs] = await relativeCosts(small, onProcessor, 20);
  console.table(
    orders.map((J, index) => ({ J, "the boundary's share of a step": `${(100 - 100 / costs[index]).toFixed(1)}%` })),
  );

  const [one, two] = [await runOf(1e6, []), await runOf(1e6, [], 2)];
  const [, growth] = await relativeCosts([small[0], one], onProcessor, 4);
  console.log(`A step on a million unknowns takes ${growth.toFixed(1)} times as long as one on 100,000.`);
  const [, share] = await relativeCosts([one, two], clockSeconds, 4);
  console.log(`On a million unknowns, two threads are ${(1 / share).toFixed(2)} times as fast as one.`);
  two.dispose();
}
