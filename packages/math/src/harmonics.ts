import { InputError, requireFinite, requireInteger } from "@anechoic/core";
import type { ValuesAndDerivatives } from "./jacobi.ts";

/** Above this degree sinᵐθ underflows at angles where the harmonic that grows from it is not small. */
const HIGHEST_DEGREE = 1800;

/** The factor a in Pₙᵐ = aₙ (cos θ Pₙ₋₁ᵐ − Pₙ₋₂ᵐ/aₙ₋₁), for orthonormal functions and n > m. */
function raiseDegree(n: number, m: number): number {
  return Math.sqrt((4 * n * n - 1) / (n * n - m * m));
}

/** The factor in Pₘᵐ = factor · sin θ Pₘ₋₁ᵐ⁻¹. */
function raiseOrder(m: number): number {
  return Math.sqrt(1 + 0.5 / m);
}

/**
 * The associated Legendre functions Pₙᵐ(cos θ) of order m, and their derivatives in θ, at index n up to `maxDegree`
 * (zero for n < m). They are orthonormal under sin θ dθ on [0, π], and positive near θ = 0.
 */
export function legendreFunctions(order: number, maxDegree: number, theta: number): ValuesAndDerivatives {
  requireInteger("The degree", maxDegree, requireInteger("The order", order, 0), HIGHEST_DEGREE);
  const [cos, sin] = [Math.cos(requireFinite("The angle", theta)), Math.sin(theta)];
  const values = new Float64Array(maxDegree + 1);
  const derivatives = new Float64Array(maxDegree + 1);
  let constant = Math.SQRT1_2;
  for (let m = 1; m <= order; m++) constant *= raiseOrder(m);
  values[order] = constant * sin ** order;
  derivatives[order] = order === 0 ? 0 : constant * order * cos * sin ** (order - 1);
  for (let n = order + 1, lower = 0; n <= maxDegree; n++) {
    const factor = raiseDegree(n, order);
    const second = Math.max(n - 2, 0);
    values[n] = factor * (cos * values[n - 1] - lower * values[second]);
    derivatives[n] = factor * (cos * derivatives[n - 1] - sin * values[n - 1] - lower * derivatives[second]);
    lower = 1 / factor;
  }
  return { values, derivatives };
}

/** At n(n + 1) + 2m, the two factors of the recurrence in the degree, or for m = n the factor in the order. */
let factors = new Float64Array(0);

function factorsUpTo(maxDegree: number): Float64Array {
  if (factors.length >= (maxDegree + 1) * (maxDegree + 2)) return factors;
  factors = new Float64Array((maxDegree + 1) * (maxDegree + 2));
  for (let n = 1; n <= maxDegree; n++) {
    for (let m = 0, at = n * (n + 1); m < n; m++, at += 2) {
      factors[at] = raiseDegree(n, m);
      factors[at + 1] = m === n - 1 ? 0 : factors[at] / raiseDegree(n - 1, m);
    }
    factors[n * (n + 3)] = raiseOrder(n) * (n === 1 ? Math.SQRT2 : 1);
  }
  return factors;
}

/**
 * The real spherical harmonics up to `maxDegree` in a direction (a vector of any length), orthonormal on the unit
 * sphere. Yₙₘ is at index n(n + 1) + m and varies as cos mφ for m ≥ 0 and as sin |m|φ for m < 0, about the z axis,
 * without the Condon-Shortley sign. Fills the start of `into` and returns it.
 */
export function sphericalHarmonics(maxDegree: number, direction: ArrayLike<number>, into?: Float64Array): Float64Array {
  const count = (requireInteger("The degree", maxDegree, 0, HIGHEST_DEGREE) + 1) ** 2;
  const values = into ?? new Float64Array(count);
  requireInteger("The length of the buffer for the harmonics", values.length, count);
  const length = Math.hypot(direction[0], direction[1], direction[2]);
  if (!(length > 0 && length < Infinity)) {
    throw new InputError(
      "bad-value",
      `A direction needs three finite coordinates, not all zero, but is (${Array.from(direction)}).`,
    );
  }
  const x = direction[0] / length;
  const y = direction[1] / length;
  const z = direction[2] / length;
  const table = factorsUpTo(maxDegree);
  values[0] = 1 / Math.sqrt(4 * Math.PI);
  for (let n = 1; n <= maxDegree; n++) {
    const row = n * (n + 1);
    const last = row - 2 * n;
    const second = last - 2 * (n - 1);
    for (let m = 0; m < n - 1; m++) {
      const rise = z * table[row + 2 * m];
      const fall = table[row + 2 * m + 1];
      values[row + m] = rise * values[last + m] - fall * values[second + m];
      values[row - m] = rise * values[last - m] - fall * values[second - m];
    }
    const cosine = values[last + n - 1];
    const sine = n === 1 ? 0 : values[last - n + 1];
    values[row - n + 1] = z * table[row + 2 * n - 2] * sine;
    values[row + n - 1] = z * table[row + 2 * n - 2] * cosine;
    values[row - n] = table[row + 2 * n] * (x * sine + y * cosine);
    values[row + n] = table[row + 2 * n] * (x * cosine - y * sine);
  }
  return values;
}
