import type { Workspace } from "./workspace.ts";

/** Room in a workspace that is used again and again, and grows on demand. */
export class Scratch {
  readonly #workspace: Workspace<unknown>;
  #address = 0;
  #bytes = -1;

  constructor(workspace: Workspace<unknown>) {
    this.#workspace = workspace;
  }

  /** The address of at least so many bytes. Growing loses the contents. */
  reserve(bytes: number): number {
    if (bytes > this.#bytes) {
      if (this.#address) this.#workspace.free(this.#address);
      this.#address = 0;
      this.#bytes = -1;
      this.#address = this.#workspace.allocate(bytes);
      this.#bytes = bytes;
    }
    return this.#address;
  }

  /** The address of a copy of `values`, followed by one of `more`. */
  hold(values: Float64Array, more: Float64Array | null = null): number {
    const length = values.length + (more?.length ?? 0);
    const address = this.reserve(8 * length);
    const copy = this.#workspace.doubles(address, length);
    copy.set(values);
    if (more) copy.set(more, values.length);
    return address;
  }
}
