// 360 incidences of S2, a soft unit disc at k = 50 to 1e-6, beside one incidence. Whole processes, on one thread.
import { discSeries } from "@anechoic/math";
import { runCommand } from "./harness/processes.ts";

const wavenumber = 50;
const ring = Array.from({ length: 448 }, (_, j) => [Math.cos, Math.sin].map((f) => 1.25 * f((2 * Math.PI * j) / 448)));
const problem = {
  kind: "scattering",
  wavenumber,
  obstacles: [{ shape: { type: "circle", radius: 1 } }],
  tolerance: 1e-6,
};
const sweep = { angles: { from: 0, to: 359, count: 360 } };
const oneThread = ["--threads", "1"];

interface Swept {
  readonly angles: number[];
  readonly probes: number[][][][];
  readonly backscatter: number[][][];
}

/** The greatest error of the backscatter at every angle, and of the probes at every twentieth. */
function errorOf({ angles, probes, backscatter }: Swept): number {
  const errors = angles.flatMap((degrees, at) => {
    const angle = (degrees * Math.PI) / 180;
    const exact = discSeries({ wavenumber, radius: 1, wall: "soft", incident: { type: "plane", angle } });
    const [re, im] = backscatter[0][at];
    const near = at % 20 === 7 ? probes[0][at].map(([re, im], j) => exact.at(ring[j]).sub({ re, im })) : [];
    return [exact.farField(angle + Math.PI).sub({ re, im }), ...near].map((error) => error.abs());
  });
  return Math.max(...errors);
}

export async function run(): Promise<void> {
  const rows: Record<string, object> = {};
  for (const [name, output] of Object.entries({ backscatter: { farField: [180] }, "448 probes": { probes: ring } })) {
    const one = runCommand({ ...problem, output }, 5, oneThread);
    const all = runCommand<Swept>({ ...problem, output, sweep }, 5, oneThread);
    const error = errorOf(all.result);
    rows[name] = {
      "one, s": one.seconds,
      "360, s": all.seconds,
      "360 / one": +(all.seconds / one.seconds).toFixed(2),
      target: 5,
      error: error.toExponential(1),
    };
    if (error > 1e-6) process.exitCode = 1;
  }
  console.table(rows);
}
