// The field and operator expansions of Nicholls and Nigam (2004). Both rely on cancellation between large terms.
import { type Complex, type ComplexArray, complex, complexArray, hankelLogDerivatives } from "@anechoic/math";
import { type Band, blend, type Expansion } from "./band.ts";
import type { PerturbedCircle } from "./shape.ts";

/** k Hₚ′(kr)/Hₚ(kr). */
export function radialSlope(p: number, k: Complex, r: number): Complex {
  const { re, im } = hankelLogDerivatives(Math.abs(p), k.mul(r));
  return k.mul(complex(re[Math.abs(p)], im[Math.abs(p)]));
}

/** The Taylor coefficients cⱼ(p) of Hₚ(kr)/Hₚ(ka) at r = a, by Bessel's equation. */
function taylorCoefficients(p: number, k: Complex, a: number, highest: number): Complex[] {
  const c = [complex(1), radialSlope(p, k, a)];
  const square = k.mul(k);
  for (let j = 0; j + 2 <= highest; j++) {
    const lower = c[j]
      .mul(a * a)
      .add(c[j - 1]?.mul(2 * a) ?? 0)
      .add(c[j - 2] ?? 0);
    const rest = c[j + 1]
      .mul(a * (j + 1) * (2 * j + 1))
      .add(c[j].mul(j * j - p * p))
      .add(square.mul(lower));
    c.push(rest.div(-a * a * (j + 1) * (j + 2)));
  }
  return c;
}

/** Cⱼ, which multiplies mode p by cⱼ(p), and is zero for a negative j. */
function taylorFilters(
  k: Complex,
  a: number,
  order: number,
): (band: Band) => (j: number, u: ComplexArray) => ComplexArray {
  const known: Complex[][] = [];
  const coefficient = (j: number, p: number): Complex => {
    known[p] ??= taylorCoefficients(p, k, a, order + 1);
    return known[p][j] ?? complex(0);
  };
  return (band) => (j, u) => band.filter((p) => coefficient(j, Math.abs(p)), u);
}

/** (13) to (16): the field is a series of outgoing waves bₙ about the circle. */
export function fieldExpansion({ mean: a }: PerturbedCircle, k: Complex, order: number): Expansion {
  const filters = taylorFilters(k, a, order);
  return (band, trace) => {
    const C = filters(band);
    const zero = complexArray(trace.re.length);
    const waves: ComplexArray[] = [];
    /** Σ gʲ part(j, bₙ₋ⱼ) over the waves that are known, by Horner's rule. */
    const sum = (n: number, part: (j: number, wave: ComplexArray) => ComplexArray): ComplexArray =>
      waves.reduce((total, wave, l) => blend([1, band.timesHeight(total)], [1, part(n - l, wave)]), zero);
    const terms: ComplexArray[] = [];
    let [radial, olderRadial, angular] = [zero, zero, zero];
    for (let n = 0; n <= order; n++) {
      waves.push(n === 0 ? trace : blend([-1, band.timesHeight(sum(n, C))]));
      const newRadial = sum(n, (j, wave) => blend([j + 1, C(j + 1, wave)]));
      const earlier = blend([-2, radial], [-1 / a, band.timesHeight(olderRadial)], [-1 / a, terms[n - 1] ?? zero]);
      terms.push(blend([-a, newRadial], [1, band.timesHeight(earlier)], [1 / a, band.timesSlope(angular)]));
      [olderRadial, radial, angular] = [radial, newRadial, sum(n, (j, wave) => band.derivative(C(j, wave)))];
    }
    return terms;
  };
}

/** (18), with the sign of its fourth term corrected. It needs Gₗ on each gʲξ, so those are tabulated. */
export function operatorExpansion({ mean: a }: PerturbedCircle, k: Complex, order: number): Expansion {
  const filters = taylorFilters(k, a, order);
  return (band, trace) => {
    const C = filters(band);
    const powers = [trace];
    for (let j = 0; j < order; j++) powers.push(band.timesHeight(powers[j]));
    const terms: ComplexArray[] = [];
    // After step n, entry [l][j] is gⁿ⁻ˡ Gₗ[gʲξ].
    let table: ComplexArray[][] = [];
    for (let n = 0; n <= order; n++) {
      const raised = table.map((row) => row.slice(0, -1).map((entry) => band.timesHeight(entry)));
      const row = powers
        .slice(n)
        .map((power, j) =>
          blend(
            [-a * (n + 1), C(n + 1, power)],
            [-2 * n, C(n, power)],
            [(1 - n) / a, C(n - 1, power)],
            [-1 / a, C(n - 1, band.derivative(band.timesSlope(powers[Math.max(0, n + j - 1)])))],
            ...raised.map((entries, l) => [-1, C(n - l, entries[j])] as const),
            ...table.map((entries, l) => [-1 / a, C(n - 1 - l, entries[j + 1])] as const),
          ),
        );
      table = [...raised, row];
      terms.push(row[0]);
    }
    return terms;
  };
}
