import { existsSync } from "node:fs";
import { rm } from "node:fs/promises";
import { join } from "node:path";
import { AnechoicError, InputError } from "@anechoic/core";
import type { ProblemFileOptions } from "@anechoic/problems";
import { type OutputFolder, readInput } from "./files.ts";
import { printWarnings } from "./terminal.ts";

const FILE = "checkpoint.bin";
/** Seconds between two checkpoints, unless a flag says otherwise. Large ones are written less often. */
const SECONDS = 5;
const SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** The flags that say how a run is saved and resumed. */
export interface CheckpointFlags {
  readonly resume?: boolean;
  readonly checkpoint?: number;
}

async function checkpointAt(path: string): Promise<Uint8Array | undefined> {
  if (existsSync(path)) return readInput(path);
  printWarnings([{ code: "no-checkpoint", message: `There is no ${path} to resume from, so the run starts afresh.` }]);
  return undefined;
}

/**
 * Does some work that keeps a checkpoint in the output folder, if there is one. Ctrl-C then saves and stops it. The
 * checkpoint is removed once the work is done.
 */
export async function withCheckpoints<Result>(
  folder: OutputFolder | undefined,
  { resume: resumes, checkpoint: seconds }: CheckpointFlags,
  work: (options: Pick<ProblemFileOptions, "checkpoints" | "signal">) => Promise<Result>,
): Promise<Result> {
  if (!folder && resumes)
    throw new InputError("bad-value", "--resume needs --out, with the folder of the stopped run.");
  if (!folder && seconds) throw new InputError("bad-value", "--checkpoint needs --out, with the folder to save in.");
  if (!folder) return work({});
  const path = join(folder.path, FILE);
  const resume = resumes ? await checkpointAt(path) : undefined;
  if (resumes) await folder.removeDrafts();
  const controller = new AbortController();
  const stop = (): void => controller.abort();
  const save = (bytes: Uint8Array): Promise<void> => folder.save(FILE, bytes);
  for (const name of SIGNALS) process.once(name, stop);
  try {
    const result = await work({
      checkpoints: { resume, save, seconds: seconds ?? SECONDS },
      signal: controller.signal,
    });
    const saved = folder.written.indexOf(FILE);
    if (saved >= 0) folder.written.splice(saved, 1);
    if (saved >= 0 || resume) await rm(path, { force: true });
    return result;
  } catch (error) {
    if (!controller.signal.aborted || error !== controller.signal.reason) throw error;
    const isSaved = resume !== undefined || folder.written.includes(FILE);
    const advice = isSaved ? `It is saved in ${path}: add --resume to go on.` : "There was nothing to save yet.";
    throw new AnechoicError("interrupted", `The run was stopped. ${advice}`);
  } finally {
    for (const name of SIGNALS) process.off(name, stop);
  }
}
