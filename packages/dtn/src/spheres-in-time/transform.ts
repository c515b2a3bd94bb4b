import { blocksKernels, Workspace } from "@anechoic/kernels";
import type { Projection } from "@anechoic/system";
import { type Product, productsIn } from "./products.ts";

/** The columns that the kernel sums at once. A matrix is stored in strips so wide, and is then read in order. */
const STRIP = 8;

/** The dense sums between the nodes of a sphere and its harmonics, which are most of the cost of its condition. */
export class HarmonicTransform {
  readonly #unknowns: Int32Array;
  readonly #nodal: Float64Array;
  readonly #modal: Float64Array;
  readonly #analyze: () => void;
  readonly #synthesize: () => void;

  constructor({ unknowns, vectors }: Projection) {
    const workspace = new Workspace(blocksKernels);
    const [nodes, modes] = [unknowns.length, vectors.length / unknowns.length];
    const [nodal, modal] = [nodes, modes].map((length) => workspace.allocate(8 * length));
    /** A row vector times `vectors`, whose rows and columns lie so many entries apart. */
    const plan = (to: number, from: number, [rows, columns]: number[], [down, across]: number[]): (() => void) => {
      const products: Product[] = [];
      for (let first = 0; first < columns; first += STRIP) {
        const width = Math.min(STRIP, columns - first);
        const address = workspace.allocate(8 * rows * width);
        const strip = workspace.doubles(address, rows * width);
        for (let row = 0, at = 0; row < rows; row++) {
          for (let column = first; column < first + width; column++)
            strip[at++] = vectors[row * down + column * across];
        }
        products.push([to + 8 * first, from, address, 1, rows, width]);
      }
      return productsIn(workspace, products);
    };
    this.#unknowns = unknowns;
    this.#analyze = plan(modal, nodal, [nodes, modes], [1, nodes]);
    this.#synthesize = plan(nodal, modal, [modes, nodes], [nodes, 1]);
    this.#nodal = workspace.doubles(nodal, nodes);
    this.#modal = workspace.doubles(modal, modes);
  }

  /** The amplitude of each harmonic in a field. The array is overwritten by the next call of either method. */
  amplitudesOf(u: Float64Array): Float64Array {
    const [unknowns, nodal] = [this.#unknowns, this.#nodal];
    for (let node = 0; node < nodal.length; node++) nodal[node] = u[unknowns[node]];
    this.#analyze();
    return this.#modal;
  }

  /** Adds the harmonics' moments to a load, each times a factor and its amplitude. */
  addMoments(factor: number, amplitudes: Float64Array, load: Float64Array): void {
    const [unknowns, nodal, modal] = [this.#unknowns, this.#nodal, this.#modal];
    for (let mode = 0; mode < modal.length; mode++) modal[mode] = factor * amplitudes[mode];
    this.#synthesize();
    for (let node = 0; node < nodal.length; node++) load[unknowns[node]] += nodal[node];
  }
}
