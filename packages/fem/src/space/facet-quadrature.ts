import type { Rule } from "@anechoic/math";
import { type CellShape, type Facet, type Point, referenceCells } from "@anechoic/mesh";
import { sideShape, sideToCell } from "@anechoic/mesh/internal";
import { revolveWeights } from "../axisymmetric/revolution.ts";
import { type Element, tabulate } from "../elements/element.ts";
import { cellRule } from "../elements/quadrature.ts";
import { remembered } from "../elements/table.ts";
import { type MappedPoints, pointOf } from "./cell-map.ts";
import { sideNodes } from "./numbering.ts";
import type { Space } from "./space.ts";

/** The outward normal of a unit cell's side. Its length is the side's measure over that of the side's own unit cell. */
function referenceNormal(shape: CellShape, side: number): number[] {
  const { corners, sides, dimension } = referenceCells[shape];
  if (dimension === 1) return [2 * side - 1];
  const own = sides[side].map((corner) => corners[corner]);
  const [a, b] = [own[1], own[own.length - 1]].map((corner) => corner.map((x, axis) => x - own[0][axis]));
  if (dimension === 2) return [a[1], -a[0]];
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** A rule on one side of an element, with the shape functions that do not vanish there. */
interface SideTable {
  readonly reference: Float64Array;
  /** Each part (value, then derivatives on the unit cell) as points × nodes of the side. */
  readonly parts: Float64Array[];
}

const sideTables = remembered((element: Element) =>
  remembered((rule: Rule) => {
    const known: SideTable[] = [];
    return (side: number): SideTable => {
      if (known[side]) return known[side];
      const reference = sideToCell(element.shape, side, rule.points, rule.weights.length);
      const { count, size, rows, entries } = tabulate(element, reference);
      const nodes = sideNodes(element)[side];
      const parts = Array.from({ length: rows / count }, (_, part) =>
        new Float64Array(count * nodes.length).map(
          (_, at) => entries[(part * count + Math.floor(at / nodes.length)) * size + nodes[at % nodes.length]],
        ),
      );
      // A point that misses a node by rounding must not fill the diagonal mass of spectral elements.
      parts[0] = parts[0].map((value) => (Math.abs(value) < 1e-13 ? 0 : value));
      known[side] = { reference, parts };
      return known[side];
    };
  }),
);

/** A rule mapped to one facet, with all that an integral over the facet needs. */
export class FacetQuadrature {
  readonly facet: Facet;
  readonly count: number;
  /** The facet's nodes, numbered as its trace numbers them. */
  readonly nodes: Int32Array;
  /** The points, in the unit cell of the facet's cell. */
  readonly reference: Float64Array;
  readonly mapped: MappedPoints;
  /** The unit normal out of the cell at one point after another. */
  readonly normals: Float64Array;
  /** Weights that integrate over the facet's length or area. */
  readonly weights: Float64Array;
  /** The shape functions, as points × nodes. */
  readonly values: Float64Array;
  readonly #derivatives: Float64Array[];

  /**
   * Takes so many Gauss points along each axis of the facet, or a rule on its unit cell, or else the element's own.
   * @internal
   */
  constructor(space: Space, facet: Facet, nodes: Int32Array, points?: number | Rule) {
    const element = space.element(facet.cell);
    const shape = sideShape(element.shape, facet.side);
    const rule = typeof points === "number" ? cellRule(shape, points) : (points ?? element.rule(shape));
    const { reference, parts } = sideTables(element)(rule)(facet.side);
    this.facet = facet;
    this.count = rule.weights.length;
    this.nodes = nodes;
    this.reference = reference;
    this.mapped = space.map(facet.cell).at(reference);
    [this.values, ...this.#derivatives] = parts;

    const { dimension, inverses, determinants } = this.mapped;
    const outward = referenceNormal(element.shape, facet.side);
    this.normals = new Float64Array(this.count * dimension);
    this.weights = new Float64Array(this.count);
    for (let point = 0, at = 0; point < this.count; point++, at += dimension) {
      let square = 0;
      for (let axis = 0; axis < dimension; axis++) {
        for (let by = 0; by < dimension; by++)
          this.normals[at + axis] += outward[by] * inverses[(at + by) * dimension + axis];
        square += this.normals[at + axis] ** 2;
      }
      const length = Math.sqrt(square);
      for (let axis = 0; axis < dimension; axis++) this.normals[at + axis] /= length;
      this.weights[point] = rule.weights[point] * length * Math.abs(determinants[point]);
    }
    if (space.azimuthalOrder !== undefined) revolveWeights(this.weights, this.mapped.points);
  }

  point(index: number): Point {
    return this.mapped.point(index);
  }

  normal(index: number): Point {
    return pointOf(this.normals, this.mapped.dimension, index);
  }

  /** The gradient along the facet of each shape function: for each axis of space, points × nodes. */
  tangentialGradients(): Float64Array[] {
    const { dimension, inverses } = this.mapped;
    const gradients = this.#derivatives.map(() => new Float64Array(this.values.length));
    for (let at = 0; at < this.values.length; at++) {
      const start = Math.floor(at / this.nodes.length) * dimension;
      let across = 0;
      for (let axis = 0; axis < dimension; axis++) {
        for (let by = 0; by < dimension; by++) {
          gradients[axis][at] += this.#derivatives[by][at] * inverses[(start + by) * dimension + axis];
        }
        across += gradients[axis][at] * this.normals[start + axis];
      }
      for (let axis = 0; axis < dimension; axis++) gradients[axis][at] -= across * this.normals[start + axis];
    }
    return gradients;
  }
}
