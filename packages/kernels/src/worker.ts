// A worker of a thread pool, in Node or a browser. Its program is a string, so that no bundler has to find a file.

/** The words of the control block. The arguments of a call follow as doubles, and then what a worker lacked. */
export const CONTROL = { round: 0, pending: 1, kernel: 2, count: 3, fault: 4, words: 16, arguments: 24 } as const;
/** The values of the word `fault`. */
export const FAULT = { none: 0, memory: 1, other: 2 } as const;
/** The kernel number that ends the workers. */
export const STOP = -1;
/** How often a thread looks before it sleeps: about 0.1 ms, which is more than waking it takes. */
export const SPINS = 10_000;

/** What a worker is told once. */
export interface Briefing {
  readonly module: WebAssembly.Module;
  readonly memory: WebAssembly.Memory;
  readonly names: readonly string[];
  readonly words: Int32Array;
  readonly values: Float64Array;
  readonly thread: number;
  readonly threads: number;
}

const SERVE = `({ module, memory, names, words, values, thread, threads }, announce) => {
  const outOfMemory = (bytes) => { throw bytes; };
  const notAllocated = () => { throw new RangeError(); };
  const { exports } = new WebAssembly.Instance(module, { env: { memory }, host: { outOfMemory, notAllocated } });
  announce();
  for (let round = 0; ; round = (round + 1) | 0) {
    for (let spin = 0; Atomics.load(words, ${CONTROL.round}) === round; spin++) {
      if (spin > ${SPINS}) Atomics.wait(words, ${CONTROL.round}, round);
    }
    if (words[${CONTROL.kernel}] === ${STOP}) return;
    try {
      exports[names[words[${CONTROL.kernel}]]](thread, threads, ...values.subarray(0, words[${CONTROL.count}]));
    } catch (thrown) {
      if (typeof thrown === "number") values[${CONTROL.arguments}] = thrown;
      words[${CONTROL.fault}] = typeof thrown === "number" ? ${FAULT.memory} : ${FAULT.other};
    }
    if (Atomics.sub(words, ${CONTROL.pending}, 1) === 1) Atomics.notify(words, ${CONTROL.pending});
  }
}`;

/** The number of threads that can work at once on one memory: 1 on a page that is not cross-origin isolated. */
export function availableThreads(): number {
  const os = globalThis.process?.getBuiltinModule?.("node:os");
  return os?.availableParallelism() ?? (canShareMemory() ? navigator.hardwareConcurrency : 1);
}

/** Whether a memory can be sent to a worker. */
export function canShareMemory(): boolean {
  return globalThis.crossOriginIsolated ?? globalThis.process?.getBuiltinModule !== undefined;
}

/** Resolves once the worker waits for calls. From then on it does not keep a process alive. */
export function startWorker(briefing: Briefing): Promise<void> {
  return new Promise((resolve, reject) => {
    const threads = globalThis.process?.getBuiltinModule?.("node:worker_threads");
    if (threads) {
      const program = `const { workerData, parentPort } = process.getBuiltinModule("node:worker_threads");
        (${SERVE})(workerData, () => parentPort.postMessage(0));`;
      const worker = new threads.Worker(program, { eval: true, workerData: briefing, execArgv: [], env: {} });
      worker.once("error", reject).once("message", () => {
        worker.unref();
        resolve();
      });
      return;
    }
    const program = `onmessage = ({ data }) => { (${SERVE})(data, () => postMessage(0)); close(); };`;
    const url = URL.createObjectURL(new Blob([program], { type: "text/javascript" }));
    const worker = new Worker(url);
    worker.onerror = reject;
    worker.onmessage = (): void => {
      URL.revokeObjectURL(url);
      resolve();
    };
    worker.postMessage(briefing);
  });
}
