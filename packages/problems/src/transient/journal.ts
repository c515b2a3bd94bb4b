import type { Warning } from "@anechoic/core";
import type { CheckpointOptions, Snapshot, Snapshots } from "@anechoic/time";
import { damagedCheckpoint, readCheckpoint, writeCheckpoint } from "@anechoic/time/internal";

/** All that is kept of one run of a refinement. */
export interface RunRecord {
  readonly facts: {
    readonly unknowns: number;
    readonly steps: number;
    readonly timeStep: number;
    /** The share of the chosen step that proved stable. */
    readonly stepShare?: number;
    readonly warnings: readonly Warning[];
  };
  readonly arrays: readonly Float64Array[];
}

type Notes = { readonly facts: RunRecord["facts"]; readonly arrays: number }[];

function isNotes(notes: unknown): notes is Notes {
  return (
    Array.isArray(notes) && notes.every((run) => Number.isInteger(run?.arrays) && Array.isArray(run.facts?.warnings))
  );
}

/**
 * The runs of a refinement, for checkpoints. Its choices follow from the results so far, so a resumed one is played
 * again from the start: finished runs are read back, and the next goes on from its snapshot.
 */
export class Journal {
  readonly #options: CheckpointOptions;
  readonly #identity: string;
  readonly #finished: RunRecord[] = [];
  #unfinished: Snapshot | undefined;
  #played = 0;
  #savedAt = performance.now();

  constructor(options: CheckpointOptions, identity: string) {
    this.#options = options;
    this.#identity = identity;
    if (!options.resume) return;
    const { step, arrays, notes } = readCheckpoint(options.resume, identity);
    if (!isNotes(notes)) throw damagedCheckpoint("it holds no refinement");
    const left = [...arrays];
    this.#finished = notes.map((run) => ({ facts: run.facts, arrays: left.splice(0, run.arrays) }));
    this.#unfinished = left.length > 0 ? { step, arrays: left } : undefined;
  }

  /** The runs so far. */
  get played(): readonly RunRecord[] {
    return this.#finished.slice(0, this.#played);
  }

  /** The record of the next run, which is made unless the checkpoint has it. */
  async next(run: (snapshots: Snapshots) => Promise<RunRecord>): Promise<RunRecord> {
    if (this.#played === this.#finished.length) {
      const { save, seconds = 60 } = this.#options;
      const from = this.#unfinished;
      this.#unfinished = undefined;
      this.#finished.push(await run({ from, seconds, save: save && ((snapshot) => this.save(snapshot)) }));
      if (performance.now() - this.#savedAt >= 1000 * seconds) await this.save();
    }
    return this.#finished[this.#played++];
  }

  /** Saves the finished runs, and any that is under way. */
  async save(snapshot = this.#unfinished ?? { step: 0, arrays: [] }): Promise<void> {
    const notes: Notes = this.#finished.map(({ facts, arrays }) => ({ facts, arrays: arrays.length }));
    const arrays = [...this.#finished.flatMap((run) => run.arrays), ...snapshot.arrays];
    await this.#options.save?.(writeCheckpoint({ step: snapshot.step, arrays, notes }, this.#identity));
    this.#savedAt = performance.now();
  }
}
