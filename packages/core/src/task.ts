/** How far a piece of long work has come. */
export interface Progress {
  /** What is being done, in a few words. */
  readonly stage: string;
  /** The share of that stage that is done, from 0 to 1. */
  readonly fraction: number;
}

/** Accepted by everything that may take long. */
export interface TaskOptions {
  /** Aborting it rejects the work's promise with the signal's reason. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** Milliseconds of work between two turns of the event loop. */
const SLICE = 100;

/**
 * Lets a long loop report progress and be cancelled, at the price of one clock reading per pass:
 *
 * ```ts
 * if (pacer.due()) await pacer.pause(done / total);
 * ```
 */
export class Pacer {
  readonly #stage: string;
  readonly #options: TaskOptions;
  #resumed = performance.now();

  constructor(stage: string, options: TaskOptions = {}) {
    this.#stage = stage;
    this.#options = options;
    options.signal?.throwIfAborted();
    options.onProgress?.({ stage, fraction: 0 });
  }

  /** Whether someone is listening, and has waited long enough. */
  due(): boolean {
    const { signal, onProgress } = this.#options;
    if (!signal && !onProgress) return false;
    return signal?.aborted === true || performance.now() - this.#resumed > SLICE;
  }

  /** Reports progress and gives the event loop a turn, in which the signal may be aborted. */
  async pause(fraction: number): Promise<void> {
    this.#options.onProgress?.({ stage: this.#stage, fraction });
    await new Promise((resume) => setTimeout(resume));
    this.#options.signal?.throwIfAborted();
    this.#resumed = performance.now();
  }
}
