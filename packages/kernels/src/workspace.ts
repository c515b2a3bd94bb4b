import { NumericalError } from "@anechoic/core";
import { type Family, moduleOf } from "./family.ts";

/** What assembly/common/heap.ts adds to every family. */
interface Heap {
  allocate(bytes: number): number;
  free(address: number): void;
  heapTop(): number;
  clearHeap(): void;
}

const PAGE = 65536;
const MOST_PAGES = 65535;

/** What a kernel throws when the memory cannot grow to so many bytes. */
export function outOfMemory(bytes: number): never {
  throw new NumericalError(
    "out-of-memory",
    `The work needs ${(bytes / 2 ** 30).toFixed(1)} GiB of WebAssembly memory, which is not to be had ` +
      "(4 GiB at most). Use fewer unknowns.",
  );
}

function notAllocated(address: number): never {
  throw new RangeError(`Address ${address >>> 0} is not allocated, or a kernel wrote past the array before it.`);
}

/**
 * An instance of a family of kernels, with a memory of its own that is given back when the workspace is dropped.
 * Addresses are in bytes, aligned to 16, and never 0. They stay valid until freed, but any allocation may empty
 * the views that were made before it: keep addresses, and make views anew.
 */
export class Workspace<Kernels> {
  /** The most bytes that one workspace can hold. */
  static readonly capacity: number = MOST_PAGES * PAGE;

  readonly kernels: Kernels;
  readonly memory: WebAssembly.Memory;
  readonly #heap: Heap;

  /** A `ThreadPool` asks for a shared memory. */
  constructor(family: Family<Kernels>, { shared = false }: { readonly shared?: boolean } = {}) {
    this.memory = new WebAssembly.Memory({ initial: 16, maximum: MOST_PAGES, shared });
    const imports = { env: { memory: this.memory }, host: { outOfMemory, notAllocated } };
    const { exports } = new WebAssembly.Instance(moduleOf(family, shared), imports);
    this.kernels = exports as Kernels;
    this.#heap = exports as unknown as Heap;
  }

  /** The bytes up to the highest address in use. */
  get bytes(): number {
    return this.#heap.heapTop() >>> 0;
  }

  /** Room for so many bytes, with arbitrary contents. Throws a `NumericalError` if there is none. */
  allocate(bytes: number): number {
    if (!(bytes >= 0)) throw new RangeError(`${bytes} bytes cannot be allocated.`);
    return this.#heap.allocate(bytes) >>> 0;
  }

  free(address: number): void {
    this.#heap.free(address);
  }

  /** Frees everything, for another use of the pages that are already touched. The kernels' globals stay as they are. */
  clear(): void {
    this.#heap.clearHeap();
  }

  /** Allocates a copy of `values`. */
  copy(values: Float64Array | Int32Array): number {
    const address = this.allocate(values.byteLength);
    if (values instanceof Float64Array) this.doubles(address, values.length).set(values);
    else this.ints(address, values.length).set(values);
    return address;
  }

  /** A view, valid until the next allocation. */
  doubles(address: number, length: number): Float64Array {
    return new Float64Array(this.memory.buffer, address, length);
  }

  /** A view, valid until the next allocation. */
  ints(address: number, length: number): Int32Array {
    return new Int32Array(this.memory.buffer, address, length);
  }
}
