// S1, S2, S3: a soft unit disc at k = 10, 50, 200, to 1e-6 on 448 points of the circle r = 1.25.
import { readFileSync } from "node:fs";
import { runCommand, runPeer } from "./harness/processes.ts";

/** The peers' scripts. deal.II gets the set-ups that meet 1e-6 on all 448 points; the others meet it on every seventh. */
const PEERS: Record<string, Record<string, string[]>> = {
  S1: { dealii: [], dolfinx: [], freefem: [], getdp: ["--repeat", "1"] },
  S2: { dealii: ["--parameters", "11", "48", "2", "1", "2", "12.8"], dolfinx: [], freefem: ["--repeat", "1"] },
  S3: { dealii: ["--parameters", "12", "162", "5", "1", "0.7", "14.5"], dolfinx: ["--repeat", "2"] },
};

export async function run(): Promise<void> {
  const exact = JSON.parse(readFileSync(new URL("peers/exact/mie.json", import.meta.url), "utf8"));
  for (const [name, peers] of Object.entries(PEERS)) {
    const { k, ring }: { k: number; ring: number[][] } = exact[name];
    const probes = ring.map((_, j) => [Math.cos, Math.sin].map((f) => 1.25 * f((2 * Math.PI * j) / ring.length)));
    const ours = runCommand<{ probes: number[][]; unknowns: number }>(
      {
        kind: "scattering",
        wavenumber: k,
        incident: { type: "plane", angle: 0 },
        obstacles: [{ shape: { type: "circle", center: [0, 0], radius: 1 }, condition: "soft" }],
        tolerance: 1e-6,
        output: { probes },
      },
      5,
      ["--threads", "1"],
    );
    const error = Math.max(...ours.result.probes.map(([re, im], j) => Math.hypot(re - ring[j][0], im - ring[j][1])));
    const rows: Record<string, object> = {
      anechoic: {
        seconds: ours.seconds,
        peakMB: ours.peakMB,
        unknowns: ours.result.unknowns,
        error: error.toExponential(1),
      },
    };
    for (const [peer, flags] of Object.entries(peers)) {
      const { seconds, peakMB, dofs, ringError } = runPeer(`disc_${peer}.py`, name, "1e-6", ...flags);
      const ratios = {
        "time / ours": +(seconds / ours.seconds).toFixed(2),
        "memory / ours": +(peakMB / ours.peakMB).toFixed(2),
      };
      rows[peer] = { seconds, peakMB, unknowns: dofs, error: ringError?.toExponential(1), ...ratios };
    }
    console.log(`${name}, k = ${k}`);
    console.table(rows);
    if (error > 1e-6) process.exitCode = 1;
  }
}
