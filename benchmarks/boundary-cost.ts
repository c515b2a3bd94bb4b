// What Higdon's and the complete radiation condition add to a Runge-Kutta step on 100,000 unknowns of order 4.
import { spectralSpace, type Term, waveEquation } from "@anechoic/fem";
import { crbc, higdon } from "@anechoic/higdon";
import { rectangle } from "@anechoic/mesh";
import { shareOf, stepSeconds } from "./harness/step-cost.ts";

const ENDS = ["west", "east"];
const SIDES = [...ENDS, "south", "north"];

export async function run(): Promise<void> {
  const space = spectralSpace(rectangle({ x: [-2, 2], y: [-2, 2], cells: [79, 79] }), { order: 4 });
  const u = Float64Array.from({ length: space.size }, (_, unknown) => 1 + Math.sin(unknown));
  const cost = (open: Term[]): Promise<number> =>
    stepSeconds(space, [waveEquation({ dispersion: 1 }), ...open], { endTime: 0.4, timeStep: 0.004, initial: { u } });
  const cases: [string, Term][] = [
    ...[1, 2, 5, 10, 20].map((order): [string, Term] => [`guide, Higdon, J = ${order}`, higdon(ENDS, { order })]),
    ["guide, Higdon as printed, J = 10", higdon(ENDS, { order: 10, form: "augmented", speeds: "equal" })],
    ["box, Higdon, J = 10", higdon(SIDES, { order: 10 })],
    ["guide, complete radiation, P = 10", crbc(ENDS, { order: 10, gap: 0.5, endTime: 100 })],
    ["box, complete radiation, P = 10", crbc(SIDES, { order: 10, gap: 0.5, endTime: 100 })],
  ];
  let walled = await cost([]);
  const seconds: number[] = [];
  for (const [, open] of cases) seconds.push(await cost([open]));
  walled = Math.min(walled, await cost([]));
  console.log(`${space.size} unknowns. Between walls a step takes ${(1e3 * walled).toFixed(2)} ms.`);
  console.table(Object.fromEntries(cases.map(([name], index) => [name, shareOf(seconds[index], walled)])));
}
