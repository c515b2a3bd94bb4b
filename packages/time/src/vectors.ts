import { type VectorsKernels, vectorsKernels, Workspace } from "@anechoic/kernels";
import type { Combine, Evolution } from "./stepper.ts";

/** A weight, and the vector that it multiplies. */
export type Multiple = readonly [weight: number, vector: Float64Array];

/** A stepper's vectors, in the memory of the kernels that work on them. A view's `byteOffset` is its address. */
export class Vectors {
  /** The vectors, at first zero. Any later allocation in the workspace may empty them. */
  readonly all: readonly Float64Array[];
  readonly #workspace: Workspace<VectorsKernels>;
  readonly #combine: Combine;
  readonly #address: number;
  readonly #weights: Float64Array;
  readonly #addresses: Int32Array;

  /** The workspace's family must export the kernels of the family `vectors`. Without one, a new one is made. */
  constructor(
    size: number,
    count: number,
    workspace: Workspace<VectorsKernels> = new Workspace(vectorsKernels),
    combine?: Combine,
  ) {
    // An odd number of cache lines between vectors keeps their entries from competing for the same cache sets.
    const stride = 64 * (Math.ceil(size / 8) | 1);
    this.#address = workspace.allocate(count * (stride + 16) + 64);
    const first = 64 * Math.ceil(this.#address / 64);
    this.all = Array.from({ length: count }, (_, index) => workspace.doubles(first + index * stride, size).fill(0));
    this.#workspace = workspace;
    this.#combine =
      combine ?? ((out, base, terms, count) => workspace.kernels.combine(out, base, terms, count, 0, size));
    this.#weights = workspace.doubles(first + count * stride, 2 * count);
    this.#addresses = workspace.ints(first + count * stride, 4 * count);
  }

  /** out = base + scale · Σ weight · vector, in one pass. All must be among these vectors, and any may be `out`. */
  combine(out: Float64Array, base: Float64Array, scale: number, multiples: readonly Multiple[]): void {
    for (let term = 0; term < multiples.length; term++) {
      this.#weights[2 * term] = scale * multiples[term][0];
      this.#addresses[4 * term + 2] = multiples[term][1].byteOffset;
    }
    this.#combine(out.byteOffset, base.byteOffset, this.#weights.byteOffset, multiples.length);
  }

  /** The Euclidean norm of one of them. */
  norm(vector: Float64Array): number {
    return this.#workspace.kernels.norm(vector.byteOffset, vector.length);
  }

  /** Gives their room back to the workspace. */
  free(): void {
    this.#workspace.free(this.#address);
  }
}

/** Vectors of zeros for a stepper of one's own, in the memory that the evolution's `rate` works on. Ask only once. */
export function stateVectors(evolution: Evolution, count: number): readonly Float64Array[] {
  return new Vectors(evolution.size, count, evolution.workspace).all;
}
