import { type Complex, complex, type Scalar } from "@anechoic/math";
import { type Polynomial, rescaled, ZERO } from "./algebra/polynomial.ts";
import type { PartialFractions } from "./algebra/rational-fit.ts";

export type Matrix = readonly (readonly Complex[])[];

/**
 * −(∂u/∂n) e₁ = Y U + Z X U, where U holds u and then the auxiliary fields, and X is one derivative: Givoli (2001),
 * (10) and (16).
 */
export interface Block {
  /** Y. */
  readonly constant: Matrix;
  /** Z. */
  readonly linear: Matrix;
}

export function square(size: number, entryOf: (row: number, column: number) => Scalar): Matrix {
  return Array.from({ length: size }, (_, row) =>
    Array.from({ length: size }, (_, column) => complex(entryOf(row, column))),
  );
}

export function isSymmetric({ constant, linear }: Block): boolean {
  return [constant, linear].every((matrix) =>
    matrix.every((row, i) => row.every((entry, j) => entry.sub(matrix[j][i]).abs() === 0)),
  );
}

/** The one symmetric block for Σ αⱼ Xʲ, whose fields are Xʲu: (11) and (12). The αⱼ may be matrices, as in (65) and (67). */
export function symmetricBlock(coefficients: readonly Matrix[]): Block {
  const width = coefficients[0].length;
  const build = (entryOf: (i: number, j: number, alpha: (power: number) => Complex) => Complex): Matrix =>
    square(width * Math.max(1, coefficients.length - 1), (row, column) =>
      entryOf(
        Math.floor(row / width),
        Math.floor(column / width),
        (power) => coefficients[power]?.[row % width][column % width] ?? ZERO,
      ),
    );
  return {
    constant: build((i, j, alpha) => (i + j === 0 ? alpha(0) : i * j === 0 ? ZERO : alpha(i + j).neg())),
    linear: build((i, j, alpha) => alpha(i + j + 1)),
  };
}

export function polynomialBlock(coefficients: Polynomial): Block {
  return symmetricBlock(coefficients.map((coefficient) => [[coefficient]]));
}

/** The unsymmetric block (7) for the same fields. */
export function companionBlock(coefficients: Polynomial): Block {
  const size = Math.max(1, coefficients.length - 1);
  return {
    constant: square(size, (row, column) => (row === 0 ? coefficients[column] : Number(row === column))),
    linear: square(size, (row, column) =>
      row === 0 && column === size - 1 ? (coefficients[size] ?? 0) : -Number(row === column + 1),
    ),
  };
}

/**
 * Factors for the fields that bring the rows of |Y| + |X| |Z| to one size, by Ruiz's iteration, for a typical size of
 * X. That of u stays 1. They keep the block symmetric, and gain about four orders before rounding ruins it.
 */
export function balancingFactors({ constant, linear }: Block, typical: number): number[] {
  const sizes = constant.map((row, i) => row.map((entry, j) => entry.abs() + typical * linear[i][j].abs()));
  let factors = sizes.map(() => 1);
  for (let pass = 0; pass < 30; pass++) {
    factors = sizes.map((row, i) => {
      const largest = factors[i] * Math.max(...row.map((size, j) => size * factors[j]));
      return largest > 0 ? factors[i] / Math.sqrt(largest) : factors[i];
    });
  }
  return factors.map((factor) => factor / factors[0]);
}

export function scaledBlock({ constant, linear }: Block, factors: readonly number[]): Block {
  const scale = (matrix: Matrix): Matrix => square(factors.length, (i, j) => matrix[i][j].mul(factors[i] * factors[j]));
  return { constant: scale(constant), linear: scale(linear) };
}

/**
 * The symmetric block for partial fractions in x = unit · X. Each pole adds a field that couples to u alone, with a
 * diagonal entry that never vanishes, so the block is well conditioned at any order.
 */
export function rationalBlock({ polynomial, fractions }: PartialFractions, unit: Scalar): Block {
  const head = polynomialBlock(rescaled(polynomial, unit));
  const first = head.constant.length;
  const arrow = (part: keyof Block): Matrix =>
    square(first + fractions.length, (row, column) => {
      if (row < first && column < first) return head[part][row][column];
      const { pole, residue } = fractions[Math.max(row, column) - first];
      const size = pole.abs() || 1;
      if (row === column) return (part === "constant" ? pole : complex(unit).neg()).div(size);
      return part === "constant" && row * column === 0 ? residue.div(size).sqrt() : 0;
    });
  return { constant: arrow("constant"), linear: arrow("linear") };
}
