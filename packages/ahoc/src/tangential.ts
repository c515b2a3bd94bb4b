import { InputError, requireChoice } from "@anechoic/core";
import type { HarmonicAssembly, Term } from "@anechoic/fem";
import { complex, type Scalar } from "@anechoic/math";
import { evaluate, type Polynomial, trimmed } from "./algebra/polynomial.ts";
import { type Block, balancingFactors, companionBlock, polynomialBlock, scaledBlock } from "./blocks.ts";
import { addBlock } from "./harmonic-block.ts";
import { Surface, type Tangential } from "./surface.ts";

/** Settings of {@link tangentialCondition}. */
export interface TangentialOptions {
  /** With `"first"`, coefficient j multiplies ∂ʲu/∂θʲ, as in (13), and the system is unsymmetric. */
  readonly derivative?: Tangential;
  /**
   * `"balanced"`, the default, scales the fields of the symmetric matrices (11) and (12). `"printed"` does not, so
   * that its fields are the derivatives of u themselves. `"unsymmetric"` is (7).
   */
  readonly form?: "balanced" | "printed" | "unsymmetric";
}

/** How each form is made, and the highest degree at which rounding leaves it about seven digits. */
const forms = {
  balanced: {
    soundTo: 9,
    build(coefficients: Polynomial, tangential: Tangential): Block {
      const block = polynomialBlock(coefficients);
      const typical = (coefficients.length - 1) ** (tangential === "second" ? 2 : 1);
      return scaledBlock(block, balancingFactors(block, typical));
    },
  },
  printed: { soundTo: 5, build: polynomialBlock },
  unsymmetric: { soundTo: 5, build: companionBlock },
};

/** Adds −∂u/∂n = Σ αⱼ Xʲ u. */
export function addPolynomial(
  assembly: HarmonicAssembly,
  surface: Surface,
  polynomial: Polynomial,
  { derivative = "second", form = "balanced" }: TangentialOptions = {},
): void {
  const coefficients = trimmed(polynomial);
  const { soundTo, build } = forms[form];
  if (coefficients.length - 1 > soundTo) {
    const message =
      `The condition on "${surface.trace.name}" is a polynomial of degree ${coefficients.length - 1}. In the ${form} ` +
      `form rounding ruins those above ${soundTo}. The rational form of ahoc() works at any order.`;
    assembly.warnings.push({ code: "ill-conditioned-boundary", message });
  }
  // X is negative on every mode, so each power must absorb on its own.
  const passive = derivative === "second" && coefficients.every(({ im }, power) => im * (-1) ** power <= 0);
  addBlock(assembly, surface, {
    block: build(coefficients, derivative),
    tangential: derivative,
    symbol: (X) => evaluate(coefficients, X),
    passive,
  });
}

/**
 * −∂u/∂n = Σ αⱼ ∂²ʲu/∂θ²ʲ for any coefficients, on C⁰ elements, as the symmetric block of Givoli (2001), (10). On a
 * flat boundary θ is the length along it. `solution.auxiliary("outer 1")` is the first auxiliary field of "outer".
 */
export function tangentialCondition(
  boundary: string,
  coefficients: readonly Scalar[],
  options: TangentialOptions = {},
): Term {
  const name = `tangentialCondition("${boundary}")`;
  const polynomial = coefficients.map((coefficient) => complex(coefficient ?? Number.NaN));
  if (polynomial.length === 0 || !polynomial.every((coefficient) => coefficient.abs() < Infinity)) {
    throw new InputError("bad-value", `${name} needs one or more coefficients, all finite.`);
  }
  requireChoice("The derivative", options.derivative ?? "second", ["second", "first"]);
  requireChoice("The form", options.form ?? "balanced", Object.keys(forms));
  return {
    name,
    harmonic: (assembly) =>
      addPolynomial(assembly, new Surface(assembly.openBoundary(boundary), name), polynomial, options),
  };
}
