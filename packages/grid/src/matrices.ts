import { InputError } from "@anechoic/core";
import { solveDense } from "@anechoic/linalg";
import { Matrix as Dense, EigenvalueDecomposition } from "ml-matrix";
import type { Matrix } from "./algebra/expression.ts";

/** A sum that is this much smaller than its parts is taken for zero, so that it costs no work. */
const ROUNDING = 1e-12;

function cleanSum(parts: readonly number[]): number {
  const sum = parts.reduce((total, part) => total + part, 0);
  return Math.abs(sum) <= ROUNDING * parts.reduce((total, part) => total + Math.abs(part), 0) ? 0 : sum;
}

/** The square matrix with a diagonal. */
export function diagonalMatrix(values: readonly number[]): number[][] {
  return values.map((value, row) => values.map((_, column) => (row === column ? value : 0)));
}

/** Σ weight × matrix. */
export function matrixSum(...terms: readonly (readonly [weight: number, matrix: Matrix])[]): Matrix {
  return terms[0][1].map((row, i) => row.map((_, j) => cleanSum(terms.map(([weight, m]) => weight * m[i][j]))));
}

/** The product of two small matrices. */
export function matrixProduct(left: Matrix, right: Matrix): Matrix {
  return left.map((row) => right[0].map((_, j) => cleanSum(row.map((entry, k) => entry * right[k][j]))));
}

/** The inverse of a small matrix. */
export function inverseMatrix(matrix: Matrix): Matrix {
  const size = matrix.length;
  const [entries, identity] = [matrix, diagonalMatrix(matrix.map(() => 1))].map((rows) =>
    Float64Array.from(rows.flat()),
  );
  const inverse = solveDense(size, entries, identity);
  return matrix.map((_, row) => [...inverse.subarray(row * size, (row + 1) * size)]);
}

/** A matrix as R diag(speeds) L, with L R = I. */
export interface Characteristics {
  /** In falling order. Those that are zero or equal to rounding are exactly so. */
  readonly speeds: readonly number[];
  /** R: its columns are the waves. */
  readonly right: Matrix;
  /** L: its rows give the waves' amplitudes. */
  readonly left: Matrix;
}

/** The diagonal of D for which D⁻¹ M D has rows and columns of even size, though its fields are in different units. */
export function balancingScales(matrix: Matrix): number[] {
  const scaled = new Dense(matrix.map((row) => [...row]));
  const scales = matrix.map(() => 1);
  for (let pass = 0; pass < 8 * matrix.length; pass++) {
    const at = pass % matrix.length;
    const [row, column] = [scaled.getRow(at), scaled.getColumn(at)].map((line) => Math.hypot(...line.with(at, 0)));
    if (!(row > 0 && column > 0)) continue;
    const factor = 2 ** Math.round(Math.log2(column / row) / 2);
    scaled.mulRow(at, factor).mulColumn(at, 1 / factor);
    scales[at] /= factor;
  }
  return scales;
}

/** D⁻¹ M D. */
export function rescaled(matrix: Matrix, scales: readonly number[]): number[][] {
  return matrix.map((row, i) => row.map((entry, j) => (entry * scales[j]) / scales[i]));
}

const balanced = (matrix: Matrix): Dense => new Dense(rescaled(matrix, balancingScales(matrix)));

/** The eigenvalues of a small matrix in falling order, if all are real. */
export function realEigenvalues(matrix: Matrix): number[] | undefined {
  const { realEigenvalues: real, imaginaryEigenvalues: imaginary } = new EigenvalueDecomposition(balanced(matrix));
  const size = Math.max(...real.map(Math.abs));
  return imaginary.every((part) => Math.abs(part) <= 1e-7 * size) ? real.toSorted((a, b) => b - a) : undefined;
}

/** The distinct values of a falling list. */
function distinct(values: readonly number[]): number[] {
  const gap = 1e-7 * Math.max(...values.map(Math.abs));
  return values
    .filter((value, at) => at === 0 || values[at - 1] - value > gap)
    .map((value) => (Math.abs(value) <= gap ? 0 : value));
}

/** Takes a projector apart into pairs of a column and a row, by elimination on its diagonal. */
function rankOneParts(projector: Matrix): { right: number[]; left: number[] }[] {
  const diagonal = projector.map((row, at) => row[at]);
  if (!(diagonal.reduce((trace, entry) => trace + entry, 0) > 0.5)) return [];
  const pivot = diagonal.indexOf(Math.max(...diagonal));
  const right = projector.map((row) => row[pivot]);
  const left = projector[pivot].map((entry) => entry / diagonal[pivot]);
  const part = right.map((entry) => left.map((other) => entry * other));
  return [{ right, left }, ...rankOneParts(matrixSum([1, projector], [-1, part]))];
}

/** The waves of a flux matrix. Refuses one whose speeds are not real, or whose waves are too few. */
export function characteristics(matrix: Matrix): Characteristics {
  const speeds = distinct(realEigenvalues(matrix) ?? []);
  const identity = diagonalMatrix(matrix.map(() => 1));
  const shifted = (speed: number): Matrix => matrixSum([1, matrix], [-speed, identity]);
  const annihilated = speeds.reduce((product: Matrix, speed) => matrixProduct(shifted(speed), product), identity);
  const size = Math.max(...speeds.map(Math.abs), 0) ** speeds.length;
  if (
    speeds.length === 0 ||
    !(balanced(annihilated).norm() <= 1e-6 * Math.max(size, balanced(matrix).norm() ** speeds.length))
  ) {
    throw new InputError(
      "not-hyperbolic",
      `The system is not strongly hyperbolic: the flux matrix ${JSON.stringify(matrix)} lacks real speeds or a full ` +
        "set of waves. Check its signs.",
    );
  }
  const waves = speeds.flatMap((speed) => {
    const projector = speeds
      .filter((other) => other !== speed)
      .reduce(
        (product: Matrix, other) => matrixSum([1 / (speed - other), matrixProduct(shifted(other), product)]),
        identity,
      );
    return rankOneParts(projector).map((part) => ({ speed, ...part }));
  });
  return {
    speeds: waves.map(({ speed }) => speed),
    right: matrix.map((_, row) => waves.map(({ right }) => right[row])),
    left: waves.map(({ left }) => left),
  };
}

/** R diag(f(speeds)) L. */
export function matrixFunction(matrix: Matrix, map: (speed: number) => number): Matrix {
  const { speeds, right, left } = characteristics(matrix);
  return matrixProduct(right, matrixProduct(diagonalMatrix(speeds.map(map)), left));
}

/** The projector on the waves of a flux matrix that come in through a side. */
export function incomingPart(flux: Matrix, outward: number): Matrix {
  return matrixFunction(flux, (speed) => Number(speed * outward < 0));
}
