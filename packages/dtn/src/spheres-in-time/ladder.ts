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

export const LADDERS: Readonly<Record<SphereForm, (degree: number) => Ladder>> = {
  balanced: balancedLadder,
  printed: printedLadder,
};
