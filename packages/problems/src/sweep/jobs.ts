// A sweep is a list of jobs, one for each wavenumber. No job depends on another, so their results are the same to the
// bit whichever thread, shard or resumed run makes them.
import { InputError, requireInteger, type Warning } from "@anechoic/core";
import type { SolverOptions } from "@anechoic/fem";
import { threadCount } from "@anechoic/kernels";
import { type Complex, complex, type Scalar } from "@anechoic/math";
import type { CheckpointOptions } from "@anechoic/time";
import { damagedCheckpoint, readCheckpoint, writeCheckpoint } from "@anechoic/time/internal";
import { ToleranceError } from "../tolerance.ts";
import { identityText } from "./identity.ts";

/** What one job gives. It is plain data, which can pass between threads and into a checkpoint. */
export interface Row<Facts = unknown> {
  /** Complex values, each as its real and then its imaginary part. */
  readonly values: Float64Array;
  readonly errorEstimate: number;
  readonly unknowns: number;
  readonly warnings: readonly Warning[];
  /** Why the tolerance was missed, if it was. */
  readonly failure?: string;
  readonly facts?: Facts;
}

/** Does one numbered part of a job, unless a checkpoint has it. */
export type PartKeeper = (part: number, solve: () => Promise<Row>) => Promise<Row>;

/** How one job is solved. */
export interface JobOptions extends SolverOptions {
  readonly keep?: PartKeeper;
}

/** Another thread, which has the same sweep and does the jobs that it is sent. */
export interface SweepWorker {
  solve(job: number): Promise<Row>;
  close(): void;
}

/** How a sweep is run. */
export interface SweepOptions extends SolverOptions {
  /** Does only part `index` of `count`, counted from 1. The parts cost about the same, and together are the sweep. */
  readonly shard?: { readonly index: number; readonly count: number };
  /** Saves the wavenumbers and angles that are done, and goes on from them. */
  readonly checkpoints?: CheckpointOptions;
  /**
   * With it, up to `threads` workers each take wavenumbers. Without it, the threads share each factorisation.
   * @internal
   */
  readonly startWorker?: () => Promise<SweepWorker>;
}

export interface Jobs<Facts = unknown> {
  readonly wavenumbers: readonly Scalar[];
  /** What tells the sweep from all others. */
  readonly identity: unknown;
  solve(job: number, options: JobOptions): Promise<Row<Facts>>;
}

/** What every sweep reports. */
export interface SweepResult {
  /** Those of this shard. */
  readonly wavenumbers: readonly Scalar[];
  /** The greatest over the sweep, as are the unknowns. */
  readonly errorEstimate: number;
  readonly unknowns: number;
  readonly warnings: readonly Warning[];
}

/** The most wavenumbers or angles of a sweep. */
export const MOST_STEPS = 100_000;

/** Workers are started once the jobs that are left look like taking so many milliseconds. */
const WORTH_WORKERS = 1000;

/** Every `count`-th of some values, for one shard. */
export function shareOf<Value>(what: string, values: readonly Value[], shard: SweepOptions["shard"]): Value[] {
  requireInteger(`The number of ${what} of a sweep`, values.length, 1, MOST_STEPS);
  const { index, count } = shard ?? { index: 1, count: 1 };
  requireInteger("The index of a shard", index, 1, requireInteger("The number of shards", count, 1));
  if (count <= values.length) return values.filter((_, at) => at % count === index - 1);
  throw new InputError("bad-shard", `${values.length} ${what} cannot be split into ${count} shards. Use fewer.`);
}

export function packed(values: readonly Complex[]): Float64Array {
  return new Float64Array(2 * values.length).map((_, at) => (at % 2 ? values[at >> 1].im : values[at >> 1].re));
}

/** So many complex values of a row, from one on. */
export function unpacked({ values }: Row, first: number, count: number): Complex[] {
  return Array.from({ length: count }, (_, at) => complex(values[2 * (first + at)], values[2 * (first + at) + 1]));
}

/** Throws if a signal is aborted, which can only come about in a turn of the event loop. */
async function heed(signal: AbortSignal | undefined): Promise<void> {
  if (!signal) return;
  await new Promise((resume) => setTimeout(resume));
  signal.throwIfAborted();
}

/** The rows that are done, and their checkpoint. */
class Ledger<Facts> {
  readonly rows = new Map<number, Row<Facts>>();
  /** The finished parts of jobs that are not yet done. */
  readonly #parts = new Map<number, Map<number, Row>>();
  readonly #options: CheckpointOptions;
  readonly #identity: string;
  #savedAt = performance.now();
  #saving: Promise<void> = Promise.resolve();

  constructor({ identity, wavenumbers }: Jobs<Facts>, options: CheckpointOptions = {}) {
    this.#options = options;
    this.#identity = options.resume || options.save ? identityText([identity, wavenumbers]) : "";
    if (!options.resume) return;
    const { arrays, notes } = readCheckpoint(options.resume, this.#identity);
    if (!Array.isArray(notes) || notes.length !== arrays.length) throw damagedCheckpoint("it holds no sweep");
    for (const [at, { job, part, ...facts }] of notes.entries()) {
      const row = { ...facts, values: arrays[at] };
      if (part === undefined) this.rows.set(job, row);
      else this.#partsOf(job).set(part, row);
    }
  }

  get isEmpty(): boolean {
    return this.#entries().length === 0;
  }

  async add(job: number, row: Row<Facts>): Promise<void> {
    this.rows.set(job, row);
    this.#parts.delete(job);
    await this.#saveIfDue();
  }

  keeperOf(job: number, signal?: AbortSignal): PartKeeper {
    const parts = this.#partsOf(job);
    return async (part, solve) => {
      const row = parts.get(part) ?? (await solve());
      parts.set(part, row);
      await this.#saveIfDue();
      await heed(signal);
      return row;
    };
  }

  /** Saves are made in turn, so that an older one never replaces a newer. */
  save(): Promise<void> {
    const entries = this.#entries();
    const notes = entries.map(({ values, ...facts }) => facts);
    const checkpoint = { step: notes.length, arrays: entries.map(({ values }) => values), notes };
    this.#savedAt = performance.now();
    this.#saving = this.#saving.then(() => this.#options.save?.(writeCheckpoint(checkpoint, this.#identity)));
    return this.#saving;
  }

  async #saveIfDue(): Promise<void> {
    if (performance.now() - this.#savedAt >= 1000 * (this.#options.seconds ?? 60)) await this.save();
  }

  #partsOf(job: number): Map<number, Row> {
    const parts = this.#parts.get(job) ?? new Map();
    this.#parts.set(job, parts);
    return parts;
  }

  #entries(): (Row & { job: number; part?: number })[] {
    const parts = [...this.#parts].flatMap(([job, own]) => [...own].map(([part, row]) => ({ job, part, ...row })));
    return [...[...this.rows].map(([job, row]) => ({ job, ...row })), ...parts];
  }
}

/** Lets workers take jobs from a queue. A job that fails is put back, so that this thread meets its error itself. */
async function delegate(
  queue: number[],
  workers: readonly SweepWorker[],
  finish: (job: number, row: Row) => Promise<void>,
  signal?: AbortSignal,
): Promise<void> {
  let hasFailed = false;
  const close = (): void => {
    for (const worker of workers) worker.close();
  };
  const drain = async (worker: SweepWorker): Promise<void> => {
    while (queue.length > 0 && !hasFailed && !signal?.aborted) {
      const job = queue.shift() as number;
      const row = await worker.solve(job).catch(() => undefined);
      hasFailed ||= !row;
      if (row) await finish(job, row);
      else queue.unshift(job);
    }
  };
  signal?.addEventListener("abort", close);
  await Promise.all(workers.map(drain)).finally(() => {
    signal?.removeEventListener("abort", close);
    close();
  });
}

/** Does the jobs that a checkpoint lacks, and returns the rows of all. */
export async function runJobs<Facts>(jobs: Jobs<Facts>, options: SweepOptions): Promise<Row<Facts>[]> {
  const { signal, onProgress, solver, startWorker } = options;
  const threads = threadCount(options.threads);
  const ledger = new Ledger(jobs, options.checkpoints);
  const { length } = jobs.wavenumbers;
  const queue = [...jobs.wavenumbers.keys()].filter((job) => !ledger.rows.has(job));
  const isShared = startWorker !== undefined && !solver && threads > 1 && length >= threads;
  const report = (): void =>
    onProgress?.({ stage: `sweeping ${length} wavenumbers`, fraction: ledger.rows.size / length });
  const finish = async (job: number, row: Row): Promise<void> => {
    await ledger.add(job, row as Row<Facts>);
    report();
  };
  const own = {
    signal,
    solver,
    threads: isShared ? 1 : options.threads,
    onProgress: length > 1 ? undefined : onProgress,
  };
  try {
    for (let mayDelegate = isShared; queue.length > 0; ) {
      signal?.throwIfAborted();
      const [job, start] = [queue.shift() as number, performance.now()];
      await finish(job, await jobs.solve(job, { ...own, keep: ledger.keeperOf(job, signal) }));
      if (queue.length > 0) await heed(signal);
      if (!mayDelegate || !startWorker || (performance.now() - start) * (queue.length - 1) < WORTH_WORKERS) continue;
      mayDelegate = false;
      await delegate(queue, await Promise.all(queue.slice(0, threads).map(startWorker)), finish, signal);
    }
  } catch (error) {
    if (!ledger.isEmpty) await ledger.save();
    throw error;
  }
  return jobs.wavenumbers.map((_, job) => ledger.rows.get(job) as Row<Facts>);
}

/** Adds what all rows have in common to a sweep's own values. If one missed its tolerance, that is thrown. */
export function conclude<Values>({ wavenumbers }: Jobs, rows: readonly Row[], values: Values): SweepResult & Values {
  const place = (jobs: readonly number[]): string => {
    const { re, im } = complex(wavenumbers[jobs[0]]);
    const others = jobs.length > 1 ? ` and ${jobs.length - 1} more` : "";
    return `At k = ${im === 0 ? Number(re.toPrecision(8)) : complex(re, im).toString(6)}${others}`;
  };
  const where = (test: (row: Row) => boolean): number[] => [...rows.keys()].filter((job) => test(rows[job]));
  const codes = new Set(rows.flatMap(({ warnings }) => warnings.map(({ code }) => code)));
  const warnings = [...codes].map((code) => {
    const jobs = where((row) => row.warnings.some((warning) => warning.code === code));
    return { code, message: `${place(jobs)}: ${rows[jobs[0]].warnings.find((own) => own.code === code)?.message}` };
  });
  const greatest = (key: "errorEstimate" | "unknowns"): number =>
    rows.reduce((most, row) => Math.max(most, row[key]), 0);
  const result = {
    wavenumbers,
    ...values,
    errorEstimate: greatest("errorEstimate"),
    unknowns: greatest("unknowns"),
    warnings,
  };
  const failed = where(({ failure }) => failure !== undefined);
  if (failed.length > 0) throw new ToleranceError(`${place(failed)}: ${rows[failed[0]].failure}`, result);
  return result;
}
