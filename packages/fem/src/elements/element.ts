import { requireInteger } from "@anechoic/core";
import type { Rule } from "@anechoic/math";
import { type CellShape, referenceCells } from "@anechoic/mesh";
import { cellRule, pairPoints } from "./quadrature.ts";
import { type SimplexBasis, simplexBasis } from "./simplex.ts";
import { remembered, Table } from "./table.ts";

/**
 * Nodal shape functions on a unit cell. Neighbours are joined at the nodes that lie on their common corners, edges
 * and faces, so those must be placed symmetrically.
 */
export interface Element {
  readonly shape: CellShape;
  readonly order: number;
  /** The reference coordinates of one node after another. */
  readonly nodes: Float64Array;
  /** The rule with which it integrates over its own cell, or over a side of the given shape. */
  rule(shape: CellShape): Rule;
  /** The values, then the derivatives along each axis, each as points × nodes, in one array. */
  evaluate(points: Float64Array): Float64Array;
}

/** The highest order of the built-in elements. */
export const MAX_ORDER = 32;

/** The products of the shape functions of the factors. Nodes of the first factor run fastest. */
function evaluateProduct(factors: readonly SimplexBasis[], size: number, points: Float64Array): Float64Array {
  const dimension = factors.reduce((sum, factor) => sum + factor.dimension, 0);
  const count = points.length / dimension;
  const table = new Float64Array((dimension + 1) * count * size);
  for (let row = 0; row < (dimension + 1) * count; row++) table[row * size] = 1;
  let firstAxis = 0;
  let filled = 1;
  for (const factor of factors) {
    const width = factor.dimension;
    const own = new Float64Array(count * width);
    for (let at = 0; at < own.length; at++)
      own[at] = points[Math.floor(at / width) * dimension + firstAxis + (at % width)];
    const parts = factor.evaluate(own);
    for (let part = 0; part <= dimension; part++) {
      const values = parts[part > firstAxis && part <= firstAxis + width ? part - firstAxis : 0];
      for (let point = 0; point < count; point++) {
        expandRow(table, (part * count + point) * size, filled, values, point * factor.size, factor.size);
      }
    }
    firstAxis += width;
    filled *= factor.size;
  }
  return table;
}

/** Replaces the `filled` entries at `row` by their products with each of `length` values. */
function expandRow(
  table: Float64Array,
  row: number,
  filled: number,
  values: Float64Array,
  at: number,
  length: number,
): void {
  for (let slow = length - 1; slow >= 0; slow--) {
    const value = values[at + slow];
    if (value === 0 && slow > 0) continue;
    for (let fast = 0; fast < filled; fast++) table[row + slow * filled + fast] = value * table[row + fast];
  }
}

const elements = new Map<string, Element>();

function nodalElement(shape: CellShape, order: number, kind: "gauss" | "lobatto"): Element {
  const key = `${shape} ${requireInteger("The order of an element", order, 1, MAX_ORDER)} ${kind}`;
  let element = elements.get(key);
  if (element) return element;
  const factors = referenceCells[shape].factors.map((dimension) => simplexBasis(dimension, order));
  let nodes: Float64Array = new Float64Array(0);
  let size = 1;
  for (const factor of factors) {
    nodes = pairPoints(nodes, size, factor.nodes, factor.size);
    size *= factor.size;
  }
  element = {
    shape,
    order,
    nodes,
    rule: (over) => cellRule(over, order + 1, kind),
    evaluate: (points) => evaluateProduct(factors, size, points),
  };
  elements.set(key, element);
  return element;
}

/** The C⁰ Lagrange element, with Gauss integration. The nodes on its edges are Lobatto points. */
export function lagrangeElement(shape: CellShape, order: number): Element {
  return nodalElement(shape, order, "gauss");
}

/**
 * The spectral element: on a line, quad or hexahedron it integrates at its own Gauss-Lobatto-Legendre nodes, which
 * makes the mass diagonal. On other shapes it is the Lagrange element.
 */
export function spectralElement(shape: CellShape, order: number): Element {
  const isTensor = referenceCells[shape].factors.every((dimension) => dimension === 1);
  return nodalElement(shape, order, isTensor ? "lobatto" : "gauss");
}

/** The number of an element's nodes. */
export function nodeCount(element: Element): number {
  return element.nodes.length / referenceCells[element.shape].dimension;
}

const tablesOf = remembered((element: Element) =>
  remembered((points: Float64Array) => {
    const count = points.length / referenceCells[element.shape].dimension;
    return new Table(count, nodeCount(element), element.evaluate(points));
  }),
);

/** An element's shape functions at some points. The table is kept for as long as that very array of points lives. */
export function tabulate(element: Element, points: Float64Array): Table {
  return tablesOf(element)(points);
}
