// The share of Higdon's and the complete radiation condition in a Runge-Kutta step on 100,000 unknowns of order 4.
import type { Term } from "@anechoic/fem";
import { crbc, higdon } from "@anechoic/higdon";
import { clockSeconds, processorSeconds, relativeCosts, runOf } from "./harness/turns.ts";

const ENDS = ["west", "east"];
const SIDES = [...ENDS, "south", "north"];

async function shareOf(open: Term, threads: number): Promise<string> {
  const square = { unknowns: 1e5, order: 4, threads };
  const runs = [await runOf(square), await runOf({ ...square, open: [open] })];
  const [, cost] = await relativeCosts(runs, threads === 1 ? processorSeconds : clockSeconds, 30);
  for (const run of runs) run.dispose();
  return `${Math.round(100 - 100 / cost)}%`;
}

export async function run(): Promise<void> {
  const cases: [string, Term][] = [
    ["one side, Higdon, J = 10", higdon("east", { order: 10 })],
    ...[1, 2, 5, 10, 20].map((order): [string, Term] => [`guide, Higdon, J = ${order}`, higdon(ENDS, { order })]),
    ["guide, Higdon as printed, J = 10", higdon(ENDS, { order: 10, form: "augmented", speeds: "equal" })],
    ["box, Higdon, J = 10", higdon(SIDES, { order: 10 })],
    ["guide, complete radiation, P = 10", crbc(ENDS, { order: 10, gap: 0.5, endTime: 100 })],
    ["box, complete radiation, P = 10", crbc(SIDES, { order: 10, gap: 0.5, endTime: 100 })],
  ];
  const table: Record<string, object> = {};
  for (const [name, open] of cases) table[name] = { "one thread": await shareOf(open, 1), two: await shareOf(open, 2) };
  console.table(table);
}
