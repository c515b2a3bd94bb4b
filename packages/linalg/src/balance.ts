// The scaling of Curtis and Reid (1972), which makes Σ (log |aᵢⱼ| + rᵢ + cⱼ)² least. Whatever units the equations and
// unknowns come in, it leads to the same matrix. Scaling by the largest entries does not: it has many fixed points.

import type { SparseMatrix } from "./sparse-matrix.ts";
import { dot } from "./symmetric-eigen.ts";

const MOST_ITERATIONS = 200;
/** The iteration ends once the mean logarithm of each line is about this near to zero. */
const SETTLED = 0.01;

/** The nonzero entries, each of which joins two logarithms of scales: that of its row, and that of its column. */
interface Links {
  readonly ends: readonly number[];
  readonly degrees: Float64Array;
  /** −Σ log |aᵢⱼ| over each line. */
  readonly loads: Float64Array;
}

function linksOf(matrix: SparseMatrix, isFree: Float64Array, columnOffset: number): Links {
  const ends: number[] = [];
  const degrees = new Float64Array(matrix.rows + columnOffset);
  const loads = degrees.slice();
  matrix.forEach((row, column, re, im) => {
    const size = Math.abs(re) + Math.abs(im);
    if (size === 0 || !isFree[row] || !isFree[column]) return;
    for (const end of [row, column + columnOffset]) {
      ends.push(end);
      degrees[end]++;
      loads[end] -= Math.log(size);
    }
  });
  return { ends, degrees, loads };
}

/** Solves the normal equations by conjugate gradients, preconditioned by their diagonal. */
function logarithmsOf({ ends, degrees, loads: residual }: Links): Float64Array {
  const [logarithms, direction, image] = [0, 1, 2].map(() => new Float64Array(degrees.length));
  for (let iteration = 0, previous = Infinity; iteration < MOST_ITERATIONS; iteration++) {
    const means = residual.map((value, i) => degrees[i] && value / degrees[i]);
    if (means.every((mean) => Math.abs(mean) < SETTLED)) break;
    const energy = dot(means, residual);
    for (let i = 0; i < means.length; i++) direction[i] = means[i] + (energy / previous) * direction[i];
    image.fill(0);
    for (let k = 0; k < ends.length; k += 2) {
      const sum = direction[ends[k]] + direction[ends[k + 1]];
      image[ends[k]] += sum;
      image[ends[k + 1]] += sum;
    }
    const step = energy / dot(direction, image);
    for (let i = 0; i < means.length; i++) {
      logarithms[i] += step * direction[i];
      residual[i] -= step * image[i];
    }
    previous = energy;
  }
  return logarithms;
}

/** Overwrites the scales that are not zero. For a symmetric matrix, pass one array as both. */
export function balance(matrix: SparseMatrix, rowScale: Float64Array, columnScale: Float64Array): void {
  const columnOffset = rowScale === columnScale ? 0 : matrix.rows;
  const logarithms = logarithmsOf(linksOf(matrix, rowScale, columnOffset));
  for (let i = 0; i < matrix.rows; i++) {
    rowScale[i] &&= Math.exp(logarithms[i]);
    columnScale[i] &&= Math.exp(logarithms[i + columnOffset]);
  }
}
