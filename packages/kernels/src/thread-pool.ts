import { requireInteger } from "@anechoic/core";
import { type Family, moduleOf } from "./family.ts";
import { availableThreads, CONTROL, canShareMemory, FAULT, SPINS, STOP, startWorker } from "./worker.ts";
import { outOfMemory, Workspace } from "./workspace.ts";

/** What a kernel takes after the number of its thread and the number of threads. */
type Arguments<Kernel> = Kernel extends (thread: number, threads: number, ...rest: infer Rest) => void ? Rest : never;

const MOST_THREADS = 256;
/** More threads than this seldom pay for their start, unless they are asked for. */
const DEFAULT_THREADS = 8;

/** Checks a `threads` option, and gives its default: one for each core, up to 8. */
export function threadCount(threads?: number): number {
  if (threads === undefined) return Math.min(DEFAULT_THREADS, availableThreads());
  return requireInteger("The number of threads", threads, 1, MOST_THREADS);
}

function startRound(words: Int32Array, kernel: number): void {
  words[CONTROL.kernel] = kernel;
  Atomics.add(words, CONTROL.round, 1);
  Atomics.notify(words, CONTROL.round);
}

/**
 * The garbage collector does not count shared memory, and would let dropped workspaces pile up. So each carries an
 * ordinary buffer of its size, which is never touched and so takes no pages.
 */
const ballast = new WeakMap<object, ArrayBuffer>();
const MOST_BALLAST = 2 ** 30;

/** Ends the workers of pools that were dropped without `close`. */
const abandoned = new FinalizationRegistry<Int32Array>((words) => startRound(words, STOP));

/**
 * A workspace whose kernels can run on several threads, of which the caller is the first. Each thread has its own
 * instance of the family, and so its own globals; they share the memory and its allocator.
 */
export class ThreadPool<Kernels> {
  readonly workspace: Workspace<Kernels>;
  #names: string[] = [];
  #size = 1;
  #ready = Promise.resolve();
  #words = new Int32Array(0) as Int32Array;
  #values = new Float64Array(0) as Float64Array;

  /** A pool of one thread. */
  constructor(workspace: Workspace<Kernels>) {
    this.workspace = workspace;
  }

  /** Starting workers takes some 30 ms; a pool of one has none. Where they cannot start, the pool has one thread. */
  static async start<Kernels>(family: Family<Kernels>, threads: number): Promise<ThreadPool<Kernels>> {
    const pool = ThreadPool.launch(family, threads);
    await pool.ready;
    return pool;
  }

  /** `start` without the wait: the workspace can be filled meanwhile. Await `ready` before the first `run`. */
  static launch<Kernels>(family: Family<Kernels>, threads: number): ThreadPool<Kernels> {
    const shared = threadCount(threads) > 1 && canShareMemory();
    const pool = new ThreadPool(new Workspace(family, { shared }));
    if (shared) pool.#ready = pool.#hire(moduleOf(family, true), threads);
    return pool;
  }

  get ready(): Promise<void> {
    return this.#ready;
  }

  /** The number of threads that `run` uses. */
  get size(): number {
    return this.#size;
  }

  /** Calls `kernel(thread, threads, ...rest)` on every thread, and returns once all have. */
  run<Name extends keyof Kernels & string>(name: Name, ...rest: Arguments<Kernels[Name]>): void {
    const kernel = this.workspace.kernels[name] as (...values: unknown[]) => void;
    if (this.#size === 1) {
      kernel(0, 1, ...rest);
      return;
    }
    const words = this.#words;
    this.#values.set(rest as number[]);
    words[CONTROL.count] = rest.length;
    words[CONTROL.fault] = FAULT.none;
    words[CONTROL.pending] = this.#size - 1;
    startRound(words, this.#names.indexOf(name));
    try {
      kernel(0, this.#size, ...rest);
    } finally {
      this.#awaitWorkers();
    }
    if (words[CONTROL.fault] === FAULT.memory) outOfMemory(this.#values[CONTROL.arguments]);
    if (words[CONTROL.fault] === FAULT.other) throw new Error(`The kernel ${name} failed on a worker thread.`);
  }

  /** Ends the workers. The workspace lives on, and `run` then uses one thread. */
  close(): void {
    if (this.#size === 1) return;
    this.#size = 1;
    abandoned.unregister(this);
    startRound(this.#words, STOP);
    ballast.set(this.workspace, new ArrayBuffer(Math.min(this.workspace.bytes, MOST_BALLAST)));
  }

  async #hire(module: WebAssembly.Module, threads: number): Promise<void> {
    const control = new SharedArrayBuffer(4 * CONTROL.words + 8 * (CONTROL.arguments + 1));
    this.#words = new Int32Array(control, 0, CONTROL.words);
    this.#values = new Float64Array(control, 4 * CONTROL.words);
    this.#size = threads;
    this.#names = Object.keys(this.workspace.kernels as object);
    abandoned.register(this, this.#words, this);
    const { memory } = this.workspace;
    const briefing = { module, memory, names: this.#names, words: this.#words, values: this.#values, threads };
    const starts = Array.from({ length: threads - 1 }, (_, k) => startWorker({ ...briefing, thread: k + 1 }));
    await Promise.all(starts).catch(() => this.close());
  }

  /** A page's own thread may not sleep, so it spins. */
  #awaitWorkers(): void {
    const words = this.#words;
    const maySleep = globalThis.document === undefined;
    for (let spin = 0; ; spin++) {
      const pending = Atomics.load(words, CONTROL.pending);
      if (pending === 0) return;
      if (spin > SPINS && maySleep) Atomics.wait(words, CONTROL.pending, pending);
    }
  }
}
