// Summation-by-parts closures, generated for any central stencil. With D = H⁻¹Q, H diagonal and Q + Qᵀ zero but for
// its corners, the conditions that D be exact on polynomials are linear in H and Q. Of their solutions we take the one
// nearest to the interior stencil, which keeps the spectrum small. For orders 2 and 4 it is the classical one.
import { InputError } from "@anechoic/core";
import { jacobiPolynomials } from "@anechoic/math";
import { Matrix, SingularValueDecomposition } from "ml-matrix";

/** The first rows of a derivative. The last rows are their mirror image, negated. */
export interface Closure {
  /** The first entries of H. */
  readonly weights: readonly number[];
  /** Each starts at the first node. */
  readonly rows: readonly (readonly number[])[];
}

/** A smaller quadrature weight would shorten the time step. */
const LEAST_WEIGHT = 0.2;

/** The closure on `size` rows that is exact up to a degree, if there is one. */
function closureOn(stencil: readonly number[], degree: number, size: number): Closure | undefined {
  const width = size + stencil.length;
  const q = Array.from({ length: size }, (_, row) =>
    Array.from({ length: width }, (_, at) => Math.sign(at - row) * (stencil[Math.abs(at - row) - 1] ?? 0)),
  );
  q[0][0] = -1 / 2;
  const pairs = q.flatMap((_, row) => q.slice(0, row).map((_, column) => [row, column]));
  const conditions: number[][] = [];
  const misses: number[] = [];
  const samples = q[0].map((_, node) => jacobiPolynomials(degree, 0, 0, (2 * node) / (width - 1) - 1));
  for (let power = 0; power <= degree; power++) {
    const values = samples.map((sample) => sample.values[power]);
    for (let row = 0; row < size; row++) {
      const slope = (2 * samples[row].derivatives[power]) / (width - 1);
      const ofPairs = pairs.map(([i, j]) => (i === row ? values[j] : j === row ? -values[i] : 0));
      conditions.push([...q.map((_, at) => (at === row ? -slope : 0)), ...ofPairs]);
      misses.push(slope - q[row].reduce((sum, weight, at) => sum + weight * values[at], 0));
    }
  }
  const changes = leastSolution(new Matrix(conditions), misses);
  const weights = q.map((_, row) => 1 + (changes?.[row] ?? -1));
  if (!changes || Math.min(...weights) < LEAST_WEIGHT) return undefined;
  pairs.forEach(([row, column], index) => {
    q[row][column] += changes[size + index];
    q[column][row] -= changes[size + index];
  });
  return { weights, rows: q.map((row, at) => row.map((entry) => (Math.abs(entry) < 1e-13 ? 0 : entry / weights[at]))) };
}

/** The shortest solution of a system that may be singular, if it has one. */
function leastSolution(matrix: Matrix, right: readonly number[]): number[] | undefined {
  const svd = new SingularValueDecomposition(matrix, { autoTranspose: true });
  const parts = svd.leftSingularVectors.transpose().mmul(Matrix.columnVector(right)).to1DArray();
  const scaled = svd.diagonal.map((value, at) => (value > 1e-11 * svd.norm2 ? parts[at] / value : 0));
  const solution = svd.rightSingularVectors.mmul(Matrix.columnVector(scaled));
  return matrix.mmul(solution).sub(Matrix.columnVector(right)).norm() < 1e-10 ? solution.to1DArray() : undefined;
}

const closures = new Map<string, Closure>();

/** The narrowest closure of half the order of a stencil, which lists the weights of fⱼ₊ₘ − fⱼ₋ₘ. */
export function closureOf(stencil: readonly number[], order: number): Closure {
  const key = stencil.join();
  for (let size = stencil.length; !closures.has(key) && size <= 4 * stencil.length; size++) {
    const closure = closureOn(stencil, order / 2, size);
    if (closure) closures.set(key, closure);
  }
  const closure = closures.get(key);
  if (closure) return closure;
  throw new InputError(
    "no-closure",
    `The stencil [${key}] has no closure of order ${order / 2}. Make the axis periodic.`,
  );
}
