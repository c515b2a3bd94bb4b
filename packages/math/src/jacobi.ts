import { InputError, requireInteger } from "@anechoic/core";
import { logGamma } from "./gamma.ts";
import type { Tridiagonal } from "./tridiagonal.ts";

/** Values of several functions, and their first derivatives. */
export interface ValuesAndDerivatives {
  readonly values: Float64Array;
  readonly derivatives: Float64Array;
}

/** The recurrence x pₙ = bₙ₋₁ pₙ₋₁ + aₙ pₙ + bₙ pₙ₊₁ of orthonormal polynomials, as its Jacobi matrix and p₀. */
export interface Recurrence extends Tridiagonal {
  readonly constant: number;
}

/** The first `size` steps of the recurrence for the weight (1 − x)^alpha (1 + x)^beta (DLMF 18.9.2, normalised). */
export function jacobiRecurrence(size: number, alpha: number, beta: number): Recurrence {
  if (!(alpha > -1 && beta > -1 && Number.isFinite(alpha + beta))) {
    throw new InputError("bad-value", `Jacobi exponents must be above -1, but they are ${alpha} and ${beta}.`);
  }
  const diagonal = new Float64Array(size);
  const offDiagonal = new Float64Array(size);
  const sum = alpha + beta;
  for (let n = 0; n < size; n++) {
    const s = 2 * n + sum;
    diagonal[n] = ((beta - alpha) / (s + 2)) * (n === 0 ? 1 : sum / s);
    const factor = n === 0 ? 1 : (n + 1 + sum) / (s + 1);
    offDiagonal[n] = (2 / (s + 2)) * Math.sqrt((factor * (n + 1) * (n + 1 + alpha) * (n + 1 + beta)) / (s + 3));
  }
  return { diagonal, offDiagonal, constant: 1 / Math.sqrt(weightIntegral(alpha, beta)) };
}

function weightIntegral(alpha: number, beta: number): number {
  const scale = 2 ** (alpha + beta + 1);
  if (alpha === 0 || beta === 0) return scale / (alpha + beta + 1);
  return scale * Math.exp(logGamma(alpha + 1) + logGamma(beta + 1) - logGamma(alpha + beta + 2));
}

/** Fills `into` with the polynomials of degree 0, 1, … at x. */
export function runRecurrence(recurrence: Recurrence, x: number, into: ValuesAndDerivatives): void {
  const { diagonal, offDiagonal } = recurrence;
  const { values, derivatives } = into;
  values[0] = recurrence.constant;
  derivatives[0] = 0;
  for (let n = 0; n + 1 < values.length; n++) {
    let value = (x - diagonal[n]) * values[n];
    let derivative = (x - diagonal[n]) * derivatives[n] + values[n];
    if (n > 0) {
      value -= offDiagonal[n - 1] * values[n - 1];
      derivative -= offDiagonal[n - 1] * derivatives[n - 1];
    }
    values[n + 1] = value / offDiagonal[n];
    derivatives[n + 1] = derivative / offDiagonal[n];
  }
}

/** Jacobi polynomials of degree 0 to `maxDegree` at x, orthonormal on [−1, 1] under (1 − x)^alpha (1 + x)^beta. */
export function jacobiPolynomials(maxDegree: number, alpha: number, beta: number, x: number): ValuesAndDerivatives {
  requireInteger("maxDegree", maxDegree, 0);
  const result = { values: new Float64Array(maxDegree + 1), derivatives: new Float64Array(maxDegree + 1) };
  runRecurrence(jacobiRecurrence(maxDegree, alpha, beta), x, result);
  return result;
}
