import { type CellsKernels, cellsKernels, Workspace } from "@anechoic/kernels";
import { referenceCells } from "@anechoic/mesh";
import { type Element, spectralElement, tabulate } from "../elements/element.ts";
import type { Table } from "../elements/table.ts";

/** Writes Bᵀ G B for the matrices G whose copy is at the integrator's `tensors`. */
type Product = (tensors: Float64Array, out: number) => void;

/** Whether G, whose copies for all points are in `tensors`, has no advection and equals its transpose to rounding. */
function isSymmetric(tensors: Float64Array, parts: number): boolean {
  for (let start = 0; start < tensors.length; start += parts * parts) {
    for (let row = 1; row < parts; row++) {
      if (tensors[start + row] !== 0 || tensors[start + row * parts] !== 0) return false;
      for (let column = 1; column < row; column++) {
        const scale = Math.abs(tensors[start + row * (parts + 1)]) + Math.abs(tensors[start + column * (parts + 1)]);
        const skew = tensors[start + row * parts + column] - tensors[start + column * parts + row];
        if (Math.abs(skew) > 1e-15 * scale) return false;
      }
    }
  }
  return true;
}

/**
 * Integrates forms over the unit cell of one element, on the SIMD kernels. A form is one matrix G at each point of the
 * element's rule, which pairs the value and derivatives of the test function with those of the trial function.
 */
export class Integrator {
  readonly #workspace: Workspace<CellsKernels> = new Workspace(cellsKernels);
  readonly #element: Element;
  readonly #table: Table;
  readonly #parts: number;
  readonly #tensors: number;
  readonly #out: number;
  /** The address of the integral of each part of one shape function times each part of another, once it is needed. */
  readonly #unitMatrices: number;
  readonly #product: Product;

  constructor(element: Element) {
    const workspace = this.#workspace;
    this.#element = element;
    this.#table = tabulate(element, element.rule(element.shape).points);
    this.#parts = referenceCells[element.shape].dimension + 1;
    this.#tensors = workspace.allocate(8 * this.#table.count * this.#parts ** 2);
    this.#out = workspace.allocate(8 * (this.#table.size ** 2 + 1));
    this.#unitMatrices = workspace.copy(new Int32Array(this.#parts ** 2));
    const { entries } = this.#table;
    const isSparse = entries[1] === 0 && this.#table.sparse.values.length < entries.length / 2;
    const general = isSparse ? this.#sparseProduct() : this.#denseProduct();
    this.#product = element === spectralElement("quad", element.order) ? this.#quadProduct(general) : general;
  }

  /** The matrix of a form, whose weights are in `tensors`. */
  integrate(tensors: Float64Array): Float64Array {
    this.#write(tensors, this.#out);
    return this.#result();
  }

  /** The same for one G at all points, without the rule's weights. */
  integrateConstant(tensor: Float64Array): Float64Array {
    const workspace = this.#workspace;
    const pairs = tensor.length;
    const length = this.#table.size ** 2;
    for (let pair = 0; pair < pairs; pair++) {
      if (tensor[pair] === 0 || workspace.ints(this.#unitMatrices, pairs)[pair] !== 0) continue;
      const tensors = new Float64Array(this.#table.count * pairs);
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
    this.#product(tensors, out);
  }

  #result(): Float64Array {
    return this.#workspace.doubles(this.#out, this.#table.size ** 2).slice();
  }

  #denseProduct(): Product {
    const workspace = this.#workspace;
    const { count, size, rows, entries } = this.#table;
    const parts = this.#parts;
    const packed = workspace.allocate(32 * rows * Math.ceil(size / 4));
    const scratch = workspace.allocate(32 * rows + 128);
    const plain = workspace.copy(entries);
    workspace.kernels.packTable(plain, count, parts, size, packed);
    workspace.free(plain);
    return (tensors, out) =>
      workspace.kernels.denseCellMatrix(
        packed,
        this.#tensors,
        count,
        parts,
        size,
        isSymmetric(tensors, parts),
        scratch,
        out,
      );
  }

  #sparseProduct(): Product {
    const workspace = this.#workspace;
    const { count, size, sparse } = this.#table;
    const [start, nodes, values] = [sparse.start, sparse.nodes, sparse.values].map((array) => workspace.copy(array));
    return (_, out) =>
      workspace.kernels.sparseCellMatrix(start, nodes, values, this.#tensors, count, this.#parts, size, out);
  }

  #quadProduct(general: Product): Product {
    const workspace = this.#workspace;
    const line = spectralElement("line", this.#element.order);
    const n = line.order + 1;
    const slopes = workspace.copy(Float64Array.of(...line.evaluate(line.nodes).subarray(n * n), 0));
    const scratch = workspace.copy(new Float64Array(n + 1));
    return (tensors, out) =>
      isSymmetric(tensors, 3)
        ? workspace.kernels.quadCellMatrix(slopes, this.#tensors, n, scratch, out)
        : general(tensors, out);
  }
}
