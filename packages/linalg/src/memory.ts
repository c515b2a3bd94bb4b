import { NumericalError } from "@anechoic/core";
import { type Family, ThreadPool, Workspace } from "@anechoic/kernels";

/** A workspace that has held more bytes is never kept. */
const MOST_KEPT = 2 ** 28;
const KEPT_MILLISECONDS = 1000;
/** No machine is asked whether it has fewer bytes than this. */
const SURE_BYTES = 2 ** 28;

/**
 * Hands the workspace of one factorization to the next, since the first touch of a page can cost more than the work
 * on it. If none follows soon, the memory is given back.
 */
export class Recycler<Kernels> {
  readonly #family: Family<Kernels>;
  #spare: Workspace<Kernels> | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(family: Family<Kernels>) {
    this.#family = family;
  }

  /** A pool with an empty workspace. It is not yet `ready`. */
  launch(threads: number): ThreadPool<Kernels> {
    return threads > 1 ? ThreadPool.launch(this.#family, threads) : new ThreadPool(this.take());
  }

  /** An empty workspace. */
  take(): Workspace<Kernels> {
    const spare = this.#spare;
    this.#spare = undefined;
    spare?.clear();
    return spare ?? new Workspace(this.#family);
  }

  /** Takes back a workspace that nothing will use again. */
  give(workspace: Workspace<Kernels>): void {
    const { buffer } = workspace.memory;
    if (!(buffer instanceof ArrayBuffer) || buffer.byteLength > MOST_KEPT) return;
    this.#spare = workspace;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#drop(), KEPT_MILLISECONDS);
    // In Node, the timer must not keep the process alive.
    this.#timer.unref?.();
  }

  #drop(): void {
    this.#spare = undefined;
  }
}

/** The memory of the machine or its container, where that can be known. */
function machineBytes(): number {
  const total = globalThis.process?.getBuiltinModule?.("node:os").totalmem() ?? Infinity;
  return Math.min(total, globalThis.process?.constrainedMemory?.() || Infinity);
}

const gibibytes = (bytes: number): string => `${(bytes / 2 ** 30).toFixed(1)} GiB`;

/** The refusal of a factorization that does not fit. */
export function tooLarge(unknowns: number, reason: string, cause?: unknown): NumericalError {
  return new NumericalError(
    "out-of-memory",
    `Factoring ${unknowns} unknowns ${reason}. Use fewer unknowns, or the PETSc back end: ` +
      "`--solver petsc`, or a `solver` from @anechoic/petsc.",
    { cause },
  );
}

/** Throws unless a workspace can hold so many bytes. */
export function requireRoom(unknowns: number, bytes: number): void {
  if (bytes < SURE_BYTES) return;
  const room = Math.min(Workspace.capacity, machineBytes());
  if (bytes <= room) return;
  const limit = room < Workspace.capacity ? "this machine has" : "the embedded solver can address";
  // Rounded alike, a need that is only just too large would read as equal to the room.
  const needed = Math.max(bytes, room + 0.1 * 2 ** 30);
  throw tooLarge(unknowns, `needs about ${gibibytes(needed)}, and ${limit} ${gibibytes(room)}`);
}
