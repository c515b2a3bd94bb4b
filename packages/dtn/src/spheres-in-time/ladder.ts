// The equations that one harmonic of degree n drives, with ζ = ∂/∂t in units of c/R. Its outgoing wave is
// x F(x, t − (r − R)/c) at x = R/r, where F is a polynomial of degree n in x, and −R ∂u/∂r = (ζ + 1) u + F′(1).
import type { ValuesAndDerivatives } from "@anechoic/math";

/** The unknowns of Grote and Kirsch (2007), or others for the same condition in which nothing large cancels. */
export type SphereForm = "balanced" | "printed";

/** ζv + Av = drive · u e₁ for the rungs v₁ to vₙ. Rung 0 stands for the amplitude u itself. */
export interface Ladder {
  /** A, with rows and columns counted from 1. */
  readonly entries: readonly (readonly [row: number, column: number, value: number])[];
  readonly drive: number;
  /** The weights of rungs 0 to n in F(x) and in F′(x). */
  weights(x: number): ValuesAndDerivatives;
}

const rungsUpTo = (degree: number): number[] => Array.from({ length: degree }, (_, index) => index + 1);

const coupling = (n: number, k: number): number => Math.sqrt((n + k) * (n - k + 1));

/** Rung k is the k-th derivative of F at 1, so scaled that A is skew but for a positive diagonal. */
function balancedLadder(n: number): Ladder {
  return {
    entries: rungsUpTo(n).flatMap((k): Ladder["entries"] => {
      const half = coupling(n, k) / 2;
      return k === 1
        ? [[1, 1, 1]]
        : [
            [k, k, k],
            [k, k - 1, -half],
            [k - 1, k, half],
          ];
    }),
    drive: coupling(n, 1) / 2,
    weights(x) {
      const [values, derivatives] = [new Float64Array(n + 1).fill(1), new Float64Array(n + 1)];
      for (let k = 1; k <= n; k++) {
        derivatives[k] = values[k - 1] * coupling(n, k);
        values[k] = (derivatives[k] * (x - 1)) / k;
      }
      return { values, derivatives };
    },
  };
}

/** Rung k is the coefficient of xᵏ in F, which is ψᵏ/R of (38) and (40) to (43). */
function printedLadder(n: number): Ladder {
  const drive = (n * (n + 1)) / 2;
  return {
    entries: rungsUpTo(n).flatMap((k): Ladder["entries"] =>
      k === 1
        ? [[1, 1, drive]]
        : [
            [1, k, drive],
            [k, k - 1, -(coupling(n, k) ** 2) / (2 * k)],
          ],
    ),
    drive,
    weights: (x) => ({
      values: Float64Array.of(1, ...rungsUpTo(n).map((k) => x ** k - 1)),
      derivatives: Float64Array.of(0, ...rungsUpTo(n).map((k) => k * x ** (k - 1))),
    }),
  };
}

/** The weights of the printed rungs without the powers of x above the highest: (90). */
export function cutWeights({ values, derivatives }: ValuesAndDerivatives, highest: number): ValuesAndDerivatives {
  return { values: values.slice().fill(-1, highest + 1), derivatives: derivatives.slice().fill(0, highest + 1) };
}

/**
 * The greatest sum of the terms that are then dropped, over the amplitude on the sphere, at any frequency. At ωR/c = z
 * the k-th is cₖ (x/z)ᵏ / |z hₙ(z)|, with cₖ the coefficients of the Bessel polynomial. Near z = n it can be huge.
 */
export function droppedShare(n: number, highest: number, x: number): number {
  const shares = rungsUpTo(4 * n).map((quarters) => {
    const z = quarters / 4;
    let [term, squareTerm, dropped, square] = [1, 1, 0, 1];
    for (let k = 1; k <= n; k++) {
      const ratio = coupling(n, k) ** 2 / (2 * k * z);
      term *= ratio * x;
      squareTerm *= (ratio * (2 * k - 1)) / z;
      square += squareTerm;
      if (k > highest) dropped += term;
    }
    return dropped / Math.sqrt(square) || 0;
  });
  return Math.max(0, ...shares);
}

export const LADDERS: Readonly<Record<SphereForm, (degree: number) => Ladder>> = {
  balanced: balancedLadder,
  printed: printedLadder,
};
