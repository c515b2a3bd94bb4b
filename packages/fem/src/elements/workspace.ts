import { type CellsKernels, cellsKernels, Scratch, Workspace } from "@anechoic/kernels";

/** A workspace that has grown past so many bytes is replaced, and what it kept is made again when needed. */
const MOST_BYTES = 2 ** 25;

/** The workspace in which shape functions are evaluated and cells are mapped. */
export class CellWorkspace extends Workspace<CellsKernels> {
  static #current: CellWorkspace | undefined;

  /** For each array of points, the address of each element's factors there. */
  readonly tables: WeakMap<Float64Array, Map<object, number>> = new WeakMap();
  readonly #room = new Scratch(this);

  /** The one that is in use. It is the caller's until it returns. */
  static get current(): CellWorkspace {
    const kept = CellWorkspace.#current;
    CellWorkspace.#current = kept && kept.bytes < MOST_BYTES ? kept : new CellWorkspace(cellsKernels);
    return CellWorkspace.#current;
  }

  /** Addresses that hold until the next call: of a copy of each array, and of room for each number of doubles. */
  stage(...parts: readonly (Float64Array | Int32Array | number)[]): number[] {
    const lengths = parts.map((part) => (typeof part === "number" ? part : part.length));
    let next = this.#room.reserve(8 * lengths.reduce((sum, own) => sum + own));
    return parts.map((part, index) => {
      const address = next;
      if (part instanceof Float64Array) this.doubles(address, part.length).set(part);
      else if (part instanceof Int32Array) this.ints(address, part.length).set(part);
      next += 8 * lengths[index];
      return address;
    });
  }
}
