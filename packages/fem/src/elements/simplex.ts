import { multiplyDense, solveDense } from "@anechoic/linalg";
import { lagrangeBasis, lobattoRule } from "@anechoic/math";

/** The Lagrange polynomials of one order on a unit line, triangle or tetrahedron. */
export interface SimplexBasis {
  readonly dimension: number;
  readonly size: number;
  /** The coordinates of one node after another. */
  readonly nodes: Float64Array;
  /** The values, then the derivatives along each axis: each a matrix of points × nodes. */
  evaluate(points: Float64Array): Float64Array[];
}

/** Every list of `length` whole numbers whose sum is at most `order`. The first runs fastest. */
function multiIndices(length: number, order: number): number[][] {
  if (length === 0) return [[]];
  return Array.from({ length: order + 1 }, (_, last) =>
    multiIndices(length - 1, order - last).map((rest) => [...rest, last]),
  ).flat();
}

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/**
 * The barycentric coordinates of the node at a lattice point, by the recursion of Isaac (2020): a weighted mean of
 * nodes on the sides. Edges get Lobatto points, so that simplices conform with each other and with spectral cells.
 */
function recursiveNode(lattice: readonly number[], lobatto: readonly Float64Array[]): number[] {
  const order = sum(lattice);
  if (order === 0 || lattice.length === 1) return lattice.map(() => 1 / lattice.length);
  if (lattice.length === 2) return lattice.map((index) => lobatto[order][index]);
  const weights = lattice.map((index) => lobatto[order][order - index]);
  const node = lattice.map(() => 0);
  const total = sum(weights);
  weights.forEach((weight, side) => {
    recursiveNode(lattice.toSpliced(side, 1), lobatto).forEach((coordinate, index) => {
      node[index < side ? index : index + 1] += (weight / total) * coordinate;
    });
  });
  return node;
}

/** Writes sⁿ Pₙ^(α,0)(u/s) and its derivatives by u and s, for n up to `order`. It is a polynomial, even at s = 0. */
function scaledJacobi(order: number, alpha: number, u: number, s: number, out: Float64Array, start: number): void {
  out[start] = 1;
  out[start + 1] = out[start + 2] = 0;
  for (let n = 1, at = start + 3; n <= order; n++, at += 3) {
    const m = 2 * n + alpha;
    const lead = 2 * n * (n + alpha) * (m - 2);
    const byU = n === 1 ? (alpha + 2) / 2 : ((m - 1) * m * (m - 2)) / lead;
    const byS = n === 1 ? alpha / 2 : ((m - 1) * alpha * alpha) / lead;
    const linear = byU * u + byS * s;
    out[at] = linear * out[at - 3];
    out[at + 1] = linear * out[at - 2] + byU * out[at - 3];
    out[at + 2] = linear * out[at - 1] + byS * out[at - 3];
    if (n === 1) continue;
    const back = (2 * (n + alpha - 1) * (n - 1) * m * s) / lead;
    out[at] -= back * s * out[at - 6];
    out[at + 1] -= back * s * out[at - 5];
    out[at + 2] -= back * (s * out[at - 4] + 2 * out[at - 6]);
  }
}

/** Dubiner's orthonormal polynomials and their derivatives, as one matrix of (component, point) × polynomial. */
function orthonormalBasis(dimension: number, order: number, degrees: number[][], points: Float64Array): Float64Array {
  const count = points.length / dimension;
  const size = degrees.length;
  const table = new Float64Array((dimension + 1) * count * size);
  const stride = 3 * (order + 1);
  const factors = new Float64Array(dimension * (order + 1) * stride);
  const product = new Float64Array(dimension + 1);
  for (let point = 0; point < count; point++) {
    // Along each axis u = 2x − s, where s is what the later coordinates leave of 1.
    for (let axis = dimension - 1, s = 1; axis >= 0; s -= points[point * dimension + axis--]) {
      const u = 2 * points[point * dimension + axis] - s;
      for (let used = 0; used <= (axis === 0 ? 0 : order); used++) {
        scaledJacobi(order - used, 2 * used + axis, u, s, factors, (axis * (order + 1) + used) * stride);
      }
    }
    for (let index = 0; index < size; index++) {
      product.fill(0)[0] = 1;
      for (let axis = 0, used = 0; axis < dimension; used += degrees[index][axis++]) {
        const at = (axis * (order + 1) + used) * stride + 3 * degrees[index][axis];
        const norm = Math.sqrt(2 * (used + degrees[index][axis]) + axis + 1);
        for (let by = 0; by < dimension; by++) {
          const slope = by < axis ? 0 : by === axis ? 2 * factors[at + 1] : factors[at + 1] - factors[at + 2];
          product[by + 1] = norm * (product[by + 1] * factors[at] + product[0] * slope);
        }
        product[0] *= norm * factors[at];
      }
      for (let part = 0; part <= dimension; part++) table[(part * count + point) * size + index] = product[part];
    }
  }
  return table;
}

export function simplexBasis(dimension: number, order: number): SimplexBasis {
  if (dimension === 1) {
    const nodes = lobattoRule(order + 1, [0, 1]).points;
    const evaluate = (points: Float64Array): Float64Array[] => {
      const { values, derivatives } = lagrangeBasis(nodes, points);
      return [values, derivatives];
    };
    return { dimension, size: order + 1, nodes, evaluate };
  }
  const lobatto = Array.from({ length: order + 1 }, (_, n) => lobattoRule(Math.max(n, 1) + 1, [0, 1]).points);
  const indices = multiIndices(dimension, order);
  const size = indices.length;
  const nodes = Float64Array.from(
    indices.flatMap((index) => recursiveNode([order - sum(index), ...index], lobatto).slice(1)),
  );
  const identity = new Float64Array(size * size).map((_, at) => (at % (size + 1) === 0 ? 1 : 0));
  const vandermonde = orthonormalBasis(dimension, order, indices, nodes).slice(0, size * size);
  const toNodal = solveDense(size, vandermonde, identity);
  const evaluate = (points: Float64Array): Float64Array[] => {
    const a = orthonormalBasis(dimension, order, indices, points);
    const all = multiplyDense({ rows: a.length / size, columns: size, depth: size, a, b: toNodal });
    const length = all.length / (dimension + 1);
    return Array.from({ length: dimension + 1 }, (_, part) => all.subarray(part * length, (part + 1) * length));
  };
  return { dimension, size, nodes, evaluate };
}
