// A soft kite and a soft C-shaped cavity at k = 50, to 1e-6 in the far field at each degree.
import { readFileSync } from "node:fs";
import { cavity, kite } from "../test/reference/shapes.ts";
import { runCommand, runPeer } from "./harness/processes.ts";

export async function run(): Promise<void> {
  const exact: Record<string, number[][]> = JSON.parse(
    readFileSync(new URL("peers/exact/bodies.json", import.meta.url), "utf8"),
  );
  for (const [name, { file }] of Object.entries({ kite, cavity })) {
    const problem = {
      kind: "scattering",
      wavenumber: 50,
      obstacles: [{ shape: file }],
      tolerance: 1e-6,
      output: { farField: [...exact[name].keys()] },
    };
    const { seconds, peakMB, result } = runCommand<{ farField: number[][]; unknowns: number }>(problem, 3, [
      "--threads",
      "1",
    ]);
    const error = Math.max(
      ...result.farField.map(([re, im], at) => Math.hypot(re - exact[name][at][0], im - exact[name][at][1])),
    );
    const peer = runPeer("body_dolfinx.py", name, "1e-6", "--repeat", "2");
    console.log(name);
    console.table({
      anechoic: { seconds, peakMB, unknowns: result.unknowns, error: error.toExponential(1) },
      dolfinx: {
        ...{ seconds: peer.seconds, peakMB: peer.peakMB, unknowns: peer.dofs, error: peer.maxError.toExponential(1) },
        "time / ours": +(peer.seconds / seconds).toFixed(2),
      },
    });
    if (error > 1e-6) process.exitCode = 1;
  }
}
