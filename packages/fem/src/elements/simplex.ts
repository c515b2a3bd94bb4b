import { multiplyDense, solveDense } from "@anechoic/linalg";
import { lagrangeBasis, lobattoRule } from "@anechoic/math";
import { CellWorkspace } from "./workspace.ts";

/** The Lagrange polynomials of one order on a unit line, triangle or tetrahedron. */
export interface SimplexBasis {
  readonly dimension: number;
  readonly size: number;
  /** The coordinates of one node after another. */
  readonly nodes: Float64Array;
  /** The values, then the derivatives along each axis: each as points × nodes, in one array. */
  evaluate(points: Float64Array): Float64Array;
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

/** Dubiner's orthonormal polynomials and their derivatives, as (part, point) × polynomial, until the next call. */
function orthonormalBasis(dimension: number, order: number, degrees: Int32Array, points: Float64Array): Float64Array {
  const workspace = CellWorkspace.current;
  const count = points.length / dimension;
  const size = degrees.length / dimension;
  const length = (dimension + 1) * count * size;
  const [atDegrees, atPoints, room, table] = workspace.stage(degrees, points, 3 * dimension * (order + 1) ** 2, length);
  workspace.kernels.dubinerTable(dimension, order, atDegrees, size, atPoints, count, room, table);
  return workspace.doubles(table, length);
}

export function simplexBasis(dimension: number, order: number): SimplexBasis {
  if (dimension === 1) {
    const nodes = lobattoRule(order + 1, [0, 1]).points;
    const evaluate = (points: Float64Array): Float64Array => {
      const { values, derivatives } = lagrangeBasis(nodes, points);
      const both = new Float64Array(2 * values.length);
      both.set(values);
      both.set(derivatives, values.length);
      return both;
    };
    return { dimension, size: order + 1, nodes, evaluate };
  }
  const lobatto = Array.from({ length: order + 1 }, (_, n) => lobattoRule(Math.max(n, 1) + 1, [0, 1]).points);
  const indices = multiIndices(dimension, order);
  const size = indices.length;
  const nodes = Float64Array.from(
    indices.flatMap((index) => recursiveNode([order - sum(index), ...index], lobatto).slice(1)),
  );
  const degrees = new Int32Array(indices.flat());
  const identity = new Float64Array(size * size);
  for (let node = 0; node < size; node++) identity[node * (size + 1)] = 1;
  const vandermonde = orthonormalBasis(dimension, order, degrees, nodes).subarray(0, size * size);
  const toNodal = solveDense(size, vandermonde, identity);
  const evaluate = (points: Float64Array): Float64Array => {
    const a = orthonormalBasis(dimension, order, degrees, points);
    return multiplyDense({ rows: a.length / size, columns: size, depth: size, a, b: toNodal });
  };
  return { dimension, size, nodes, evaluate };
}
