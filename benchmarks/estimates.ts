// Are the error estimates honest? Seeded random problems with exact solutions, each given only a tolerance.
import { scatteringCase } from "../test/campaign/scattering.ts";
import { transientCase } from "../test/campaign/transient.ts";
import { attempt, type Case, type Trial } from "../test/campaign/trial.ts";

const CAMPAIGNS: readonly (readonly [string, number, (seed: number) => Case])[] = [
  ["scattering", 250, scatteringCase],
  ["transient", 80, transientCase],
];

export async function run(): Promise<void> {
  const rows: Record<string, object> = {};
  for (const [name, count, caseOf] of CAMPAIGNS) {
    const trials: Trial[] = [];
    for (let seed = 0; seed < count; seed++) trials.push(await attempt(caseOf(seed)));
    const solved = trials.filter(({ failure }) => !failure);
    const missed = solved.filter(({ error, tolerance }) => !(error <= tolerance));
    const shares = solved.map(({ error, estimate }) => error / Math.max(estimate, 1e-12)).sort((a, b) => a - b);
    for (const trial of [...missed, ...trials.filter(({ failure }) => failure)]) console.log(trial);
    rows[name] = {
      problems: count,
      solved: solved.length,
      "of those, over the tolerance": missed.length,
      "worst error / tolerance": +Math.max(...solved.map(({ error, tolerance }) => error / tolerance)).toPrecision(2),
      "median error / estimate": +shares[shares.length >> 1].toPrecision(2),
      "worst error / estimate": +shares[shares.length - 1].toPrecision(2),
    };
    if (missed.length > 0) process.exitCode = 1;
  }
  console.table(rows);
}
