import { type CellsKernels, cellsKernels, Workspace } from "@anechoic/kernels";
import { referenceCells } from "@anechoic/mesh";
import { type Element, nodeCount, spectralElement, tabulate } from "../elements/element.ts";
import type { Table } from "../elements/table.ts";

/** Writes Bᵀ G B for the matrices G at the integrator's `tensors`. */
type Product = (out: number, isSymmetric: boolean) => void;

/**
 * Integrates forms over the unit cell of one element, on the SIMD kernels. A form is one matrix G at each point of the
 * element's rule, which pairs the value and derivatives of the test function with those of the trial function.
 */
export class Integrator {
  readonly #workspace: Workspace<CellsKernels> = new Workspace(cellsKernels);
  readonly #element: Element;
  /** The numbers of points and of nodes. */
  readonly #count: number;
  readonly #size: number;
  readonly #parts: number;
  readonly #tensors: number;
  readonly #out: number;
  /** The address of the integral of each part of one shape function times each part of another, once it is needed. */
  readonly #unitMatrices: number;
  readonly #product: Product;
  #general: Product | undefined;

  constructor(element: Element) {
    const workspace = this.#workspace;
    this.#element = element;
    this.#count = element.rule(element.shape).weights.length;
    this.#size = nodeCount(element);
    this.#parts = referenceCells[element.shape].dimension + 1;
    this.#tensors = workspace.allocate(8 * this.#count * this.#parts ** 2);
    this.#out = workspace.allocate(8 * (this.#size ** 2 + 1));
    this.#unitMatrices = workspace.copy(new Int32Array(this.#parts ** 2));
    const general: Product = (out, isSymmetric) => {
      this.#general ??= this.#tableProduct();
      this.#general(out, isSymmetric);
    };
    this.#product = element === spectralElement("quad", element.order) ? this.#quadProduct(general) : general;
  }

  /** The matrix of a form, whose weights are in `tensors`. It holds until the next is asked for. */
  integrate(tensors: Float64Array): Float64Array {
    this.#write(tensors, this.#out);
    return this.#result();
  }

  /** The same for one G at all points, without the rule's weights. */
  integrateConstant(tensor: Float64Array): Float64Array {
    const workspace = this.#workspace;
    const pairs = tensor.length;
    const length = this.#size ** 2;
    for (let pair = 0; pair < pairs; pair++) {
      if (tensor[pair] === 0 || workspace.ints(this.#unitMatrices, pairs)[pair] !== 0) continue;
      const tensors = new Float64Array(this.#count * pairs);
      this.#element.rule(this.#element.shape).weights.forEach((weight, point) => {
        tensors[point * pairs + pair] = weight;
      });
      const address = workspace.allocate(8 * (length + 1));
      this.#write(tensors, address);
      workspace.ints(this.#unitMatrices, pairs)[pair] = address;
    }
    workspace.doubles(this.#tensors, pairs).set(tensor);
    workspace.kernels.combineMatrices(this.#unitMatrices, this.#tensors, pairs, length, this.#out);
    return this.#result();
  }

  #write(tensors: Float64Array, out: number): void {
    this.#workspace.doubles(this.#tensors, tensors.length).set(tensors);
    this.#product(out, this.#workspace.kernels.areSymmetric(this.#tensors, this.#count, this.#parts) !== 0);
  }

  #result(): Float64Array {
    return this.#workspace.doubles(this.#out, this.#size ** 2);
  }

  #tableProduct(): Product {
    const table = tabulate(this.#element, this.#element.rule(this.#element.shape).points);
    const isSparse = table.entries[1] === 0 && table.sparse.values.length < table.entries.length / 2;
    return isSparse ? this.#sparseProduct(table) : this.#denseProduct(table);
  }

  #denseProduct({ count, size, rows, entries }: Table): Product {
    const workspace = this.#workspace;
    const parts = this.#parts;
    const packed = workspace.allocate(32 * rows * Math.ceil(size / 4));
    const scratch = workspace.allocate(32 * rows + 128);
    const plain = workspace.copy(entries);
    workspace.kernels.packTable(plain, count, parts, size, packed);
    workspace.free(plain);
    return (out, isSymmetric) =>
      workspace.kernels.denseCellMatrix(packed, this.#tensors, count, parts, size, isSymmetric, scratch, out);
  }

  #sparseProduct({ count, size, sparse }: Table): Product {
    const workspace = this.#workspace;
    const [start, nodes, values] = [sparse.start, sparse.nodes, sparse.values].map((array) => workspace.copy(array));
    return (out) =>
      workspace.kernels.sparseCellMatrix(start, nodes, values, this.#tensors, count, this.#parts, size, out);
  }

  #quadProduct(general: Product): Product {
    const workspace = this.#workspace;
    const line = spectralElement("line", this.#element.order);
    const n = line.order + 1;
    const slopes = workspace.copy(Float64Array.of(...line.evaluate(line.nodes).subarray(n * n), 0));
    const scratch = workspace.copy(new Float64Array(n + 1));
    return (out, isSymmetric) =>
      isSymmetric ? workspace.kernels.quadCellMatrix(slopes, this.#tensors, n, scratch, out) : general(out, false);
  }
}
