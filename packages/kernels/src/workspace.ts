import { NumericalError } from "@anechoic/core";
import { Heap } from "./heap.ts";

/** One WebAssembly module, not yet compiled. */
export interface Family<Kernels> {
  readonly base64: string;
  /** Never set: it only carries the type of the module's functions. */
  readonly kernels?: Kernels;
}

const PAGE = 65536;
const MOST_PAGES = 65535;

const modules = new WeakMap<Family<unknown>, WebAssembly.Module>();

function moduleOf(family: Family<unknown>): WebAssembly.Module {
  let module = modules.get(family);
  if (!module) {
    const text = atob(family.base64);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    module = new WebAssembly.Module(bytes);
    modules.set(family, module);
  }
  return module;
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
  readonly #memory = new WebAssembly.Memory({ initial: 4 });
  /** The first page is left to the module's static data. */
  readonly #heap = new Heap(PAGE);
  #buffer = this.#memory.buffer;
  #bytes = this.#buffer.byteLength;

  constructor(family: Family<Kernels>) {
    const host = {
      allocate: (bytes: number): number => this.allocate(bytes >>> 0),
      free: (address: number): void => this.free(address >>> 0),
    };
    this.kernels = new WebAssembly.Instance(moduleOf(family), { env: { memory: this.#memory }, host })
      .exports as Kernels;
  }

  /** The bytes up to the highest address in use. */
  get bytes(): number {
    return this.#heap.top;
  }

  /** Room for so many bytes, with arbitrary contents. Throws a `NumericalError` if there is none. */
  allocate(bytes: number): number {
    const address = this.#heap.allocate(bytes);
    try {
      if (this.#heap.top > this.#bytes) this.#grow();
    } catch (cause) {
      const needed = (this.#heap.top / 2 ** 30).toFixed(1);
      this.#heap.free(address);
      throw new NumericalError(
        "out-of-memory",
        `The work needs ${needed} GiB of WebAssembly memory, which is not to be had (4 GiB at most). ` +
          "Use fewer unknowns.",
        { cause },
      );
    }
    return address;
  }

  free(address: number): void {
    this.#heap.free(address);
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
    return new Float64Array(this.#buffer, address, length);
  }

  /** A view, valid until the next allocation. */
  ints(address: number, length: number): Int32Array {
    return new Int32Array(this.#buffer, address, length);
  }

  /** Doubles the memory at least: growing is slow, and pages cost nothing until they are touched. */
  #grow(): void {
    const pages = this.#bytes / PAGE;
    const needed = Math.ceil(this.#heap.top / PAGE);
    if (needed > MOST_PAGES) throw new RangeError("Addresses have 32 bits.");
    this.#memory.grow(Math.min(MOST_PAGES, Math.max(needed, 2 * pages)) - pages);
    this.#buffer = this.#memory.buffer;
    this.#bytes = this.#buffer.byteLength;
  }
}
