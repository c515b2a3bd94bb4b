import { InputError, requireInteger } from "@anechoic/core";
import { Complex, type ComplexArray, complex, complexArray, type Scalar } from "./complex.ts";
import { type HankelStart, hankelStart, sphericalHankelStart } from "./hankel-start.ts";

/** Cylindrical or spherical functions. Both obey fₙ₊₁ + fₙ₋₁ = (2n + shift) fₙ/z and fₙ′ = n fₙ/z − fₙ₊₁. */
export interface Family {
  readonly shift: 0 | 1;
  start(z: Complex): HankelStart;
  /** Jₙ₊₁ Hₙ − Jₙ Hₙ₊₁, which is the same for every n. */
  wronskian(z: Complex): Complex;
}

/** Jₙ and Hₙ. */
export const CYLINDRICAL: Family = { shift: 0, start: hankelStart, wronskian: (z) => complex(0, 2 / Math.PI).div(z) };

/** jₙ and hₙ. */
export const SPHERICAL: Family = {
  shift: 1,
  start: sphericalHankelStart,
  wronskian: (z) => complex(0, 1).div(z).div(z),
};

/** The least modulus of an argument. Its inverse square must leave room in the range of doubles. */
export const SMALLEST_ARGUMENT = 1e-100;

/** A sequence f₀, f₁, … held as ratios, which stay in the range of doubles when the terms do not. */
export interface Ladder {
  /** f₀ = first · exp(logScale). */
  readonly first: Complex;
  readonly logScale: number;
  /** fₙ₊₁/fₙ, one for each order. */
  readonly ratios: ComplexArray;
}

const SLAB_BYTES = 1 << 16;
let slab: ArrayBuffer | undefined;
let slabUsed = 0;

/** Zeros cut from a shared buffer, never reused. A buffer of its own would cost more than a short recurrence does. */
function ratioArray(length: number): ComplexArray {
  if (16 * length > SLAB_BYTES / 4) return complexArray(length);
  if (!slab || slabUsed + 16 * length > SLAB_BYTES) [slab, slabUsed] = [new ArrayBuffer(SLAB_BYTES), 0];
  const start = slabUsed;
  slabUsed += 16 * length;
  return { re: new Float64Array(slab, start, length), im: new Float64Array(slab, start + 8 * length, length) };
}

/** The Hankel functions of the first kind, by recurrence upwards, their stable direction. */
export function outgoingLadder(family: Family, maxOrder: number, x: Scalar): Ladder {
  const z = checkArgument(x);
  const { scaled, ratio } = family.start(z);
  const inverse = complex(1).div(z);
  const { re, im } = ratioArray(requireInteger("The order", maxOrder, 0) + 1);
  re[0] = ratio.re;
  im[0] = ratio.im;
  for (let n = 1; n <= maxOrder; n++) {
    const scale = 1 / (re[n - 1] * re[n - 1] + im[n - 1] * im[n - 1]);
    re[n] = (2 * n + family.shift) * inverse.re - re[n - 1] * scale;
    im[n] = (2 * n + family.shift) * inverse.im + im[n - 1] * scale;
  }
  return { first: scaled, logScale: -z.im, ratios: { re, im } };
}

/** The Bessel functions of the first kind, by recurrence downwards, scaled through the Wronskian. */
export function regularLadder(family: Family, maxOrder: number, x: Scalar): Ladder {
  const z = checkArgument(x);
  const inverse = complex(1).div(z);
  const ratios = ratioArray(requireInteger("The order", maxOrder, 0) + 1);
  let { order, re, im } = topOfDescent(family, maxOrder, z);
  for (; order > 0; order--) {
    const belowIm = (2 * order + family.shift) * inverse.im - im;
    // On a zero of Jₙ to the last bit, a neighbouring argument stands in.
    const belowRe = (2 * order + family.shift) * inverse.re - re || (belowIm === 0 ? 1e-17 : 0);
    const scale = 1 / (belowRe * belowRe + belowIm * belowIm);
    re = belowRe * scale;
    im = -belowIm * scale;
    if (order > maxOrder + 1) continue;
    ratios.re[order - 1] = re;
    ratios.im[order - 1] = im;
  }
  const { scaled, ratio } = family.start(z);
  return { first: family.wronskian(z).div(scaled.mul(complex(re, im).sub(ratio))), logScale: z.im, ratios };
}

/** An order above `maxOrder`, and a value of Jₙ₊₁/Jₙ there that is right or will be forgotten on the way down. */
function topOfDescent(family: Family, maxOrder: number, z: Complex): { order: number; re: number; im: number } {
  if (z.im === 0 && z.re > 2 * maxOrder + 200) {
    // Well below the turning point Jₙ is the real part of Hₙ without loss, and a descent from above z is spared.
    const { re } = terms(outgoingLadder(family, maxOrder + 2, z));
    return {
      order: maxOrder + 1,
      re: re[maxOrder + 2] / (re[maxOrder + 1] || Number.EPSILON * re[maxOrder + 2]),
      im: 0,
    };
  }
  const modulus = z.abs();
  return { order: Math.ceil(Math.max(maxOrder, modulus) + 9 * Math.cbrt(modulus)) + 12, re: 0, im: 0 };
}

function checkArgument(x: Scalar): Complex {
  // Adding zero turns −0 into +0, which puts the negative axis on the upper side of the cut.
  const z = typeof x === "number" ? new Complex(x, 0) : new Complex(x.re, x.im + 0);
  const size = Math.abs(z.re) + z.im;
  if (z.im >= 0 && size >= SMALLEST_ARGUMENT && size <= 1 / SMALLEST_ARGUMENT) return z;
  throw new InputError(
    "bad-value",
    `The argument of a Bessel or Hankel function must have a modulus from 1e-100 to 1e100 and no negative imaginary part, but is ${z}.`,
  );
}

const RESCALE_BITS = 256;
const RESCALE = 2 ** RESCALE_BITS;

/** The terms themselves. Those beyond the range of doubles are zero or infinite, never NaN. */
export function terms({ first, logScale, ratios }: Ladder): ComplexArray {
  const result = complexArray(ratios.re.length);
  let bits = Math.abs(logScale) < 200 ? 0 : 2 * Math.round(logScale / Math.LN2 / 2);
  let { re, im } = logScale === 0 ? first : first.mul(Math.exp(logScale - bits * Math.LN2));
  let halfScale = bits === 0 ? 1 : 2 ** (bits / 2);
  for (let n = 0; n < result.re.length; n++) {
    const size = Math.abs(re) + Math.abs(im);
    if (size > RESCALE || size < 1 / RESCALE) {
      const shift = Math.max(-1000, 2 * Math.round(Math.log2(size) / 2));
      re *= 2 ** -shift;
      im *= 2 ** -shift;
      bits += shift;
      halfScale = 2 ** (bits / 2);
    }
    result.re[n] = re === 0 ? 0 : re * halfScale * halfScale;
    result.im[n] = im === 0 ? 0 : im * halfScale * halfScale;
    const next = re * ratios.re[n] - im * ratios.im[n];
    im = re * ratios.im[n] + im * ratios.re[n];
    re = next;
  }
  return result;
}

/** The ladder of fₙ/gₙ. */
export function divide(f: Ladder, g: Ladder): Ladder {
  const { re, im } = ratioArray(f.ratios.re.length);
  for (let n = 0; n < re.length; n++) {
    const belowRe = g.ratios.re[n];
    const belowIm = g.ratios.im[n];
    const square = belowRe * belowRe + belowIm * belowIm;
    re[n] = (f.ratios.re[n] * belowRe + f.ratios.im[n] * belowIm) / square;
    im[n] = (f.ratios.im[n] * belowRe - f.ratios.re[n] * belowIm) / square;
  }
  return { first: f.first.div(g.first), logScale: f.logScale - g.logScale, ratios: { re, im } };
}

/** The ladder of baseⁿ. */
export function powers(base: Scalar, maxOrder: number): Ladder {
  const ratios = ratioArray(maxOrder + 1);
  ratios.re.fill(complex(base).re);
  ratios.im.fill(complex(base).im);
  return { first: complex(1), logScale: 0, ratios };
}

/** fₙ′/fₙ, from the ladder of a Bessel or Hankel function at x. */
export function logDerivatives({ ratios }: Ladder, x: Scalar): ComplexArray {
  const inverse = complex(1).div(x);
  const { re, im } = complexArray(ratios.re.length);
  for (let n = 0; n < re.length; n++) {
    re[n] = n * inverse.re - ratios.re[n];
    im[n] = n * inverse.im - ratios.im[n];
  }
  return { re, im };
}
