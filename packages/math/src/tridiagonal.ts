import { NumericalError } from "@anechoic/core";

/** A real symmetric tridiagonal matrix. `offDiagonal[i]` joins rows i and i + 1; entries past the last row are unused. */
export interface Tridiagonal {
  readonly diagonal: Float64Array;
  readonly offDiagonal: Float64Array;
}

/** Stands in for a pivot that is exactly zero. */
const TINY_PIVOT = 1e-100;

/** Told that rows i and i + 1 become cos · (row i) + sin · (row i + 1) and cos · (row i + 1) − sin · (row i). */
type Rotate = (i: number, cos: number, sin: number) => void;

/** All eigenvalues, ascending. */
export function tridiagonalEigenvalues(matrix: Tridiagonal): Float64Array {
  return diagonalize(matrix).sort();
}

/**
 * All eigenvalues, in no order, by implicit QR steps with Wilkinson's shift (Golub and Van Loan, §8.3). Its rotations
 * turn the rows of the identity into the eigenvectors.
 */
export function diagonalize(matrix: Tridiagonal, rotate?: Rotate): Float64Array {
  const diagonal = matrix.diagonal.slice();
  const off = matrix.offDiagonal.slice();
  const isNegligible = (i: number): boolean =>
    Math.abs(off[i]) <= (Number.EPSILON / 2) * (Math.abs(diagonal[i]) + Math.abs(diagonal[i + 1]));
  let stepsLeft = 30 * diagonal.length;
  for (let last = diagonal.length - 1; last > 0; ) {
    let first = last;
    while (first > 0 && !isNegligible(first - 1)) first--;
    if (first === last) last--;
    else if (stepsLeft-- > 0) chaseBulge(diagonal, off, first, last, rotate);
    else throw new NumericalError("no-convergence", "A tridiagonal eigenproblem did not converge. Check it for NaN.");
  }
  return diagonal;
}

/** One shifted QR step on the rows from `first` to `last`. */
function chaseBulge(diagonal: Float64Array, off: Float64Array, first: number, last: number, rotate?: Rotate): void {
  const gap = (diagonal[last - 1] - diagonal[last]) / (2 * off[last - 1]);
  const shift = diagonal[last] - off[last - 1] / (gap + (gap < 0 ? -1 : 1) * Math.hypot(gap, 1));
  let kept = diagonal[first] - shift;
  let bulge = off[first];
  for (let i = first; i < last; i++) {
    const length = Math.sqrt(kept * kept + bulge * bulge);
    const cos = length === 0 ? 1 : kept / length;
    const sin = length === 0 ? 0 : bulge / length;
    rotate?.(i, cos, sin);
    if (i > first) off[i - 1] = length;
    const mixed = (diagonal[i + 1] - diagonal[i]) * sin + 2 * cos * off[i];
    diagonal[i] += sin * mixed;
    diagonal[i + 1] -= sin * mixed;
    kept = cos * mixed - off[i];
    off[i] = kept;
    if (i + 1 < last) {
      bulge = sin * off[i + 1];
      off[i + 1] *= cos;
    }
  }
}

/**
 * The unit eigenvector of a simple eigenvalue, with its first entry positive, and the eigenvalue polished.
 * Eliminations from both ends meet at the largest entry (the twisted factorisation of Parlett and Dhillon, 1997).
 */
export function tridiagonalEigenpair(matrix: Tridiagonal, estimate: number): { value: number; vector: Float64Array } {
  const { diagonal, offDiagonal: off } = matrix;
  const size = diagonal.length;
  const down = diagonal.map((entry) => entry - estimate);
  const up = down.slice();
  for (let i = 0, j = size - 1; i < size; i++, j--) {
    if (i > 0) down[i] -= off[i - 1] ** 2 / down[i - 1];
    if (i > 0) up[j] -= off[j] ** 2 / up[j + 1];
    down[i] ||= TINY_PIVOT;
    up[j] ||= TINY_PIVOT;
  }
  const residuals = diagonal.map((entry, i) => down[i] + up[i] - (entry - estimate));
  const twist = residuals.reduce((best, residual, i) => (Math.abs(residual) < Math.abs(residuals[best]) ? i : best), 0);
  const vector = new Float64Array(size);
  vector[twist] = 1;
  for (let i = twist - 1; i >= 0; i--) vector[i] = (-off[i] / down[i]) * vector[i + 1];
  for (let i = twist + 1; i < size; i++) vector[i] = (-off[i - 1] / up[i]) * vector[i - 1];
  const square = vector.reduce((sum, entry) => sum + entry * entry, 0);
  // The reciprocal shows the sign even of an entry that has underflowed.
  const scale = Math.sign(1 / vector[0]) / Math.sqrt(square);
  return { value: estimate + residuals[twist] / square, vector: vector.map((entry) => entry * scale) };
}
