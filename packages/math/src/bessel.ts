import { requireInteger, requirePositive } from "@anechoic/core";
import { Complex, type ComplexArray, complex, type Scalar } from "./complex.ts";
import {
  CYLINDRICAL,
  divide,
  type Family,
  logDerivatives,
  outgoingLadder,
  powers,
  regularLadder,
  SMALLEST_ARGUMENT,
  SPHERICAL,
  terms,
} from "./ladder.ts";

/** Jₙ(x), of any whole order. */
export function besselJ(order: number, x: number): number {
  return reflection(order) * besselJs(Math.abs(order), x)[Math.abs(order)];
}

/** Yₙ(x), for x > 0. It is infinite where it leaves the range of doubles. */
export function besselY(order: number, x: number): number {
  return reflection(order) * outgoing(CYLINDRICAL, Math.abs(order), requirePositive("The argument of Y", x)).im;
}

/** J₀(x) to Jₙ(x), for n = `maxOrder`. */
export function besselJs(maxOrder: number, x: number): Float64Array {
  return onRealLine(x, (argument) => terms(regularLadder(CYLINDRICAL, maxOrder, argument)).re);
}

/** Hₙ(x) = Jₙ(x) + iYₙ(x), the outgoing wave under exp(−iωt), for Im x ≥ 0. */
export function hankel(order: number, x: Scalar): Complex {
  return withExactRealPart(CYLINDRICAL, Math.abs(order), x).mul(reflection(order));
}

/** Hₙ′(x)/Hₙ(x) for n = 0 to `maxOrder` and Im x ≥ 0. It does not overflow at any order. */
export function hankelLogDerivatives(maxOrder: number, x: Scalar): ComplexArray {
  return logDerivatives(outgoingLadder(CYLINDRICAL, maxOrder, x), x);
}

/** Hₙ(x)/Hₙ(x0) for n = 0 to `maxOrder`, without forming either. */
export function hankelQuotients(maxOrder: number, x: Scalar, x0: Scalar): ComplexArray {
  return terms(divide(outgoingLadder(CYLINDRICAL, maxOrder, x), outgoingLadder(CYLINDRICAL, maxOrder, x0)));
}

/** 1/Hₙ(x) for n = 0 to `maxOrder`. High orders underflow to zero. */
export function hankelReciprocals(maxOrder: number, x: Scalar): ComplexArray {
  const ladder = outgoingLadder(CYLINDRICAL, maxOrder, x);
  return terms(divide(powers(1, maxOrder), ladder));
}

/** Jₙ′(x)/Jₙ(x) for n = 0 to `maxOrder`. It is huge, but finite, on a zero of Jₙ. */
export function besselLogDerivatives(maxOrder: number, x: number): Float64Array {
  return logDerivatives(regularLadder(CYLINDRICAL, maxOrder, x), x).re;
}

/** Jₙ(x)/Jₙ(x0) for n = 0 to `maxOrder`, without forming either. x may be zero. */
export function besselQuotients(maxOrder: number, x: number, x0: number): Float64Array {
  const below = regularLadder(CYLINDRICAL, maxOrder, x0);
  return onRealLine(x, (argument) => terms(divide(regularLadder(CYLINDRICAL, maxOrder, argument), below)).re);
}

/** jₙ(x), the spherical Bessel function. */
export function sphericalBesselJ(order: number, x: number): number {
  return sphericalBesselJs(order, x)[order];
}

/** yₙ(x), for x > 0. It is infinite where it leaves the range of doubles. */
export function sphericalBesselY(order: number, x: number): number {
  return outgoing(SPHERICAL, order, requirePositive("The argument of y", x)).im;
}

/** j₀(x) to jₙ(x), for n = `maxOrder`. */
export function sphericalBesselJs(maxOrder: number, x: number): Float64Array {
  return onRealLine(x, (argument) => terms(regularLadder(SPHERICAL, maxOrder, argument)).re);
}

/** hₙ(x) = jₙ(x) + iyₙ(x), the outgoing wave under exp(−iωt), for Im x ≥ 0. */
export function sphericalHankel(order: number, x: Scalar): Complex {
  return withExactRealPart(SPHERICAL, order, x);
}

/** hₙ′(x)/hₙ(x) for n = 0 to `maxOrder` and Im x ≥ 0. It does not overflow at any order. */
export function sphericalHankelLogDerivatives(maxOrder: number, x: Scalar): ComplexArray {
  return logDerivatives(outgoingLadder(SPHERICAL, maxOrder, x), x);
}

/** hₙ(x)/hₙ(x0) for n = 0 to `maxOrder`, without forming either. */
export function sphericalHankelQuotients(maxOrder: number, x: Scalar, x0: Scalar): ComplexArray {
  return terms(divide(outgoingLadder(SPHERICAL, maxOrder, x), outgoingLadder(SPHERICAL, maxOrder, x0)));
}

/** 1/hₙ(x) for n = 0 to `maxOrder`. High orders underflow to zero. */
export function sphericalHankelReciprocals(maxOrder: number, x: Scalar): ComplexArray {
  const ladder = outgoingLadder(SPHERICAL, maxOrder, x);
  return terms(divide(powers(1, maxOrder), ladder));
}

/** jₙ′(x)/jₙ(x) for n = 0 to `maxOrder`. It is huge, but finite, on a zero of jₙ. */
export function sphericalBesselLogDerivatives(maxOrder: number, x: number): Float64Array {
  return logDerivatives(regularLadder(SPHERICAL, maxOrder, x), x).re;
}

/** jₙ(x)/jₙ(x0) for n = 0 to `maxOrder`, without forming either. x may be zero. */
export function sphericalBesselQuotients(maxOrder: number, x: number, x0: number): Float64Array {
  const below = regularLadder(SPHERICAL, maxOrder, x0);
  return onRealLine(x, (argument) => terms(divide(regularLadder(SPHERICAL, maxOrder, argument), below)).re);
}

/** Kₙ′(x)/Kₙ(x) for n = 0 to `maxOrder` and x > 0. */
export function besselKLogDerivatives(maxOrder: number, x: number): Float64Array {
  const z = complex(0, requirePositive("The argument of K", x));
  return hankelLogDerivatives(maxOrder, z).im.map((value) => -value);
}

/** Iₙ′(x)/Iₙ(x) for n = 0 to `maxOrder` and x > 0. */
export function besselILogDerivatives(maxOrder: number, x: number): Float64Array {
  const z = complex(0, requirePositive("The argument of I", x));
  return logDerivatives(regularLadder(CYLINDRICAL, maxOrder, z), z).im.map((value) => -value);
}

/** The sign that takes order |n| to order n (DLMF 10.4.1). */
function reflection(order: number): number {
  return requireInteger("The size of the order", Math.abs(order), 0) % 2 === 1 && order < 0 ? -1 : 1;
}

function outgoing(family: Family, order: number, x: Scalar): Complex {
  const { re, im } = terms(outgoingLadder(family, order, x));
  return new Complex(re[order], im[order]);
}

/** Past the turning point Jₙ is lost beside Yₙ, so on the real axis it comes from its own recurrence. */
function withExactRealPart(family: Family, order: number, x: Scalar): Complex {
  const value = outgoing(family, order, x);
  const { re, im } = complex(x);
  if (im !== 0 || re < 0 || re > order) return value;
  return new Complex(terms(regularLadder(family, order, x)).re[order], value.im);
}

/** Extends a sequence whose term n is xⁿ times an even function of x to negative, tiny and zero x. */
function onRealLine(x: number, sequence: (argument: number) => Float64Array): Float64Array {
  const argument = Math.max(Math.abs(x), SMALLEST_ARGUMENT);
  const values = sequence(argument);
  return argument === x ? values : values.map((value, n) => value * (x / argument) ** n);
}
