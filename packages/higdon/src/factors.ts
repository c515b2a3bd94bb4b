// Every condition here is a product of first-order factors, ∏ (∂ₙ + slowness · ∂ₜ + decay) u = 0.
import { type Complex, complex, type Scalar } from "@anechoic/math";

/** The operator slowness · ∂ₜ + decay, which stands for −∂ₙ. */
export interface Factor {
  readonly slowness: number;
  readonly decay: number;
}

/** The uniform medium at a straight side. */
export interface SideMedium {
  readonly speed: number;
  readonly dispersion: number;
  /** The component of the flow along the outward normal. */
  readonly outflow: number;
  /** Its component along the side. */
  readonly crossflow: number;
}

/** c² − Uₙ², which multiplies the normal derivative in the weak form. */
export const normalStiffness = ({ speed, outflow }: SideMedium): number => speed ** 2 - outflow ** 2;

/** Uₙ/(c² − Uₙ²): the slowness by which a flow shifts outgoing and incoming waves alike. */
export const drift = (medium: SideMedium): number => medium.outflow / normalStiffness(medium);

/** Higdon's factors, which pass waves with the given phase speeds along the normal. */
export function higdonFactors(speeds: readonly number[]): Factor[] {
  return speeds.map((speed) => ({ slowness: 1 / speed, decay: 0 }));
}

/** The 2P + 1 factors of a complete radiation condition. Without `dampings`, σₖ = (1 − aₖ²)/(aₖ T). */
export function completeFactors(
  medium: SideMedium,
  cosines: readonly number[],
  dampings: readonly number[] | { readonly endTime: number },
): Factor[] {
  const rates = "endTime" in dampings ? cosines.map((a) => (1 - a * a) / (a * dampings.endTime)) : dampings;
  const slowness = medium.speed / normalStiffness(medium);
  return [...cosines, 1].map((cosine, k) => ({
    slowness: cosine * slowness - drift(medium),
    decay: (rates[k] ?? 0) * slowness,
  }));
}

/** ∂ₙu/u of the outgoing and the incoming mode exp(st + ikτ), for Re s > 0. */
export function normalRates(medium: SideMedium, s: Scalar, wavenumber: number): [Complex, Complex] {
  const { speed, dispersion, crossflow } = medium;
  const stiffness = normalStiffness(medium);
  const carried = complex(s).add(complex(0, crossflow * wavenumber));
  const rest = (dispersion ** 2 + (speed * wavenumber) ** 2) / stiffness;
  const scaled = carried.mul(speed / stiffness);
  // Two roots, so that the cut stays on the imaginary axis, and s = −iω is the limit from the right.
  const [above, below] = [1, -1].map((sign) => scaled.add(complex(0, sign * Math.sqrt(rest))).sqrt());
  const root = above.mul(below);
  const shift = carried.mul(drift(medium));
  return [shift.sub(root), shift.add(root)];
}

/** The reflection coefficient of a product of factors for the mode exp(st + ikτ). No factor at all is a hard wall. */
export function reflection(factors: readonly Factor[], medium: SideMedium, s: Scalar, wavenumber: number): Complex {
  const [outgoing, incoming] = normalRates(medium, s, wavenumber);
  if (factors.length === 0) return outgoing.div(incoming).neg();
  return factors.reduce((product, { slowness, decay }) => {
    const rate = complex(s).mul(slowness).add(decay);
    return product.mul(outgoing.add(rate).div(incoming.add(rate)));
  }, complex(-1));
}

/** −∂ₙu/u that a product of factors gives that mode. */
export function impedance(factors: readonly Factor[], medium: SideMedium, s: Scalar, wavenumber: number): Complex {
  const [outgoing, incoming] = normalRates(medium, s, wavenumber);
  const reflected = reflection(factors, medium, s, wavenumber);
  return outgoing.add(incoming.mul(reflected)).div(reflected.add(1)).neg();
}
