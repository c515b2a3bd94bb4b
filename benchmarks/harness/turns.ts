// The costs of the steps of several runs, over one another.
import { assembleTransient, spectralSpace, type Term, waveEquation } from "@anechoic/fem";
import { rectangle } from "@anechoic/mesh";
import { type PreparedStepper, prepareStepper } from "@anechoic/time";
import { cpuSeconds } from "./cpu.ts";

const ROUNDS = 15;

/** A square of about so many unknowns, its open sides, and the threads that step it. */
export interface Square {
  readonly unknowns: number;
  readonly order: number;
  readonly open?: readonly Term[];
  readonly threads?: number;
}

/** A run of Runge-Kutta steps from noise. */
export async function runOf({ unknowns, order, open = [], threads = 1 }: Square): Promise<PreparedStepper> {
  const cells = Math.round(Math.sqrt(unknowns) / order);
  const space = spectralSpace(rectangle({ x: [-2, 2], y: [-2, 2], cells: [cells, cells] }), { order });
  const { system } = await assembleTransient(space, [waveEquation({ dispersion: 1 }), ...open], { endTime: 1 });
  const prepared = await prepareStepper(system, { endTime: 1, threads });
  prepared.stepper.state.set(new Float64Array(space.size).map(Math.random));
  return prepared;
}

/** For one thread. With more, it would count the time that they spend waiting. */
export const processorSeconds: typeof clockSeconds = (work, calls) => cpuSeconds(work, calls, 1);

export async function clockSeconds(work: () => unknown, calls: number): Promise<number> {
  const start = performance.now();
  for (let call = 0; call < calls; call++) await work();
  return (performance.now() - start) / 1000 / calls;
}

/** The median time of a step of each run over that of the first. They take turns, so that all meet the same machine. */
export async function relativeCosts(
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
