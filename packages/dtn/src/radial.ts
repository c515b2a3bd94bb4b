import { InputError, NumericalError, type Warning } from "@anechoic/core";
import {
  besselJs,
  besselLogDerivatives,
  besselQuotients,
  type Complex,
  type ComplexArray,
  complex,
  complexArray,
  hankelLogDerivatives,
  hankelQuotients,
  hankelReciprocals,
  polar,
  sphericalBesselJs,
  sphericalBesselLogDerivatives,
  sphericalBesselQuotients,
  sphericalHankelLogDerivatives,
  sphericalHankelQuotients,
  sphericalHankelReciprocals,
} from "@anechoic/math";

/** How each angular order n, up to the highest kept, continues from the boundary into the region that was removed. */
export interface RadialFunctions {
  /** Rₙ(r) / Rₙ(radius). */
  quotients(r: number): ComplexArray;
  /** Rₙ′(r) / Rₙ(r). */
  logDerivatives(r: number): ComplexArray;
  /** The far field of each order whose value on the boundary is 1, if it radiates. */
  readonly farFields?: ComplexArray;
  readonly warnings?: readonly Warning[];
}

const real = (re: Float64Array): ComplexArray => ({ re, im: new Float64Array(re.length) });

function scale({ re, im }: ComplexArray, factorOf: (n: number) => Complex): ComplexArray {
  const scaled = complexArray(re.length);
  for (let n = 0; n < re.length; n++) {
    const factor = factorOf(n);
    scaled.re[n] = re[n] * factor.re - im[n] * factor.im;
    scaled.im[n] = re[n] * factor.im + im[n] * factor.re;
  }
  return scaled;
}

/** Remembers a function's last values: points often come in rings, whose radii differ only by a rounding or two. */
function forRecentRadii(compute: (r: number) => ComplexArray): (r: number) => ComplexArray {
  const known = new Map<number, ComplexArray>();
  return (r) => {
    const values = known.get(r) ?? compute(r);
    if (known.size > 16) known.clear();
    known.set(r, values);
    return values;
  };
}

/** The products of two sequences, term by term. */
export function multiplyEach(a: ComplexArray, b: ComplexArray): ComplexArray {
  return {
    re: a.re.map((re, n) => re * b.re[n] - a.im[n] * b.im[n]),
    im: a.im.map((im, n) => a.re[n] * b.im[n] + im * b.re[n]),
  };
}

/** Hₙ(kr) in the plane and hₙ(kr) in space: Keller and Givoli (1989), (30), (32), (33) and (37). */
export function outgoing(k: Complex, radius: number, highest: number, dimension = 2): RadialFunctions {
  const [quotients, logDerivatives, reciprocals] =
    dimension === 2
      ? [hankelQuotients, hankelLogDerivatives, hankelReciprocals]
      : [sphericalHankelQuotients, sphericalHankelLogDerivatives, sphericalHankelReciprocals];
  const leading =
    dimension === 2
      ? complex(2 / Math.PI)
          .div(k)
          .sqrt()
      : complex(1).div(k);
  return {
    quotients: forRecentRadii((r) => quotients(highest, k.mul(r), k.mul(radius))),
    logDerivatives: (r) => scale(logDerivatives(highest, k.mul(r)), () => k),
    farFields: scale(reciprocals(highest, k.mul(radius)), (n) =>
      leading.mul(polar(1, -Math.PI * ((n % 4) / 2 + (dimension - 1) / 4))),
    ),
  };
}

/** rⁿ inside; outside r⁻ⁿ in the plane and r⁻ⁿ⁻¹ in space: (41). */
export function harmonic(radius: number, highest: number, isOuter: boolean, dimension = 2): RadialFunctions {
  const powers = new Float64Array(highest + 1).map((_, n) => (isOuter ? 2 - dimension - n : n));
  return {
    quotients: (r) => real(powers.map((power) => (r / radius) ** power)),
    logDerivatives: (r) => real(powers.map((power) => power / r)),
  };
}

/** |Jₙ′/Jₙ| on the circle past which the interior map magnifies errors notably, and past which it is singular. */
const NEAR_POLE = 1e3;
const POLE = 1e9;

/** Jₙ(kr) or jₙ(kr): (38) and (39). The map has a pole wherever the disc or ball resonates with a soft rim. */
export function regular(
  wavenumber: Complex,
  radius: number,
  highest: number,
  boundary: string,
  dimension = 2,
): RadialFunctions {
  const [body, letter, values, quotients, logDerivatives] =
    dimension === 2
      ? ["disc", "J", besselJs, besselQuotients, besselLogDerivatives]
      : ["ball", "j", sphericalBesselJs, sphericalBesselQuotients, sphericalBesselLogDerivatives];
  if (wavenumber.im !== 0) {
    throw new InputError(
      "bad-wavenumber",
      `The interior map on "${boundary}" needs a real wavenumber. Mesh the ${body} instead.`,
    );
  }
  const k = wavenumber.re;
  const warnings: Warning[] = [];
  logDerivatives(highest, k * radius).forEach((value, n) => {
    if (n >= k * radius || Math.abs(value) < NEAR_POLE) return;
    const size = Math.abs(values(n, k * radius)[n]).toPrecision(2);
    const message = `The ${body} inside "${boundary}" resonates: |${letter}${n}(kR)| is ${size}. Change its radius a little.`;
    if (!(Math.abs(value) < POLE)) throw new NumericalError("interior-resonance", message);
    warnings.push({ code: "interior-resonance", message });
  });
  return {
    quotients: (r) => real(quotients(highest, k * r, k * radius)),
    logDerivatives: (r) => real(logDerivatives(highest, k * r).map((value) => k * value)),
    warnings,
  };
}
