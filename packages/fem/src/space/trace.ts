import { InputError } from "@anechoic/core";
import { BlockMatrix, multiplyDense, type SparseMatrix } from "@anechoic/linalg";
import { type ComplexArray, complex, complexArray, type Scalar } from "@anechoic/math";
import { type Facet, formatPoint, type Point } from "@anechoic/mesh";
import { Projection } from "@anechoic/system";
import { pointOf } from "./cell-map.ts";
import { FacetQuadrature } from "./facet-quadrature.ts";
import { sideNodePoints, sideNodes } from "./numbering.ts";
import type { Space } from "./space.ts";

/** A constant, or a function of position and of the unit normal out of the mesh. */
export type BoundaryData = Scalar | ((point: Point, normal: Point) => Scalar);

/** {@link BoundaryData} that may also ask which cell a point is on, since materials jump between cells. */
/** A constant, or a function of a point on a boundary, of its normal and of the cell behind it. */
export type Weight = Scalar | ((point: Point, normal: Point, cell: number) => Scalar);

/** Gauss points along each axis of every facet, or of each. Without it, the elements' own rule is taken. */
export type GaussPoints = number | ((facet: Facet) => number);

/** Real functions on a boundary. */
export interface Modes {
  readonly count: number;
  /** Writes the value of each mode at a point, times any weight that their inner product has against dS. */
  evaluate(point: Point, normal: Point, values: Float64Array): void;
}

/** A space on one named boundary: its nodes there, and the integrals from which boundary conditions are made. */
export class Trace {
  readonly space: Space;
  readonly name: string;
  readonly facets: readonly Facet[];
  /** The space's unknown at each node of the trace. */
  readonly unknowns: Int32Array;
  readonly #facetNodes: Int32Array[];
  #ownQuadrature: FacetQuadrature[] | undefined;
  #points: Float64Array | undefined;

  constructor(space: Space, name: string, facets: readonly Facet[] = space.mesh.boundary(name)) {
    if (facets.length === 0) throw new InputError("empty-boundary", `Boundary "${name}" has no facets.`);
    this.space = space;
    this.name = name;
    this.facets = facets;
    const numbers = new Map<number, number>();
    this.#facetNodes = facets.map(({ cell, side }) => {
      const unknowns = space.unknownsOf(cell);
      return sideNodes(space.element(cell))[side].map((node) => {
        if (!numbers.has(unknowns[node])) numbers.set(unknowns[node], numbers.size);
        return numbers.get(unknowns[node]) as number;
      });
    });
    this.unknowns = Int32Array.from(numbers.keys());
  }

  /** The number of nodes. */
  get size(): number {
    return this.unknowns.length;
  }

  /** The place of a node. */
  point(node: number): Point {
    this.#points ??= this.#placeNodes();
    return pointOf(this.#points, this.space.mesh.dimension, node);
  }

  /** A rule on each facet, for integrals that the methods below do not cover. */
  quadrature(gaussPoints?: GaussPoints): readonly FacetQuadrature[] {
    if (gaussPoints === undefined && this.#ownQuadrature) return this.#ownQuadrature;
    const rules = this.facets.map((facet, index) => {
      const count = typeof gaussPoints === "function" ? gaussPoints(facet) : gaussPoints;
      return new FacetQuadrature(this.space, facet, this.#facetNodes[index], count);
    });
    if (gaussPoints === undefined) this.#ownQuadrature = rules;
    return rules;
  }

  /** The values of a function at the nodes. */
  interpolate(data: Scalar | ((point: Point) => Scalar)): ComplexArray {
    const values = complexArray(this.size);
    for (let node = 0; node < this.size; node++) {
      const point = this.point(node);
      this.#store(typeof data === "function" ? data(point) : data, point, 1, values, node);
    }
    return values;
  }

  /** ∫ w v u dS. With spectral elements and their own rule it is diagonal. */
  mass(weight: Weight = 1, gaussPoints?: GaussPoints): SparseMatrix {
    return this.#matrix(weight, gaussPoints, ({ values }) => [[values, values]]);
  }

  /** ∫ w ∇v·∇u dS, with the gradient along the boundary, and round the axis if the space has one. */
  stiffness(weight: Weight = 1, gaussPoints?: GaussPoints): SparseMatrix {
    const { azimuthalOrder } = this.space;
    return this.#matrix(weight, gaussPoints, (rule) => {
      const parts = rule.tangentialGradients();
      if (azimuthalOrder) {
        const { values, nodes, mapped } = rule;
        parts.push(
          values.map((value, at) => (azimuthalOrder * value) / mapped.points[2 * Math.floor(at / nodes.length) + 1]),
        );
      }
      return parts.map((part) => [part, part]);
    });
  }

  /** ∫ w v (d·∇u) dS, with the gradient along the boundary, for a direction d that may vary. */
  derivative(direction: (point: Point, normal: Point) => Point, weight: Weight = 1): SparseMatrix {
    return this.#matrix(weight, undefined, (rule) =>
      derivativesAlong(rule, (point, normal) => [direction(point, normal)]).map((part) => [rule.values, part]),
    );
  }

  /** @internal Σ ∫ w (d·∇v)(d·∇u) dS over some directions d that may vary, with the gradient along the boundary. */
  stiffnessAlong(directions: Directions, weight: BoundaryData = 1, gaussPoints?: GaussPoints): SparseMatrix {
    return this.#matrix(weight, gaussPoints, (rule) => derivativesAlong(rule, directions).map((part) => [part, part]));
  }

  /** Adds ∫ g v dS to a vector of all the system's unknowns. */
  addLoad(data: BoundaryData, load: ComplexArray): void {
    for (const rule of this.quadrature()) {
      const { re, im } = this.#weighted(data, rule);
      rule.values.forEach((value, at) => {
        const point = Math.floor(at / rule.nodes.length);
        const unknown = this.unknowns[rule.nodes[at % rule.nodes.length]];
        load.re[unknown] += value * re[point];
        load.im[unknown] += value * im[point];
      });
    }
  }

  /** ∫ ψ v dS for each mode ψ. The rules must resolve the highest mode, or it is taken for a lower one. */
  project(modes: Modes, rules: readonly FacetQuadrature[]): Projection {
    const vectors = new Float64Array(modes.count * this.size);
    const room = (lengthOf: (rule: FacetQuadrature) => number): Float64Array =>
      new Float64Array(modes.count * rules.reduce((most, rule) => Math.max(most, lengthOf(rule)), 0));
    const [a, out] = [room(({ count }) => count), room(({ nodes }) => nodes.length)];
    for (const rule of rules) {
      const { count, nodes, values, weights } = rule;
      a.fill(0);
      for (let index = 0; index < count; index++) {
        modes.evaluate(
          rule.point(index),
          rule.normal(index),
          a.subarray(index * modes.count, (index + 1) * modes.count),
        );
      }
      const b = values.map((value, at) => value * weights[Math.floor(at / nodes.length)]);
      multiplyDense({ rows: modes.count, columns: nodes.length, depth: count, a, transposeA: true, b, out });
      scatterColumns(out.subarray(0, modes.count * nodes.length), nodes, vectors, this.size);
    }
    return new Projection(this.unknowns, vectors);
  }

  #placeNodes(): Float64Array {
    const { dimension } = this.space.mesh;
    const all = new Float64Array(this.size * dimension);
    this.facets.forEach(({ cell, side }, index) => {
      const element = this.space.element(cell);
      const { points } = this.space.map(cell).at(sideNodePoints(element)[side]);
      this.#facetNodes[index].forEach((node, local) => {
        for (let axis = 0; axis < dimension; axis++) all[node * dimension + axis] = points[local * dimension + axis];
      });
    });
    return all;
  }

  #store(value: Scalar, point: Point, weight: number, target: ComplexArray, index: number): void {
    const { re, im } = complex(value ?? Number.NaN);
    if (!Number.isFinite(re + im)) {
      throw new InputError("not-finite", `The data on boundary "${this.name}" is not finite at ${formatPoint(point)}.`);
    }
    target.re[index] = re * weight;
    target.im[index] = im * weight;
  }

  /** The data at a rule's points, times their weights. */
  #weighted(data: Weight, rule: FacetQuadrature): ComplexArray {
    const weighted = complexArray(rule.count);
    rule.weights.forEach((weight, index) => {
      const point = rule.point(index);
      this.#store(
        typeof data === "function" ? data(point, rule.normal(index), rule.facet.cell) : data,
        point,
        weight,
        weighted,
        index,
      );
    });
    return weighted;
  }

  /** Sums testᵀ · weight · trial over the pairs that each facet gives. */
  #matrix(
    weight: Weight,
    gaussPoints: GaussPoints | undefined,
    pairsOf: (rule: FacetQuadrature) => Float64Array[][],
  ): SparseMatrix {
    const matrix = new BlockMatrix(this.size);
    for (const rule of this.quadrature(gaussPoints)) {
      const { re, im } = this.#weighted(weight, rule);
      const pairs = pairsOf(rule);
      const imaginary = im.some((entry) => entry !== 0) ? weightedProducts(pairs, im) : null;
      matrix.addBlock({ rows: rule.nodes, re: weightedProducts(pairs, re), im: imaginary });
    }
    return matrix.toSparse();
  }
}

type Directions = (point: Point, normal: Point) => readonly Point[];

/** For each direction, the derivative along it of each shape function, as points × nodes. */
function derivativesAlong(rule: FacetQuadrature, directions: Directions): Float64Array[] {
  const gradients = rule.tangentialGradients();
  const size = rule.nodes.length;
  const parts: Float64Array[] = [];
  for (let index = 0; index < rule.count; index++) {
    directions(rule.point(index), rule.normal(index)).forEach((direction, which) => {
      parts[which] ??= new Float64Array(rule.values.length);
      gradients.forEach((gradient, axis) => {
        for (let at = index * size; at < (index + 1) * size; at++) parts[which][at] += direction[axis] * gradient[at];
      });
    });
  }
  return parts;
}

function weightedProducts(pairs: readonly Float64Array[][], weights: Float64Array): Float64Array {
  const depth = weights.length;
  const size = pairs[0][0].length / depth;
  const out = new Float64Array(size * size);
  for (const [a, trial] of pairs) {
    const b = trial.map((value, at) => value * weights[Math.floor(at / size)]);
    multiplyDense({ rows: size, columns: size, depth, a, transposeA: true, b, out, accumulate: true });
  }
  return out;
}

/** Adds each row of `local` to the given columns of the same row of `target`, whose rows have length `width`. */
function scatterColumns(local: Float64Array, columns: Int32Array, target: Float64Array, width: number): void {
  for (let at = 0, row = 0; at < local.length; row += width) {
    for (let column = 0; column < columns.length; column++) target[row + columns[column]] += local[at++];
  }
}
