import { requireInteger } from "@anechoic/core";
import type { Term } from "@anechoic/fem";
import { solveDenseComplex } from "@anechoic/linalg";
import { type Complex, type ComplexArray, complex, hankelLogDerivatives } from "@anechoic/math";
import { ZERO } from "./algebra/polynomial.ts";
import { addFitted } from "./from-symbol.ts";
import { outgoingWavenumber } from "./harmonic-block.ts";
import { Surface } from "./surface.ts";

// With w = −ikr and ϑ = r ∂/∂r, an outgoing wave is exp(−w) g. Operators are written in ϑ, and act on g. A jet is the
// list of ϑᵐg at the boundary.

/** Above this order, rounding leaves too few digits in the operator's coefficients. */
const HIGHEST_ORDER = 4;

/**
 * yⱼ = ((½)ⱼ)² U(j + ½, 1, 2w), over y₀, which is the g of H₀. They obey yⱼ₊₁ = 2(j + w) yⱼ − (j − ½)² yⱼ₋₁, whose
 * minimal solution they are, and ϑyⱼ = yⱼ₊₁ − (j + ½) yⱼ (DLMF 13.3).
 */
function confluentLadder(w: Complex, count: number): Complex[] {
  const ratios: Complex[] = [];
  if (w.abs() < 0.25) {
    const kR = w.mul(complex(0, 1));
    const { re, im } = hankelLogDerivatives(0, kR);
    ratios[1] = kR.mul(complex(re[0], im[0])).add(w).add(0.5);
    for (let j = 1; j < count; j++)
      ratios[j + 1] = w
        .add(j)
        .mul(2)
        .sub(complex((j - 0.5) ** 2).div(ratios[j]));
  } else {
    for (let j = 4 * count + Math.ceil(700 / w.abs()); j > 0; j--) {
      ratios[j] = complex((j - 0.5) ** 2).div(
        w
          .add(j)
          .mul(2)
          .sub(ratios[j + 1] ?? 0),
      );
    }
  }
  const ladder = [complex(1)];
  for (let j = 1; j < count; j++) ladder.push(ladder[j - 1].mul(ratios[j]));
  return ladder;
}

/** ϑ + shift, on a combination of the yⱼ. */
function derivative(combination: readonly number[], shift: number): number[] {
  return [...combination, 0].map((weight, j) => (shift - j - 0.5) * weight + (combination[j - 1] ?? 0));
}

/**
 * The jets of a basis of the H₀/rʲ and H₁/rʲ with j ≤ n. Far out, H₁ is nearly a multiple of H₀, so there the ϑyⱼ/rⁿ⁺¹
 * take its place: they span the same space, and each falls off at a rate of its own.
 */
function annihilatedJets(w: Complex, n: number): Complex[][] {
  const ladder = confluentLadder(w, 3 * n + 5);
  const jetOf = (start: readonly number[], power: number): Complex[] => {
    const combinations = [start];
    while (combinations.length < 2 * n + 3) combinations.push(derivative(combinations[combinations.length - 1], power));
    return combinations.map((weights) => weights.reduce((sum, weight, j) => sum.add(ladder[j].mul(weight)), ZERO));
  };
  const slopeOf = (j: number): number[] => derivative([...new Array<number>(j).fill(0), 1], 0);
  return Array.from({ length: n + 1 }, (_, j) => [
    jetOf([1], -j),
    w.abs() < 1 ? jetOf(slopeOf(0), -j - 1) : jetOf(slopeOf(j), -n - 1),
  ]).flat();
}

const packed = (values: readonly Complex[]): ComplexArray => ({
  re: Float64Array.from(values, ({ re }) => re),
  im: Float64Array.from(values, ({ im }) => im),
});

/** The coefficients of Lₙ in ϑ, the last of which is 1. */
function operatorOf(w: Complex, n: number): Complex[] {
  const jets = annihilatedJets(w, n);
  const size = jets.length;
  const rows = packed(jets.flatMap((jet) => jet.slice(0, size)));
  const { re, im } = solveDenseComplex(size, rows, packed(jets.map((jet) => jet[size].neg())));
  return [...Array.from(re, (real, m) => complex(real, im[m])), complex(1)];
}

/** The operator on the mode n² = x with a given g and ϑg. Its equation ϑ²g = 2wϑg + (w + x) g gives the rest of its jet. */
function applied(operator: readonly Complex[], w: Complex, x: Complex, start: readonly number[]): Complex {
  const jet = start.map((value) => complex(value));
  for (let m = 0; jet.length < operator.length; m++) {
    let sum = ZERO;
    for (let i = 0, binomial = 1; i <= m; binomial *= (m - i) / ++i) {
      sum = sum.add(jet[i + 1].mul(2).add(jet[i]).mul(binomial));
    }
    jet.push(sum.mul(w).add(jet[m].mul(x)));
  }
  return operator.reduce((sum, coefficient, m) => sum.add(coefficient.mul(jet[m])), ZERO);
}

/**
 * The condition Lₙ of Grote and Keller (1995), (5.3), on a circle. It annihilates the terms H₀/rʲ and H₁/rʲ of Karp's
 * expansion up to j = n, and so is exact for the angular orders up to n + 1 at any frequency, however low. The order n
 * is 0 by default, and at most 4.
 */
export function groteKeller(boundary: string, { order = 0 }: { readonly order?: number } = {}): Term {
  const name = `groteKeller("${boundary}")`;
  requireInteger("The order", order, 0, HIGHEST_ORDER);
  return {
    name,
    harmonic(assembly) {
      const surface = new Surface(assembly.openBoundary(boundary), name).requireRound();
      if (surface.dimension !== 2) surface.refuse("is a sphere, on which baylissTurkel() does as well");
      const w = outgoingWavenumber(assembly, name).mul(complex(0, -surface.radius));
      const operator = operatorOf(w, order);
      const symbol = (X: Complex): Complex => {
        const [onValue, onSlope] = [
          [1, 0],
          [0, 1],
        ].map((start) => applied(operator, w, X.neg(), start));
        return onValue.div(onSlope).add(w).div(surface.radius);
      };
      addFitted(assembly, surface, { tangential: "second", symbol });
    },
  };
}
