// A three-point scheme carries, at each frequency, a smooth wave κ⁺ʲ and a sawtooth κ⁻ʲ that travels the other way
// (equation 3.10). Read backwards, that relation is rational: iφ = a (1 − κ²)/(α + κ + ακ²). The closures of Table I
// are its Taylor polynomials: the outgoing one in 1/κ about the smooth wave, the incoming one in κ about the sawtooth.
import { requireInteger } from "@anechoic/core";
import { type Complex, complex } from "@anechoic/math";

/** α f′ⱼ₊₁ + f′ⱼ + α f′ⱼ₋₁ = a (fⱼ₊₁ − fⱼ₋₁)/h. */
export interface ThreePointScheme {
  readonly a: number;
  readonly alpha: number;
}

/** Which way a wave crosses an end. */
export type ClosureDirection = "outgoing" | "incoming";

/** Padé's scheme of order 4. */
export const PADE: ThreePointScheme = { a: 3 / 4, alpha: 1 / 4 };

const HIGHEST_ORDER = 16;

/**
 * The weights, from the end node inward, of h times the derivative along the outward normal, negated: bₖ/a₁ of Table I
 * for an outgoing wave, and −dₖ/c₁ for an incoming one. They let the one wave pass to the given order, and so make
 * neither a sawtooth from a smooth wave nor a smooth wave from a sawtooth.
 */
export function closureWeights(
  direction: ClosureDirection,
  order: number,
  { a, alpha }: ThreePointScheme = PADE,
): number[] {
  requireInteger(`The order of an ${direction} closure`, order, direction === "outgoing" ? 1 : 0, HIGHEST_ORDER);
  const center = direction === "outgoing" ? 1 : -1;
  const numerator = [0, 2 * a * center, a];
  const denominator = [2 * alpha + center, 1 + 2 * alpha * center, alpha];
  const series: number[] = [];
  for (let power = 0; power <= order; power++) {
    const known = denominator[1] * (series[power - 1] ?? 0) + denominator[2] * (series[power - 2] ?? 0);
    series.push(((numerator[power] ?? 0) - known) / denominator[0]);
  }
  return series.reduceRight(
    (weights: number[], term) => weights.concat(0).map((weight, at) => (weights[at - 1] ?? term) - center * weight),
    [],
  );
}

/** κ⁺ and κ⁻ of equation 3.10, for φ = ωh/speed. */
export function shiftsOf(phase: number, { a, alpha }: ThreePointScheme): [smooth: Complex, sawtooth: Complex] {
  const root = complex(4 * a ** 2 - phase ** 2 * (1 - 4 * alpha ** 2)).sqrt();
  const below = complex(2 * a, 2 * alpha * phase);
  return [root.add(complex(0, -phase)).div(below), root.neg().add(complex(0, -phase)).div(below)];
}

/** By how much a closure at the lower end misses h ∂ₓ = −iφ on the wave κʲ. */
export function residualOf(weights: readonly number[], phase: number, shift: Complex): Complex {
  return weights.reduceRight((sum: Complex, weight) => sum.mul(shift).add(weight), complex(0)).add(complex(0, phase));
}

/** |ρ| of equations 3.17 and 3.19: the spurious wave that a closure makes of a unit wave with φ = ωh/speed. */
export function closureReflection(
  direction: ClosureDirection,
  order: number,
  phase: number,
  scheme: ThreePointScheme = PADE,
): number {
  const signed = direction === "outgoing" ? -phase : phase;
  const weights = closureWeights(direction, order, scheme);
  const [smooth, sawtooth] = shiftsOf(signed, scheme).map((shift) => residualOf(weights, signed, shift).abs());
  return direction === "outgoing" ? smooth / sawtooth : sawtooth / smooth;
}
