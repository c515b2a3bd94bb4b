// S1, S2, S3: a soft unit disc at k = 10, 50, 200, to 1e-6 on 448 points of the circle r = 1.25.
import { readFileSync } from "node:fs";
import { type Cost, runCommand, runPeer } from "./harness/processes.ts";

/** The peers' scripts. deal.II gets the set-ups that meet 1e-6 on all 448 points; the others meet it on every seventh. */
export const PEERS: Record<string, Record<string, string[]>> = {
  S1: { dealii: [], dolfinx: [], freefem: [], getdp: ["--repeat", "1"] },
  S2: { dealii: ["--parameters", "11", "48", "2", "1", "2", "12.8"], dolfinx: [], freefem: ["--repeat", "1"] },
  S3: { dealii: ["--parameters", "12", "162", "5", "1", "0.7", "14.5"], dolfinx: ["--repeat", "2"] },
};

/** Runs the command on one case, and measures its true error. */
export function solveDisc(name: string, tolerance: number): Cost & { unknowns: number; error: number } {
  const exact = JSON.parse(readFileSync(new URL("peers/exact/mie.json", import.meta.url), "utf8"));
  const { k, ring }: { k: number; ring: number[][] } = exact[name];
  const problem = {
    kind: "scattering",
    wavenumber: k,
    incident: { type: "plane", angle: 0 },
    obstacles: [{ shape: { type: "circle", center: [0, 0], radius: 1 }, condition: "soft" }],
    tolerance,
    output: { probes: ring.map((_, j) => [Math.cos, Math.sin].map((f) => 1.25 * f((2 * Math.PI * j) / ring.length))) },
  };
  const { seconds, peakMB, result } = runCommand<{ probes: number[][]; unknowns: number }>(problem, 5, [
    "--threads",
    "1",
  ]);
  const error = Math.max(...result.probes.map(([re, im], j) => Math.hypot(re - ring[j][0], im - ring[j][1])));
  return { seconds, peakMB, unknowns: result.unknowns, error };
}

export async function run(): Promise<void> {
  for (const [name, peers] of Object.entries(PEERS)) {
    const ours = solveDisc(name, 1e-6);
    const rows: Record<string, object> = { anechoic: { ...ours, error: ours.error.toExponential(1) } };
    for (const [peer, flags] of Object.entries(peers)) {
      const { seconds, peakMB, dofs, ringError } = runPeer(`disc_${peer}.py`, name, "1e-6", ...flags);
      const ratios = {
        "time / ours": +(seconds / ours.seconds).toFixed(2),
        "memory / ours": +(peakMB / ours.peakMB).toFixed(2),
      };
      rows[peer] = { seconds, peakMB, unknowns: dofs, error: ringError?.toExponential(1), ...ratios };
    }
    console.log(name);
    console.table(rows);
    if (ours.error > 1e-6) process.exitCode = 1;
  }
}
