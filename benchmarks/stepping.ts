// The cost of an explicit step of order 4: against the unknowns, on two threads, and with Higdon's condition on a side.
import { assembleTransient, spectralSpace, type Term, waveEquation } from "@anechoic/fem";
import { higdon } from "@anechoic/higdon";
import { rectangle } from "@anechoic/mesh";
import { prepareStepper } from "@anechoic/time";
import { cpuSeconds } from "./harness/cpu.ts";

const ORDER = 6;

/** Milliseconds for a step on a square of about so many unknowns: of the processor on one thread, else of the clock. */
async function stepCost(unknowns: number, terms: readonly Term[], threads?: number): Promise<number> {
  const cells = Math.round(Math.sqrt(unknowns) / ORDER);
  const space = spectralSpace(rectangle({ x: [0, 1], y: [0, 1], cells: [cells, cells] }), { order: ORDER });
  const { system } = await assembleTransient(space, [waveEquation({ dispersion: 1 }), ...terms], { endTime: 1 });
  const { stepper, dispose } = await prepareStepper(system, { endTime: 1, threads: threads ?? 1 });
  stepper.state.set(new Float64Array(space.size).map(Math.random));
  const steps = Math.ceil(3e6 / unknowns);
  let least = threads ? Infinity : 1000 * (await cpuSeconds(() => stepper.step(0), steps));
  for (let repeat = 0; threads && repeat < 12; repeat++) {
    const start = performance.now();
    for (let step = 0; step < steps; step++) stepper.step(0);
    least = Math.min(least, (performance.now() - start) / steps);
  }
  dispose();
  return least;
}

export async function run(): Promise<void> {
  const [small, large] = [await stepCost(1e5, []), await stepCost(1e6, [])];
  console.log(
    `A step on 100,000 unknowns takes ${small.toFixed(2)} ms, and on ten times as many ${(large / small).toFixed(1)} times as long.`,
  );
  const [one, two] = [await stepCost(1e6, [], 1), await stepCost(1e6, [], 2)];
  console.log(
    `On a million unknowns, two threads are ${(one / two).toFixed(2)} times as fast as one (${one.toFixed(1)} ms).`,
  );
  const rows: Record<string, object> = {};
  for (const order of [1, 5, 10, 20]) {
    const cost = await stepCost(1e5, [higdon("east", { order })]);
    rows[`J = ${order}`] = {
      ms: +cost.toFixed(2),
      "share of the boundary": `${(100 * (1 - small / cost)).toFixed(1)}%`,
    };
  }
  console.table(rows);
}
