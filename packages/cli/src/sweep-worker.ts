// Sweeps on several threads. Each worker is this command again, and reads the problem file for itself.
import { parentPort, Worker, workerData } from "node:worker_threads";
import { gmshLimits } from "@anechoic/io/internal";
import type { ProblemFileOptions } from "@anechoic/problems";
import { type SweepWorker, sweepJobs } from "@anechoic/problems/internal";
import { readInput, resolveFrom } from "./files.ts";

/** What a worker is told as it starts. */
interface Brief extends Pick<ProblemFileOptions, "shard"> {
  readonly file: string;
  readonly source: Uint8Array;
}

/** Starts a worker. Once it has failed or is closed, its job is rejected, and the sweep does that job itself. */
export function startWorker(brief: Brief): SweepWorker {
  const worker = new Worker(process.argv[1], { argv: ["sweep-worker"], workerData: brief });
  let waiting: { resolve: (row: Awaited<ReturnType<SweepWorker["solve"]>>) => void; reject: (cause: unknown) => void };
  let hasEnded = false;
  const end = (cause: unknown): void => {
    hasEnded = true;
    waiting?.reject(cause);
  };
  worker.on("message", (row) => (row ? waiting.resolve(row) : end(new Error("The job failed."))));
  worker.on("error", end).on("exit", end);
  return {
    solve: (job) =>
      new Promise((resolve, reject) => {
        waiting = { resolve, reject };
        if (hasEnded) reject(new Error("The worker has ended."));
        else worker.postMessage(job);
      }),
    close: () => void worker.terminate(),
  };
}

/** What a worker does: each job whose number it is sent. */
export async function serve(): Promise<void> {
  if (!parentPort) return;
  const { file, source, shard }: Brief = workerData;
  const load = (path: string): Promise<Uint8Array> => readInput(resolveFrom(file, path), gmshLimits.bytes);
  const solve = await sweepJobs(source, { name: file, load, shard });
  parentPort.on("message", async (job: number) => parentPort?.postMessage(await solve(job).catch(() => undefined)));
}
