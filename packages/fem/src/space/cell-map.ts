import { InputError } from "@anechoic/core";
import type { Rule } from "@anechoic/math";
import { type Mesh, type Point, referenceCells } from "@anechoic/mesh";
import { revolveWeights } from "../axisymmetric/revolution.ts";
import { type Element, nodeCount, spectralElement } from "../elements/element.ts";
import { interpolateAt, mapWithJacobians } from "../elements/interpolation.ts";

/** Points of a unit cell, mapped into space. */
export class MappedPoints {
  readonly dimension: number;
  readonly count: number;
  /** The coordinates of one point after another. */
  readonly points: Float64Array;
  /** The Jacobian determinant at each point, with its sign. */
  readonly determinants: Float64Array;
  /** For each point, the matrix ∂ξᵢ/∂xⱼ by rows. */
  readonly inverses: Float64Array;

  /**
   * Takes the three arrays in one.
   * @internal
   */
  constructor(dimension: number, all: Float64Array) {
    const count = all.length / (dimension + 1 + dimension * dimension);
    this.dimension = dimension;
    this.count = count;
    this.points = all.subarray(0, count * dimension);
    this.determinants = all.subarray(count * dimension, count * (dimension + 1));
    this.inverses = all.subarray(count * (dimension + 1));
  }

  point(index: number): Point {
    return pointOf(this.points, this.dimension, index);
  }
}

/** One point of a flat list. */
export function pointOf(points: Float64Array, dimension: number, index: number): Point {
  const at = index * dimension;
  if (dimension === 2) return [points[at], points[at + 1]];
  return dimension === 3 ? [points[at], points[at + 1], points[at + 2]] : [points[at]];
}

/** Writes points, given by axes and relative to an origin, to their places in a flat list. */
function scatter(origin: Float64Array, offsets: Float64Array, places: Int32Array, list: Float64Array): void {
  for (let axis = 0, from = 0; axis < origin.length; axis++) {
    for (let at = 0; at < places.length; at++) list[places[at] * origin.length + axis] = origin[axis] + offsets[from++];
  }
}

/** The points of a rule in one cell, with weights that integrate over the cell. */
export interface CellQuadrature {
  readonly rule: Rule;
  readonly mapped: MappedPoints;
  readonly weights: Float64Array;
}

/** The polynomial that stands for a cell's true shape in every integral. */
export class CellMap {
  /** @internal The element whose nodes it interpolates. */
  readonly element: Element;
  /** @internal The place of the first node. The others are stored relative to it, which keeps tiny cells accurate. */
  readonly origin: Float64Array;
  /** @internal All first coordinates of the nodes, then all second ones. */
  readonly offsets: Float64Array;
  readonly #mesh: Mesh;
  readonly #cell: number;
  /** Whether the cell stands for the ring that it sweeps round the x axis. */
  readonly #isRevolved: boolean;

  /** @internal A cell that follows an exact curve is interpolated with `exactOrder`; any other keeps its own degree. */
  constructor(mesh: Mesh, cell: number, exactOrder: number, isRevolved = false) {
    const { dimension } = mesh;
    const degree = mesh.degree(cell);
    this.#mesh = mesh;
    this.#cell = cell;
    this.#isRevolved = isRevolved;
    this.element = spectralElement(mesh.shapes[cell], Number.isFinite(degree) ? degree : exactOrder);
    const size = nodeCount(this.element);
    const placed = mesh.place(cell, this.element.nodes);
    this.origin = placed.slice(0, dimension);
    this.offsets = new Float64Array(placed.length);
    for (let node = 0; node < size; node++) {
      for (let axis = 0; axis < dimension; axis++) {
        this.offsets[axis * size + node] = placed[node * dimension + axis] - placed[axis];
      }
    }
  }

  /** @internal Whether the Jacobian is constant, as on a straight simplex. */
  get isAffine(): boolean {
    return this.element.order === 1 && referenceCells[this.element.shape].factors.length === 1;
  }

  /** Maps points of the unit cell. Passing the same array again saves tabulating. */
  at(reference: Float64Array): MappedPoints {
    return new MappedPoints(this.origin.length, mapWithJacobians(this.element, reference, this.origin, this.offsets));
  }

  /** @internal Maps points without their Jacobians, and writes each to its place in a flat list of points. */
  scatterPoints(reference: Float64Array, places: Int32Array, list: Float64Array): void {
    scatter(this.origin, interpolateAt(this.element, reference, this.offsets), places, list);
  }

  /** Maps a rule. A cell whose Jacobian vanishes or changes sign is refused. */
  quadrature(rule: Rule): CellQuadrature {
    const mapped = this.at(rule.points);
    const sign = Math.sign(mapped.determinants[0]);
    const weights = new Float64Array(mapped.count);
    for (let point = 0; point < mapped.count; point++) {
      weights[point] = sign * mapped.determinants[point] * rule.weights[point];
      if (weights[point] > 0) continue;
      const cell = this.#mesh.describeCell(this.#cell);
      throw new InputError("folded-cell", `The ${cell} is folded or flat. Mesh more finely where the boundary bends.`);
    }
    if (this.#isRevolved) revolveWeights(weights, mapped.points);
    return { rule, mapped, weights };
  }
}
