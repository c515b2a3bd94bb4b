import { InputError } from "@anechoic/core";
import type { Rule } from "@anechoic/math";
import { type Mesh, type Point, referenceCells } from "@anechoic/mesh";
import { revolveWeights } from "../axisymmetric/revolution.ts";
import { type Element, nodeCount, spectralElement, tabulate } from "../elements/element.ts";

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
   * `columns` holds, for each coordinate, its values less the origin's and then its derivatives, as a table does.
   * @internal
   */
  constructor(origin: Float64Array, columns: readonly Float64Array[]) {
    const dimension = columns.length;
    const count = columns[0].length / (dimension + 1);
    this.dimension = dimension;
    this.count = count;
    this.points = new Float64Array(count * dimension);
    this.determinants = new Float64Array(count);
    this.inverses = new Float64Array(count * dimension * dimension);
    for (let point = 0; point < count; point++) {
      for (let row = 0; row < dimension; row++) {
        this.points[point * dimension + row] = origin[row] + columns[row][point];
        for (let by = 0; by < dimension; by++) jacobian[row * dimension + by] = columns[row][(by + 1) * count + point];
      }
      this.determinants[point] = invert(dimension, jacobian, this.inverses, point * dimension * dimension);
    }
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

const jacobian = new Float64Array(9);

/** Writes the inverse of a small matrix, and returns its determinant. */
function invert(dimension: number, m: Float64Array, out: Float64Array, at: number): number {
  if (dimension === 1) {
    out[at] = 1 / m[0];
    return m[0];
  }
  if (dimension === 2) {
    const determinant = m[0] * m[3] - m[1] * m[2];
    out[at] = m[3] / determinant;
    out[at + 1] = -m[1] / determinant;
    out[at + 2] = -m[2] / determinant;
    out[at + 3] = m[0] / determinant;
    return determinant;
  }
  for (let row = 0; row < 3; row++) {
    for (let column = 0; column < 3; column++) {
      const below = 3 * ((column + 1) % 3);
      const above = 3 * ((column + 2) % 3);
      const right = (row + 1) % 3;
      const left = (row + 2) % 3;
      out[at + 3 * row + column] = m[below + right] * m[above + left] - m[below + left] * m[above + right];
    }
  }
  const determinant = m[0] * out[at] + m[1] * out[at + 3] + m[2] * out[at + 6];
  for (let entry = 0; entry < 9; entry++) out[at + entry] /= determinant;
  return determinant;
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
    const table = tabulate(this.element, reference);
    const columns: Float64Array[] = [];
    for (let axis = 0; axis < this.origin.length; axis++)
      columns.push(table.interpolate(this.offsets, axis * table.size));
    return new MappedPoints(this.origin, columns);
  }

  /** @internal Maps points without their Jacobians, and writes each to its place in a flat list of points. */
  scatterPoints(reference: Float64Array, places: Int32Array, list: Float64Array): void {
    const table = tabulate(this.element, reference);
    const { origin } = this;
    for (let axis = 0; axis < origin.length; axis++) {
      const offsets = table.interpolate(this.offsets, axis * table.size, table.count);
      for (let at = 0; at < places.length; at++) list[places[at] * origin.length + axis] = origin[axis] + offsets[at];
    }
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
