import type { Warning } from "@anechoic/core";
import type { CheckpointOptions } from "@anechoic/time";
import type { Contest } from "../compare/contest.ts";
import type { Jobs, SweepOptions } from "../sweep/jobs.ts";

/** What the running of a problem file needs from its host. */
export interface ProblemFileOptions extends SweepOptions {
  /** What messages call the file. */
  readonly name?: string;
  /** Fetches a file that the problem names, such as its mesh. */
  readonly load?: (path: string) => Promise<Uint8Array>;
  /** Stores an output file under a plain name. Without it, no pictures or tables are made. */
  readonly save?: (name: string, contents: Uint8Array | string) => Promise<void>;
  /** How long work is saved as it goes, and resumed. */
  readonly checkpoints?: CheckpointOptions;
}

/** What came of a problem file. */
export interface ProblemFileResult {
  /** Plain values, as `anechoic run --json` prints them. */
  readonly result: { readonly warnings: readonly Warning[] } & Record<string, unknown>;
  /** Labelled lines for a person to read. */
  readonly summary: readonly (readonly [string, string])[];
  /** Why the result must not be taken as solved, if so. */
  readonly failure?: string;
}

/** One value of a problem file's `kind`. */
export interface ProblemKind {
  /** Checks the file's plain values, and solves. A fault of one value is a `KeyError`. */
  run(contents: unknown, options: ProblemFileOptions): Promise<ProblemFileResult>;
  /** Checks the file's plain values, and says which open boundaries can be compared on it, and how. */
  contest?(contents: unknown, options: ProblemFileOptions): Promise<Contest>;
  /** If the file is a sweep: its jobs, for a worker to do some of. */
  jobs?(contents: unknown, options: ProblemFileOptions): Promise<Jobs>;
}
