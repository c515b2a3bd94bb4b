import { dirname, resolve } from "node:path";
import { NumericalError } from "@anechoic/core";
import { runProblem } from "@anechoic/problems";
import { OutputFolder, readInput } from "./files.ts";
import { ProgressLine, printJson, printSummary, printWarnings } from "./terminal.ts";

export interface RunFlags {
  readonly json?: boolean;
  readonly out?: string;
}

/** `anechoic run`. A result that missed its tolerance is still printed and saved, and then the command fails. */
export async function run(file: string, flags: RunFlags): Promise<void> {
  const source = await readInput(file);
  const folder = flags.out === undefined ? undefined : await OutputFolder.open(flags.out);
  const progress = new ProgressLine();
  const { result, summary, failure } = await runProblem(source, {
    name: file,
    load: (path) => readInput(resolve(dirname(file), path)),
    save: folder?.save,
    onProgress: progress.update,
  }).finally(() => progress.clear());
  await folder?.save("result.json", `${JSON.stringify(result)}\n`);
  printWarnings(result.warnings);
  if (flags.json) printJson(result);
  else printSummary(folder ? [...summary, ["written", describeFiles(folder)]] : summary);
  if (failure) throw new NumericalError("tolerance-not-met", failure);
}

function describeFiles({ path, written }: OutputFolder): string {
  const names = written.length > 8 ? [`${written.length - 7} files`, ...written.slice(-7)] : written;
  return `${names.join(", ")} in ${path}`;
}
