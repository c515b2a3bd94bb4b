// Small complex matrices, taken apart by plane rotations.
import { NumericalError } from "@anechoic/core";
import { solveDenseComplex } from "@anechoic/linalg";
import { type Complex, type ComplexArray, complex, type Scalar } from "@anechoic/math";

/** By rows. */
export type ComplexMatrix = Complex[][];

/** A matrix as Q T Qᴴ. The first j columns of Q span the modes of the first j eigenvalues. */
export interface Schur {
  /** T, which is upper triangular. */
  readonly triangle: ComplexMatrix;
  /** Q, which is unitary. */
  readonly basis: ComplexMatrix;
}

/** A unit vector, for the rotation that turns it into (1, 0). */
type Rotation = readonly [Complex, Complex];

/** The product of two matrices. */
export function product(left: readonly (readonly Scalar[])[], right: ComplexMatrix): ComplexMatrix {
  return left.map((row) =>
    right[0].map((_, j) => row.reduce((sum: Complex, entry, k) => sum.add(right[k][j].mul(entry)), complex(0))),
  );
}

/** The transpose, without conjugation. */
export const transposed = (matrix: ComplexMatrix): ComplexMatrix =>
  matrix[0].map((_, j) => matrix.map((row) => row[j]));

/** The Euclidean length of a list. */
export const lengthOf = (entries: readonly Complex[]): number =>
  Math.sqrt(entries.reduce((sum, { re, im }) => sum + re * re + im * im, 0));

/** The unit matrix of a size. */
const identity = (length: number): ComplexMatrix =>
  Array.from({ length }, (_, i) => Array.from({ length }, (_, j) => complex(Number(i === j))));

/** left⁻¹ right. */
export function solve(left: ComplexMatrix, right: ComplexMatrix): ComplexMatrix {
  const flat = (rows: ComplexMatrix): ComplexArray => ({
    re: Float64Array.from(rows.flat(), ({ re }) => re),
    im: Float64Array.from(rows.flat(), ({ im }) => im),
  });
  const { re, im } = solveDenseComplex(left.length, flat(left), flat(right));
  return right.map((row, i) => row.map((_, j) => complex(re[i * row.length + j], im[i * row.length + j])));
}

function rotationOf(first: Complex, second: Complex): Rotation {
  const length = lengthOf([first, second]);
  return length > 0 ? [first.div(length), second.div(length)] : [complex(1), complex(0)];
}

/** (a x + b y, ā y − b̄ x). */
function turned(a: Complex, b: Complex, x: Complex, y: Complex): [Complex, Complex] {
  return [a.mul(x).add(b.mul(y)), a.conj().mul(y).sub(b.conj().mul(x))];
}

/** Rotates a row and the next. */
function rotateRows(matrix: ComplexMatrix, at: number, rotation: Rotation): void {
  const [upper, lower] = [matrix[at], matrix[at + 1]];
  const [a, b] = rotation.map((part) => part.conj());
  for (let j = 0; j < upper.length; j++) [upper[j], lower[j]] = turned(a, b, upper[j], lower[j]);
}

/** Rotates a vector of the basis and the next, so that the first lies along a combination of the two. */
function rotateBasis({ triangle, basis }: Schur, at: number, first: Complex, second: Complex): void {
  const [a, b] = rotationOf(first, second);
  rotateRows(triangle, at, [a, b]);
  for (const row of [...triangle, ...basis]) [row[at], row[at + 1]] = turned(a, b, row[at], row[at + 1]);
}

/** The diagonal of R in QR. Its product is the determinant, and no entry is below the least singular value. */
export function pivotsOf(matrix: ComplexMatrix): Complex[] {
  const rows = matrix.map((row) => [...row]);
  return rows.map((_, j) => {
    for (let i = rows.length - 1; i > j; i--) rotateRows(rows, i - 1, rotationOf(rows[i - 1][j], rows[i][j]));
    return rows[j][j];
  });
}

/** Wilkinson's shift: of the eigenvalues of the 2 × 2 block that ends in a row, that nearer its last entry. */
function shiftAt(matrix: ComplexMatrix, last: number): Complex {
  const corner = matrix[last][last];
  const half = matrix[last - 1][last - 1].sub(corner).div(2);
  const root = matrix[last - 1][last]
    .mul(matrix[last][last - 1])
    .add(half.mul(half))
    .sqrt();
  return corner.add(half.sub(root).abs() < half.add(root).abs() ? half.sub(root) : half.add(root));
}

const MOST_SWEEPS = 100;

/** Schur's form, by the shifted QR iteration. */
export function schur(matrix: ComplexMatrix): Schur {
  const size = matrix.length;
  const triangle = matrix.map((row) => [...row]);
  const form = { triangle, basis: identity(size) };
  const clear = (i: number, j: number): void => {
    rotateBasis(form, i - 1, triangle[i - 1][j], triangle[i][j]);
    triangle[i][j] = complex(0);
  };
  for (let j = 0; j < size; j++) for (let i = size - 1; i > j + 1; i--) clear(i, j);
  const rounding = Number.EPSILON * lengthOf(matrix.flat());
  for (let last = size - 1; last > 0; last--) {
    for (let sweep = 1; ; sweep++) {
      let first = last;
      while (first > 0 && triangle[first][first - 1].abs() > rounding) first--;
      if (first > 0) triangle[first][first - 1] = complex(0);
      if (first === last) break;
      if (sweep > MOST_SWEEPS) throw new NumericalError("no-convergence", "The modes of the system were not found.");
      // An occasional other shift breaks a cycle.
      const shift = shiftAt(triangle, last).add(sweep % 10 === 0 ? triangle[last][last - 1].abs() : 0);
      rotateBasis(form, first, triangle[first][first].sub(shift), triangle[first + 1][first]);
      for (let i = first + 2; i <= last; i++) clear(i, i - 2);
    }
  }
  return form;
}

/** Reorders a form, in place, by the falling rank of its eigenvalues. */
export function sortSchur(form: Schur, rank: (eigenvalue: Complex) => number): Schur {
  const { triangle } = form;
  for (let next = 1; next < triangle.length; next++) {
    for (let at = next; at > 0 && rank(triangle[at][at]) > rank(triangle[at - 1][at - 1]); at--)
      rotateBasis(form, at - 1, triangle[at - 1][at], triangle[at][at].sub(triangle[at - 1][at - 1]));
  }
  return form;
}

/** The eigenvectors, as columns. Where the matrix has too few, some are nearly parallel. */
export function eigenvectorsOf({ triangle, basis }: Schur): ComplexMatrix {
  const rounding = 1e-13 * lengthOf(triangle.flat());
  const vectors = identity(triangle.length);
  for (let j = 1; j < triangle.length; j++) {
    for (let i = j - 1; i >= 0; i--) {
      const drive = triangle[i].reduce((sum, entry, k) => sum.add(entry.mul(vectors[k][j])), complex(0));
      const gap = triangle[j][j].sub(triangle[i][i]);
      if (drive.abs() > rounding) vectors[i][j] = drive.div(gap.abs() > rounding ? gap : rounding);
    }
  }
  return product(basis, vectors);
}
