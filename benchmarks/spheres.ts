// What the exact condition on spheres adds to a Runge-Kutta step on hexahedra of order 4, beside a local condition.
import { hagstromHariharan } from "@anechoic/ahoc";
import { sphereDtn } from "@anechoic/dtn";
import { spectralSpace, type Term, waveEquation } from "@anechoic/fem";
import { ball, combine } from "@anechoic/mesh";
import { shareOf, stepSeconds } from "./harness/step-cost.ts";

const CENTERS = [
  [0, 0, 0],
  [3, 0.5, 0.3],
  [0.2, -1, 3],
];

async function compareOn(count: number, cases: Record<string, Term>): Promise<void> {
  const balls = CENTERS.slice(0, count).map((center) => ball({ radius: 1, center, cells: [4, 4] }));
  const space = spectralSpace(combine(balls), { order: 4 });
  const u = Float64Array.from({ length: space.size }, (_, unknown) => 1 + Math.sin(unknown));
  const cost = (open: Term[]): Promise<number> =>
    stepSeconds(space, [waveEquation(), ...open], { endTime: 0.06, timeStep: 0.002, initial: { u } }, 5);
  const walled = await cost([]);
  const rows: Record<string, object> = {};
  for (const [name, open] of Object.entries(cases)) rows[name] = shareOf(await cost([open]), walled);
  console.log(`${space.size} unknowns. Between walls a step takes ${(1e3 * walled).toFixed(2)} ms.`);
  console.table(rows);
}

export async function run(): Promise<void> {
  await compareOn(1, {
    "one sphere, to degree 6": sphereDtn("outer", { modes: 6 }),
    "one sphere, to degree 14": sphereDtn("outer", { modes: 14 }),
    "Hagstrom-Hariharan, of order 14": hagstromHariharan("outer", { order: 14 }),
  });
  await compareOn(3, {
    "three spheres, to degree 6": sphereDtn("outer", { modes: 6 }),
    "three spheres, to degree 14": sphereDtn("outer", { modes: 14 }),
  });
}
