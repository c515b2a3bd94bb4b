import { gmshLimits } from "@anechoic/io/internal";
import { compareProblemFile, comparisonTable } from "@anechoic/problems";
import { documentLimits } from "@anechoic/problems/internal";
import { OutputFolder, readInput, resolveFrom } from "./files.ts";
import type { RunFlags } from "./run.ts";
import { ProgressLine, printable, printJson } from "./terminal.ts";

/** `anechoic compare`. A boundary that misses the tolerance is a finding, and no failure. */
export async function compare(file: string, flags: Pick<RunFlags, "json" | "out" | "threads">): Promise<void> {
  const source = await readInput(file, documentLimits.bytes);
  const folder = flags.out === undefined ? undefined : await OutputFolder.open(flags.out);
  const progress = new ProgressLine();
  const comparison = await compareProblemFile(source, {
    name: file,
    load: (path) => readInput(resolveFrom(file, path), gmshLimits.bytes),
    threads: flags.threads,
    save: folder?.save,
    onProgress: progress.update,
  }).finally(() => progress.clear());
  await folder?.save("comparison.json", `${JSON.stringify(comparison)}\n`);
  if (flags.json) return printJson(comparison);
  const lines = [
    ...comparisonTable(comparison).split("\n"),
    folder ? `Written: ${folder}` : "With --out, it draws error against cost.",
  ];
  process.stdout.write(lines.map((line) => `${printable(line)}\n`).join(""));
}
