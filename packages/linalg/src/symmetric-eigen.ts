import { NumericalError } from "@anechoic/core";
import { diagonalize } from "@anechoic/math/internal";

/** Eigenvalues in ascending order, with their vectors. */
export interface Eigenpairs {
  readonly values: Float64Array;
  /** One row for each eigenvalue. */
  readonly vectors: Float64Array;
}

/** Σ a[i] b[i]. */
export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** target += factor · source. */
export function addMultiple(target: Float64Array, factor: number, source: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] += factor * source[i];
}

/** The rows of a row-major matrix, without a copy. */
export function rowsOf(matrix: Float64Array, width: number): Float64Array[] {
  return Array.from({ length: matrix.length / width }, (_, row) => matrix.subarray(row * width, (row + 1) * width));
}

/**
 * Householder's reduction, from the last row up. Returns the entries that join rows i and i + 1. The diagonal stays in
 * place, and left of it each row keeps its mirror v, scaled so that the reflection is I − v vᵀ.
 */
function tridiagonalize(rows: readonly Float64Array[]): Float64Array {
  const off = new Float64Array(rows.length);
  for (let last = rows.length - 1; last > 0; last--) {
    const mirror = rows[last].subarray(0, last);
    const length = Math.sqrt(dot(mirror, mirror));
    if (length === 0) continue;
    off[last - 1] = mirror[last - 1] < 0 ? length : -length;
    mirror[last - 1] -= off[last - 1];
    const scale = 1 / Math.sqrt(length * Math.abs(mirror[last - 1]));
    for (let i = 0; i < last; i++) mirror[i] *= scale;
    const image = mirror.map((_, i) => dot(mirror, rows[i]));
    addMultiple(image, -dot(mirror, image) / 2, mirror);
    for (let i = 0; i < last; i++) {
      const [row, v, w] = [rows[i], mirror[i], image[i]];
      for (let j = 0; j < last; j++) row[j] -= v * image[j] + w * mirror[j];
    }
  }
  return off;
}

/** The rows of the orthogonal matrix that {@link tridiagonalize} applied. */
function productOfMirrors(rows: readonly Float64Array[]): Float64Array[] {
  const basis = rowsOf(new Float64Array(rows.length ** 2), rows.length);
  basis.forEach((vector, last) => {
    const mirror = rows[last].subarray(0, last);
    for (let i = 0; i < last; i++) addMultiple(basis[i].subarray(0, last), -dot(mirror, basis[i]), mirror);
    vector[last] = 1;
  });
  return basis;
}

/**
 * All eigenpairs of a real symmetric, row-major matrix, with orthonormal vectors: Householder's reduction, then the
 * implicit QR iteration.
 */
export function symmetricEigenpairs(size: number, matrix: Float64Array): Eigenpairs {
  if (!matrix.every(Number.isFinite))
    throw new NumericalError("not-finite", "A matrix has an entry that is not finite.");
  const rows = rowsOf(matrix.slice(), size);
  const offDiagonal = tridiagonalize(rows);
  const basis = productOfMirrors(rows);
  const diagonal = Float64Array.from(rows, (row, i) => row[i]);
  const unsorted = diagonalize({ diagonal, offDiagonal }, (i, cos, sin) => {
    const [upper, lower] = [basis[i], basis[i + 1]];
    for (let j = 0; j < size; j++) {
      const [a, b] = [upper[j], lower[j]];
      upper[j] = cos * a + sin * b;
      lower[j] = cos * b - sin * a;
    }
  });
  const order = [...unsorted.keys()].sort((i, j) => unsorted[i] - unsorted[j]);
  const vectors = new Float64Array(size * size);
  for (const [rank, index] of order.entries()) vectors.set(basis[index], rank * size);
  return { values: Float64Array.from(order, (index) => unsorted[index]), vectors };
}
