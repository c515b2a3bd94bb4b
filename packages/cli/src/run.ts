import { NumericalError } from "@anechoic/core";
import { gmshLimits } from "@anechoic/io/internal";
import { type ProblemFileOptions, runProblemFile } from "@anechoic/problems";
import { documentLimits } from "@anechoic/problems/internal";
import { type CheckpointFlags, withCheckpoints } from "./checkpoints.ts";
import { OutputFolder, readInput, resolveFrom } from "./files.ts";
import { type SolverFlags, withSolver } from "./solver.ts";
import { ProgressLine, printJson, printSummary, printWarnings } from "./terminal.ts";

export interface RunFlags extends SolverFlags, CheckpointFlags {
  readonly json?: boolean;
  readonly out?: string;
  readonly threads?: number;
  readonly shard?: ProblemFileOptions["shard"];
}

/** `anechoic run`. A result that missed its tolerance is still printed and saved, and then the command fails. */
export async function run(file: string, flags: RunFlags): Promise<void> {
  const source = await readInput(file, documentLimits.bytes);
  const folder = flags.out === undefined ? undefined : await OutputFolder.open(flags.out);
  const progress = new ProgressLine();
  const { result, summary, failure } = await withSolver(flags, (solver) =>
    withCheckpoints(folder, flags, async (stopping) => {
      const outcome = await runProblemFile(source, {
        ...stopping,
        name: file,
        load: (path) => readInput(resolveFrom(file, path), gmshLimits.bytes),
        solver,
        threads: flags.threads,
        shard: flags.shard,
        startWorker: async () => (await import("./sweep-worker.ts")).startWorker({ file, source, shard: flags.shard }),
        save: folder?.save,
        onProgress: progress.update,
      });
      // The checkpoint stays until this is safe.
      await folder?.save("result.json", `${JSON.stringify(outcome.result)}\n`);
      return outcome;
    }),
  ).finally(() => progress.clear());
  printWarnings(result.warnings);
  if (flags.json) printJson(result);
  else printSummary(folder ? [...summary, ["written", String(folder)]] : summary);
  if (failure) throw new NumericalError("tolerance-not-met", failure);
}
