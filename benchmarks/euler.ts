// One step of the linearized Euler equations with DRP differences and LDDRK56, against a plain C loop. One thread each.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { boxGrid, drp, linearizedEuler, simulate } from "@anechoic/grid";
import type { Point } from "@anechoic/mesh";

interface Timing {
  readonly seconds: number;
  readonly pressure: number;
}

const REPEATS = 3;
const LONG_RUN = 50_000;

/** Times the steps between the first output, at time 0, and the second. */
async function ours(cells: number, steps: number): Promise<Timing & { readonly bytesPerStep: number }> {
  const range = [-cells / 2, cells / 2];
  const grid = boxGrid({ x: range, y: range, cells: [cells, cells], periodic: ["x", "y"] });
  const pulse = ([x, y]: Point): number => 1 + Math.exp(-(x * x + y * y) / 25);
  const marks: { seconds: number; bytes: number }[] = [];
  const { final } = await simulate(grid, [linearizedEuler({ flow: [0.5, 0] })], {
    initial: { density: pulse, pressure: pulse },
    differences: drp(),
    scheme: "low-dispersion",
    timeStep: 0.5,
    endTime: steps / 2,
    times: [0, steps / 2],
    onOutput() {
      const { user, system } = process.cpuUsage();
      marks.push({ seconds: (user + system) / 1e6, bytes: process.memoryUsage().heapUsed });
    },
  });
  const [start, end] = marks;
  return {
    seconds: end.seconds - start.seconds,
    pressure: final.at("pressure", [0, 0]),
    bytesPerStep: (end.bytes - start.bytes) / steps,
  };
}

const fastest = <Run extends Timing>(runs: readonly Run[]): Run => runs.toSorted((a, b) => a.seconds - b.seconds)[0];

export async function run(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "anechoic-"));
  const program = join(folder, "euler");
  const source = fileURLToPath(new URL("peers/models/euler.c", import.meta.url));
  const rows: Record<string, object> = {};
  try {
    execFileSync("gcc", ["-O3", "-march=native", source, "-o", program, "-lm"]);
    for (const cells of [120, 400, 1000]) {
      const steps = 2 * Math.ceil(1e7 / cells ** 2);
      const own = [];
      const peer: Timing[] = [];
      for (let repeat = 0; repeat < REPEATS; repeat++) {
        own.push(await ours(cells, steps));
        peer.push(JSON.parse(execFileSync(program, [`${cells}`, `${steps}`], { encoding: "utf8" })));
      }
      const rate = ({ seconds }: Timing): number => +((cells ** 2 * steps) / seconds / 1e6).toFixed(1);
      rows[`${cells} × ${cells}`] = {
        "ours, million node-steps/s": rate(fastest(own)),
        C: rate(fastest(peer)),
        "ours / C": +(fastest(peer).seconds / fastest(own).seconds).toFixed(2),
      };
      if (Math.abs(own[0].pressure - peer[0].pressure) > 1e-9) throw new Error("The two programs disagree.");
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  console.table(rows);
  // The first run has the loop compiled. One number on the heap in each step would be 16 bytes.
  await ours(16, LONG_RUN);
  console.log(`Heap bytes in a step, with the run's two frames: ${(await ours(16, LONG_RUN)).bytesPerStep.toFixed(1)}`);
}
