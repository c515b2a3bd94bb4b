// Whole processes, ours and the peers', timed from outside in the same way.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const fromHere = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export interface Cost {
  readonly seconds: number;
  readonly peakMB: number;
}

export interface PeerRun extends Cost {
  readonly dofs: number;
  readonly maxError: number;
  readonly ringError?: number;
}

/** The last line of a Python script's output, as JSON. */
function python<Result>(script: string, words: readonly string[]): Result {
  const { stdout, stderr, error } = spawnSync("python3", ["-B", fromHere(script), ...words], {
    encoding: "utf8",
    maxBuffer: 1e9,
    // Where this is set, Node reads a bundle of certificates before it starts.
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
  });
  const line = stdout?.trim().split("\n").at(-1);
  if (line?.startsWith("{")) return JSON.parse(line);
  throw new Error(`${script} failed. The peers are installed by benchmarks/peers/install.\n${error ?? stderr}`);
}

/** Runs a script of benchmarks/peers, which reports the best of its repeats. */
export function runPeer<Result = PeerRun>(script: string, ...words: string[]): Result {
  return python(`../peers/${script}`, words);
}

/** Runs `anechoic run --json` on a problem, and reports the fastest of some repeats. */
export function runCommand<Result>(
  problem: object,
  repeats = 5,
  flags: readonly string[] = [],
): Cost & { readonly result: Result } {
  const folder = mkdtempSync(join(tmpdir(), "anechoic-"));
  try {
    const file = join(folder, "problem.json");
    writeFileSync(file, JSON.stringify(problem));
    const command = [process.execPath, fromHere("../../packages/cli/bin/anechoic.js"), "run", file, "--json", ...flags];
    const runs = Array.from({ length: repeats }, () => python<Cost & { output: string }>("timed.py", command));
    const { seconds, peakMB, output } = runs.reduce((best, next) => (next.seconds < best.seconds ? next : best));
    return { seconds, peakMB, result: JSON.parse(output) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
