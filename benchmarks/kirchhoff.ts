// What Kirchhoff's conditions add to a step, on elements and on a grid, and that their memory does not grow.
import { spectralSpace, type Term, waveEquation } from "@anechoic/fem";
import { boxGrid, scalarWave, simulate, wall } from "@anechoic/grid";
import { SIDES } from "@anechoic/grid/internal";
import { kirchhoff, type RadiateOptions, radiate } from "@anechoic/kirchhoff";
import { box } from "@anechoic/mesh";
import { shareOf, stepSeconds } from "./harness/step-cost.ts";

const CUBE = { x: [-1, 1], y: [-1, 1], z: [-1, 1] } as const;
/** The sums do most of their work once in 32 steps. */
const CYCLE = 32;

const pulse = ([x, y, z]: readonly number[]): number => Math.exp(-12 * (x * x + y * y + z * z));

/** The CPU seconds of a step, and the growth of the process in megabytes, from the first output of a run to its last. */
async function between(run: (onOutput: () => void) => Promise<unknown>, steps: number): Promise<[number, number]> {
  const marks: number[][] = [];
  await run(() => {
    const { user, system } = process.cpuUsage();
    marks.push([(user + system) / 1e6, process.memoryUsage().rss / 2 ** 20]);
  });
  return [(marks[1][0] - marks[0][0]) / steps, marks[1][1] - marks[0][1]];
}

export async function run(): Promise<void> {
  const space = spectralSpace(box({ ...CUBE, cells: [5, 5, 5] }), { order: 4 });
  const onElements = (open: Term[]): Promise<number> =>
    stepSeconds(space, [waveEquation(), ...open], { endTime: 1.5, timeStep: 1 / 64, initial: { u: pulse } }, CYCLE);
  const table: Record<string, object> = {
    [`Givoli-Cohen, ${space.size} unknowns of order 4`]: shareOf(
      await onElements([kirchhoff(SIDES)]),
      await onElements([]),
    ),
  };
  const grid = boxGrid({ ...CUBE, size: 0.2 });
  const common = { initial: { u: pulse }, timeStep: 0.1, endTime: 35.2, times: [3.2, 35.2] };
  const [walled] = await between(
    (onOutput) =>
      simulate(grid, [scalarWave(), wall(SIDES, "hard")], {
        ...common,
        scheme: { type: "leapfrog" },
        timeStep: 0.05,
        onOutput,
      }),
    20 * CYCLE,
  );
  const conditions: Record<string, RadiateOptions["condition"]> = {
    "Givoli-Cohen": "two-surface",
    Teng: "one-surface",
  };
  for (const [name, condition] of Object.entries(conditions)) {
    const [seconds, growth] = await between(
      (onOutput) => radiate(grid, { ...common, condition, onOutput }),
      10 * CYCLE,
    );
    table[`${name}, 11³ nodes`] = { ...shareOf(seconds, walled), "MB gained in 320 steps": +growth.toFixed(1) };
  }
  console.table(table);
}
