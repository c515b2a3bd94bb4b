import { type Geometry, referenceCells } from "@anechoic/mesh";
import { cornerWeights } from "@anechoic/mesh/internal";
import { unitCoordinates } from "../lattice.ts";
import type { Element } from "./contents.ts";
import type { ElementType } from "./element-types.ts";
import { type ShapeFunctions, shapeFunctions } from "./shape-functions.ts";

/** A cell is straight if no node is further than this, in units of its shortest edge, from where its corners put it. */
const STRAIGHT = 1e-10;
/** The relative rounding of coordinates that were printed to 16 digits, with room for a few sums. */
const ROUNDING = 2e-15;

/** What all cells of one element type share. */
class Basis {
  /** The weight of each corner at each node. */
  readonly straight: Float64Array[];
  readonly #type: ElementType;
  readonly #functions: ShapeFunctions;
  readonly #tables = new WeakMap<Float64Array, { points: Float64Array; values: Float64Array }>();

  constructor(type: ElementType) {
    this.#type = type;
    this.#functions = shapeFunctions(type);
    const points = unitCoordinates(type.nodes, type.order);
    this.straight = type.nodes.map((_, node) => {
      const weights = new Float64Array(referenceCells[type.shape].corners.length);
      cornerWeights(type.shape, points, node * type.dimension, weights);
      return weights;
    });
  }

  /** The shape functions, points × nodes. The table is kept while the array of points lives and stays the same. */
  at(reference: Float64Array): Float64Array {
    const kept = this.#tables.get(reference);
    if (kept && isSame(kept.points, reference)) return kept.values;
    const { dimension, nodes } = this.#type;
    const count = reference.length / dimension;
    const values = new Float64Array(count * nodes.length);
    for (let point = 0; point < count; point++) {
      this.#functions(reference, point * dimension, values.subarray(point * nodes.length, (point + 1) * nodes.length));
    }
    if (count > dimension + 1) this.#tables.set(reference, { points: reference.slice(), values });
    return values;
  }
}

function isSame(first: Float64Array, second: Float64Array): boolean {
  for (let index = 0; index < first.length; index++) if (first[index] !== second[index]) return false;
  return true;
}

/** Cells that are the polynomials through their nodes. */
export class NodalGeometry implements Geometry {
  readonly #bases = new Map<ElementType, Basis>();
  /** The type of each cell that is curved. */
  readonly #types: (ElementType | undefined)[];
  /** The nodes of curved cells, each cell's one axis after another, and where each cell starts. */
  readonly #nodes: Float64Array;
  readonly #starts: Float64Array;

  /** `coordinate` gives one coordinate of one of a cell's nodes. */
  constructor(cells: readonly Element[], coordinate: (cell: Element, node: number, axis: number) => number) {
    const sizeOf = ({ order, nodes, dimension }: ElementType): number => (order > 1 ? nodes.length * dimension : 0);
    const nodes = new Float64Array(cells.reduce((sum, { type }) => sum + sizeOf(type), 0));
    this.#starts = new Float64Array(cells.length);
    let end = 0;
    this.#types = cells.map((cell, index) => {
      const { type } = cell;
      if (type.order === 1) return undefined;
      for (let axis = 0, at = end; axis < type.dimension; axis++) {
        for (let node = 0; node < type.nodes.length; node++) nodes[at++] = coordinate(cell, node, axis);
      }
      if (this.#isStraight(type, nodes, end)) return undefined;
      this.#starts[index] = end;
      end += sizeOf(type);
      return type;
    });
    this.#nodes = nodes.slice(0, end);
  }

  degree(cell: number): number {
    return this.#types[cell]?.order ?? 1;
  }

  place(cell: number, reference: Float64Array): Float64Array {
    const type = this.#types[cell] as ElementType;
    const { dimension } = type;
    const count = type.nodes.length;
    const values = this.#basis(type).at(reference);
    const nodes = this.#nodes;
    const placed = new Float64Array(reference.length);
    for (let axis = 0; axis < dimension; axis++) {
      const start = this.#starts[cell] + axis * count;
      // Sums run from the first corner, so that a small cell far from the origin loses nothing to cancellation.
      const origin = nodes[start];
      for (let at = axis, row = 0; at < placed.length; at += dimension, row += count) {
        let sum = 0;
        for (let node = 1; node < count; node++) sum += values[row + node] * (nodes[start + node] - origin);
        placed[at] = origin + sum;
      }
    }
    return placed;
  }

  #basis(type: ElementType): Basis {
    const basis = this.#bases.get(type) ?? new Basis(type);
    this.#bases.set(type, basis);
    return basis;
  }

  #isStraight(type: ElementType, nodes: Float64Array, start: number): boolean {
    const { corners, edges } = referenceCells[type.shape];
    const count = type.nodes.length;
    const end = start + type.dimension * count;
    let shortest = Infinity;
    for (const [from, to] of edges) {
      let length = 0;
      for (let row = start; row < end; row += count) length += Math.abs(nodes[row + to] - nodes[row + from]);
      shortest = Math.min(shortest, length);
    }
    const { straight } = this.#basis(type);
    for (let row = start; row < end; row += count) {
      for (let node = corners.length; node < count; node++) {
        let gap = nodes[row + node];
        for (let corner = 0; corner < corners.length; corner++) gap -= straight[node][corner] * nodes[row + corner];
        if (Math.abs(gap) > STRAIGHT * shortest + ROUNDING * Math.abs(nodes[row])) return false;
      }
    }
    return true;
  }
}
