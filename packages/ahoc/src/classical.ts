import { InputError, requireChoice, requireInteger } from "@anechoic/core";
import type { HarmonicAssembly, Term } from "@anechoic/fem";
import { type Complex, complex } from "@anechoic/math";
import { type Polynomial, product, sum } from "./algebra/polynomial.ts";
import { fractionSymbol } from "./continued-fraction.ts";
import { addFitted } from "./from-symbol.ts";
import { addLadder, LONGEST_LADDER } from "./guide-ladder.ts";
import { addRecursion } from "./hagstrom-hariharan.ts";
import { outgoingWavenumber } from "./harmonic-block.ts";
import { Surface } from "./surface.ts";
import { addPolynomial } from "./tangential.ts";

/** Picks one condition of a sequence. */
export interface OrderOptions {
  readonly order?: number;
}

/** ζ = −ikR. */
function zetaOf(assembly: HarmonicAssembly, surface: Surface, name: string): Complex {
  return outgoingWavenumber(assembly, name).mul(complex(0, -surface.scale));
}

function addFraction(assembly: HarmonicAssembly, surface: Surface, name: string, levels: number): void {
  const zeta = zetaOf(assembly, surface, name);
  addFitted(assembly, surface, {
    tangential: "second",
    symbol: (X) => fractionSymbol(surface, levels, X.neg(), zeta),
    passive: levels === 0,
  });
}

/**
 * The symbol for large kR, R · symbol = ζ + c₀ + c₁/ζ + …, to so many terms after the first, as a polynomial in
 * X = ∂²/∂θ². The cₘ follow from its Riccati equation: 2cₘ₊₁ = (d − 2 − m) cₘ − Σ cᵢ cₘ₋ᵢ, less X for m = 0.
 */
function asymptoticSymbol({ radius, dimension }: Surface, zeta: Complex, terms: number): Polynomial {
  const series: Polynomial[] = [[complex((dimension - 1) / 2)]];
  for (let m = 0; m + 1 < terms; m++) {
    const squared = series
      .map((first, i) => product(first, series[m - i]))
      .reduce(sum, m === 0 ? [complex(0), complex(1)] : []);
    series.push(sum(product(series[m], [(dimension - 2 - m) / 2]), product(squared, [-0.5])));
  }
  const inverse = complex(1).div(zeta);
  const tail = series.slice(0, terms).reduceRight((rest, term) => sum(term, product(rest, [inverse])), []);
  return product(sum([zeta], tail), [1 / radius]);
}

/**
 * The condition Bₘ of Bayliss and Turkel on a circle or sphere, which annihilates the first m terms of the far-field
 * expansion. The order m is 2 by default, and may be as high as wished. In frequency its block is symmetric; in time it
 * is {@link hagstromHariharan} with m − 1 fields.
 */
export function baylissTurkel(boundary: string, { order = 2 }: OrderOptions = {}): Term {
  const name = `baylissTurkel("${boundary}")`;
  const levels = requireInteger("The order", order, 1, LONGEST_LADDER) - 1;
  return {
    name,
    harmonic: (assembly) =>
      addFraction(assembly, new Surface(assembly.openBoundary(boundary), name).requireRound(), name, levels),
    transient: (assembly) =>
      addRecursion(assembly, new Surface(assembly.openBoundary(boundary), name).requireRound(), levels),
  };
}

/**
 * The conditions of Engquist and Majda, of order 2 by default. A flat boundary takes any order, in frequency and in time.
 * A round one takes E1 and, in frequency, E2 of Keller and Givoli (1989), (65) and (66).
 */
export function engquistMajda(boundary: string, { order = 2 }: OrderOptions = {}): Term {
  const name = `engquistMajda("${boundary}")`;
  const levels = requireInteger("The order", order, 1, LONGEST_LADDER) - 1;
  const requireAtMost = (highest: number): void => {
    if (order <= highest) return;
    const message = `On a round boundary ${name} stops at order ${highest} here. baylissTurkel() takes any order.`;
    throw new InputError("bad-value", message);
  };
  return {
    name,
    harmonic(assembly) {
      const surface = new Surface(assembly.openBoundary(boundary), name);
      if (!surface.isRound) return addFraction(assembly, surface, name, levels);
      requireAtMost(2);
      const [first, third] = [1, 3].map((terms) => asymptoticSymbol(surface, zetaOf(assembly, surface, name), terms));
      addPolynomial(assembly, surface, [first[0], third[1]].slice(0, order));
    },
    transient(assembly) {
      const surface = new Surface(assembly.openBoundary(boundary), name);
      if (!surface.isRound) return addLadder(assembly, surface, levels);
      requireAtMost(1);
      addRecursion(assembly, surface, 0);
    },
  };
}

/** Settings of {@link feng}. */
export interface FengOptions extends OrderOptions {
  /** `"printed"` is order 3 with the wrong sign that Keller and Givoli (1989) have in (67), and used in their Table II. */
  readonly form?: "corrected" | "printed";
}

/**
 * Feng's conditions on a circle or sphere: the exact symbol's expansion for large kR, with as many terms after
 * Sommerfeld's as the order says, 3 by default. The series diverges, so orders beyond about kR gain nothing.
 */
export function feng(boundary: string, { order = 3, form = "corrected" }: FengOptions = {}): Term {
  const name = `feng("${boundary}")`;
  const isPrinted = requireChoice("The form", form, ["corrected", "printed"]) === "printed";
  requireInteger(`The order of the ${form} form`, order, isPrinted ? 3 : 0, isPrinted ? 3 : 40);
  return {
    name,
    harmonic(assembly) {
      const surface = new Surface(assembly.openBoundary(boundary), name).requireRound();
      const [second, whole] = [2, order].map((terms) =>
        asymptoticSymbol(surface, zetaOf(assembly, surface, name), terms),
      );
      addPolynomial(assembly, surface, isPrinted ? [second[0].mul(2).sub(whole[0]), whole[1]] : whole);
    },
  };
}
