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

/** The shape functions of one factor of an element at some points, laid out as {@link Element.evaluate} gives them. */
export interface FactorTable {
  /** The first axis of the cell that is its own, and how many are. */
  readonly axis: number;
  readonly dimension: number;
  readonly size: number;
  readonly entries: Float64Array;
}

const factorsOf = new WeakMap<Element, readonly SimplexBasis[]>();

/** The tables whose products are an element's shape functions. Nodes of the first run fastest. */
export function factorTables(element: Element, points: Float64Array): FactorTable[] {
  const all = referenceCells[element.shape].dimension;
  const factors = factorsOf.get(element);
  if (!factors) return [{ axis: 0, dimension: all, size: nodeCount(element), entries: element.evaluate(points) }];
  let axis = 0;
  return factors.map(({ dimension, size, evaluate }) => {
    const own = new Float64Array((points.length / all) * dimension);
    for (let from = axis, to = 0; to < own.length; from += all) {
      for (let offset = 0; offset < dimension; offset++) own[to++] = points[from + offset];
    }
    axis += dimension;
    return { axis: axis - dimension, dimension, size, entries: evaluate(own) };
  });
}

function evaluateProduct(element: Element, points: Float64Array): Float64Array {
  const factors = factorTables(element, points);
  if (factors.length === 1) return factors[0].entries;
  const parts = referenceCells[element.shape].dimension + 1;
  const count = points.length / (parts - 1);
  const length = nodeCount(element);
  const table = new Float64Array(parts * count * length);
  for (let row = 0; row < parts * count; row++) table[row * length] = 1;
  let filled = 1;
  for (const { axis, dimension, size, entries } of factors) {
    for (let part = 0; part < parts; part++) {
      const first = part > axis && part <= axis + dimension ? (part - axis) * count : 0;
      for (let point = 0; point < count; point++) {
        expandRow(table, (part * count + point) * length, filled, entries, (first + point) * size, size);
      }
    }
    filled *= size;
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
  const known = elements.get(key);
  if (known) return known;
  const factors = referenceCells[shape].factors.map((dimension) => simplexBasis(dimension, order));
  let nodes: Float64Array = new Float64Array(0);
  let size = 1;
  for (const factor of factors) {
    nodes = pairPoints(nodes, size, factor.nodes, factor.size);
    size *= factor.size;
  }
  const element: Element = {
    shape,
    order,
    nodes,
    rule: (over) => cellRule(over, order + 1, kind),
    evaluate: (points) => evaluateProduct(element, points),
  };
  factorsOf.set(element, factors);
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
  return nodalElement(shape, order, isTensor(shape) ? "lobatto" : "gauss");
}

const isTensor = (shape: CellShape): boolean => referenceCells[shape].factors.every((dimension) => dimension === 1);

/** Whether an element integrates at its own nodes. */
export function isSpectral(element: Element): boolean {
  return isTensor(element.shape) && element === spectralElement(element.shape, element.order);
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
