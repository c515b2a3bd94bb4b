// W1: a Gaussian pulse in a dispersive strip, to 1e-4 at three probes and ten times, up to t = 10 and up to t = 100.
// DOLFINx has no open boundary, so its strip is as long as it must be for no echo to reach a probe.
import { readFileSync } from "node:fs";
import { runCommand, runPeer } from "./harness/processes.ts";

interface Exact {
  readonly probes: number[][];
  readonly times: number[];
  readonly values: number[][];
}

export async function run(): Promise<void> {
  const exact = JSON.parse(readFileSync(new URL("peers/exact/waveguide.json", import.meta.url), "utf8"));
  for (const [name, repeats] of [
    ["W1", 5],
    ["W1-long", 1],
  ] as const) {
    const { probes, times, values }: Exact = exact[name];
    const problem = {
      kind: "transient",
      domain: { type: "rectangle", x: [0, 4], y: [0, 1] },
      medium: { dispersion: 1 },
      initial: { u: "exp(-((x-2)^2 + (y-0.4)^2)/0.01)" },
      boundaries: { west: "open", east: "open", south: "hard", north: "hard" },
      endTime: times.at(-1),
      tolerance: 1e-4,
      output: { probes, times },
    };
    const { seconds, peakMB, result } = runCommand<{ probes: number[][]; unknowns: number }>(problem, 5, [
      "--threads",
      "1",
    ]);
    const error = Math.max(...result.probes.flatMap((row, i) => row.map((value, j) => Math.abs(value - values[i][j]))));
    const peer = runPeer("strip_dolfinx.py", name, "1e-4", "--repeat", String(repeats));
    console.log(`${name}, to t = ${problem.endTime}`);
    console.table({
      anechoic: { seconds, peakMB, unknowns: result.unknowns, error: error.toExponential(1) },
      dolfinx: {
        ...{ seconds: peer.seconds, peakMB: peer.peakMB, unknowns: peer.dofs, error: peer.maxError.toExponential(1) },
        "time / ours": +(peer.seconds / seconds).toFixed(2),
      },
    });
    if (error > 1e-4) process.exitCode = 1;
  }
}
