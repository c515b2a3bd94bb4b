// Factoring Helmholtz matrices from their graph alone, analysis included: beside MUMPS, on two threads, and by size.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { type Box, helmholtzMatrix } from "./factor/matrix.ts";
import { runPeer } from "./harness/processes.ts";

interface Factoring {
  readonly seconds: number;
  readonly peakMB: number;
  readonly entries: number;
  readonly flops: number;
  readonly backwardError?: number;
}

/** With loss, every entry is complex; without, only those of the sides are. MUMPS tries its two best orderings. */
const CASES: Record<string, Box & { readonly target?: number }> = {
  "2D, 1M unknowns": { dimension: 2, side: 1000, loss: 0, target: 1 },
  "2D, 1M unknowns, lossy": { dimension: 2, side: 1000, loss: 0.01 },
  "3D, 104k unknowns": { dimension: 3, side: 47, loss: 0, target: 2 },
};
const ORDERINGS: Record<number, string[]> = { 2: ["amf", "metis"], 3: ["metis", "scotch"] };

const rounded = (value: number): number => +value.toPrecision(3);

/** The faster of two runs, each in a new process. */
function ours({ dimension, side, loss }: Box, threads: number): Factoring {
  const flags = process.version.startsWith("v20.") ? ["--experimental-wasm-relaxed-simd"] : [];
  const script = fileURLToPath(new URL("factor/ours.ts", import.meta.url));
  const words = [...flags, "--import", "tsx", script, ...[dimension, side, loss, threads].map(String)];
  const runs: Factoring[] = [0, 1].map(() => JSON.parse(execFileSync(process.execPath, words, { encoding: "utf8" })));
  return runs[0].seconds < runs[1].seconds ? runs[0] : runs[1];
}

function mumps(box: Box): Record<string, Factoring> {
  const folder = mkdtempSync(join(tmpdir(), "anechoic-"));
  try {
    const file = join(folder, "matrix");
    const { rows, rowStart, columnIndex, re, im } = helmholtzMatrix(box);
    for (const array of [Int32Array.of(rows), rowStart, columnIndex, re, im ?? new Float64Array(re.length)]) {
      writeFileSync(file, array, { flag: "a" });
    }
    return runPeer<Record<string, Factoring>>("factor_mumps.py", file, ...ORDERINGS[box.dimension]);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function rowOf({ seconds, peakMB, entries, flops, backwardError }: Factoring): object {
  const sizes = { "M entries": rounded(entries / 1e6), Gflop: rounded(flops / 1e9) };
  return { seconds: rounded(seconds), peakMB: Math.round(peakMB), ...sizes, error: backwardError?.toExponential(1) };
}

export async function run(): Promise<void> {
  for (const [name, box] of Object.entries(CASES)) {
    const [one, two] = [ours(box, 1), ours(box, 2)];
    const peers = Object.entries(mumps(box)).map(([ordering, cost]) => [`MUMPS, ${ordering}`, cost] as const);
    const runs = [["anechoic", one] as const, ["anechoic, 2 threads", two] as const, ...peers];
    console.log(name);
    console.table(Object.fromEntries(runs.map(([who, cost]) => [who, rowOf(cost)])));
    const ratio = rounded(one.seconds / Math.min(...peers.map(([, { seconds }]) => seconds)));
    console.log(`Our time / MUMPS's best: ${ratio}${box.target ? ` (target ${box.target})` : ""}`);
    console.log(`Two threads are ${rounded(one.seconds / two.seconds)} times faster (target 1.6)`);
    if (box.dimension === 2 && box.loss === 0) {
      const small = ours({ ...box, side: 316 }, 1);
      console.log(`Ten times the unknowns take ${rounded(one.seconds / small.seconds)} times as long (target 35)`);
    }
    if (!((one.backwardError ?? 1) < 1e-13)) process.exitCode = 1;
  }
}
