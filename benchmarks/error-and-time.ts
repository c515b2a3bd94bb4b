// Error against time on S2, for anechoic at several tolerances and for each peer at its two tuned set-ups.
// It writes out/error-and-time.svg.
import { mkdirSync, writeFileSync } from "node:fs";
import { lineChart } from "@anechoic/plot";
import { PEERS, solveDisc } from "./disc.ts";
import { runPeer } from "./harness/processes.ts";

const SCRIPTS = { "deal.II": "dealii", DOLFINx: "dolfinx", "FreeFem++": "freefem" };

export async function run(): Promise<void> {
  const ours = [1e-1, 1e-3, 1e-6, 1e-9].map((tolerance) => solveDisc("S2", tolerance));
  const series = [{ name: "anechoic", x: ours.map(({ seconds }) => seconds), y: ours.map(({ error }) => error) }];
  for (const [name, script] of Object.entries(SCRIPTS)) {
    const runs = [["1e-3"], ["1e-6", ...PEERS.S2[script]]].map((flags) => runPeer(`disc_${script}.py`, "S2", ...flags));
    series.push({
      name,
      x: runs.map(({ seconds }) => seconds),
      y: runs.map(({ ringError, maxError }) => ringError ?? maxError),
    });
  }
  console.log(series);
  mkdirSync("out", { recursive: true });
  const axes = {
    x: { label: "seconds, whole process", scale: "log" },
    y: { label: "greatest error on the ring", scale: "log" },
  } as const;
  writeFileSync("out/error-and-time.svg", lineChart({ series, ...axes, title: "A soft disc at k = 50" }));
}
