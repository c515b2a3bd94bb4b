import { InputError } from "@anechoic/core";
import { expect, test } from "vitest";
import * as math from "../src/index.ts";
import { entry, referenceData, relativeError } from "./support.ts";

const { complex } = math;
const data = referenceData("special-functions");

test("J and Y match every reference row, with zero and −Infinity outside the range of doubles", () => {
  for (const [n, x, ...strings] of data.besselJY.rows) {
    const exact = strings.map(Number);
    const { re, im } = math.hankel(n, x);
    [math.besselJ(n, x), math.besselY(n, x), re, im, math.besselJs(n + 30, x)[n]].forEach((value, i) => {
      const wanted = exact[i % 2];
      const scale = n >= x ? Math.abs(wanted) : Math.hypot(...exact);
      if (wanted === 0 || !Number.isFinite(wanted)) expect(value, `${n}, ${x}`).toBe(wanted);
      else expect(Math.abs(value - wanted), `${n}, ${x}`).toBeLessThanOrEqual(1e-12 * scale);
    });
  }
});

test.each([
  ["hankelLogDerivative", math.hankelLogDerivatives, math.besselLogDerivatives],
  ["sphericalHankelLogDerivative", math.sphericalHankelLogDerivatives, math.sphericalBesselLogDerivatives],
])("every row of %s", (table, outgoing, regular) => {
  for (const [n, x, re, im, slope] of data[table].rows) {
    const value = entry(outgoing(n, x), n);
    expect(relativeError(value, { re, im }), `${n}, ${x}`).toBeLessThan(1e-13);
    expect(relativeError(value.im, im), `${n}, ${x}`).toBeLessThan(1e-11);
    expect(Math.abs(regular(n, x)[n] - slope), `${n}, ${x}`).toBeLessThan(1e-11 * (1 + slope ** 2));
  }
});

test("every row of K′/K and I′/I", () => {
  for (const [n, x, k, i] of data.modifiedBesselLogDerivative.rows) {
    expect(relativeError(math.besselKLogDerivatives(n, x)[n], k), `${n}, ${x}`).toBeLessThan(1e-13);
    expect(relativeError(math.besselILogDerivatives(n, x)[n], i), `${n}, ${x}`).toBeLessThan(1e-13);
  }
});

test("every row of Hankel quotients", () => {
  for (const [n, x0, x, re, im] of data.hankelQuotient.rows) {
    expect(relativeError(entry(math.hankelQuotients(n, x, x0), n), { re, im }), `${n}, ${x}`).toBeLessThan(1e-11);
  }
});

test("complex arguments match the integral of exp(iz cosh t) cosh nt", () => {
  const { points, weights } = math.gaussRule(1000, [0, 7]);
  for (const z of [
    complex(0.3, 0.4),
    complex(1.4, 1.4),
    complex(1.5, 1.4),
    complex(0, 2),
    complex(-3, 2),
    complex(30, 9),
  ]) {
    for (const n of [0, 1, 3]) {
      const term = (t, i) =>
        z
          .mul(complex(0, Math.cosh(t)))
          .exp()
          .mul(weights[i] * Math.cosh(n * t));
      const integral = [...points].map(term).reduce((a, b) => a.add(b));
      const exact = integral.mul(math.polar(2 / Math.PI, (-Math.PI * (n + 1)) / 2));
      expect(relativeError(math.hankel(n, z), exact), `${n}, ${z}`).toBeLessThan(1e-13);
      expect(relativeError(entry(math.hankelReciprocals(n, z), n).mul(exact), 1)).toBeLessThan(1e-13);
    }
  }
});

test("very small, very large and very lossy arguments follow their asymptotic forms", () => {
  expect(relativeError(math.hankel(1, 1e-8), complex(5e-9, -2e8 / Math.PI))).toBeLessThan(1e-14);
  const wave = (z) =>
    complex(0, -1 / 8)
      .div(z)
      .add(1)
      .sub(
        complex(9 / 128)
          .div(z)
          .div(z),
      )
      .div(z.sqrt());
  const far = wave(complex(1e6))
    .mul(math.polar(1 / Math.sqrt(Math.PI), 1e6))
    .mul(complex(1, -1));
  expect(relativeError(math.hankel(0, 1e6), far)).toBeLessThan(1e-14);
  expect(math.besselJ(0, 1e6)).toBeCloseTo(far.re, 16);
  const [z, z0] = [complex(1e5, 2003), complex(1e5, 2000)];
  const quotient = wave(z).div(wave(z0)).mul(Math.exp(-3));
  expect(relativeError(entry(math.hankelQuotients(0, z, z0), 0), quotient)).toBeLessThan(1e-14);
});

test("spherical functions match their closed forms", () => {
  for (const x of [0.7, Math.PI, 500]) {
    const h2 = (z) => math.polar(1 / z, z).mul(complex(-3 / z, 1 - 3 / z ** 2));
    expect(relativeError(math.sphericalHankel(2, x), h2(x))).toBeLessThan(1e-14);
    expect(relativeError(complex(math.sphericalBesselJ(2, x), math.sphericalBesselY(2, x)), h2(x))).toBeLessThan(1e-14);
    expect(relativeError(entry(math.sphericalHankelQuotients(2, x, 2), 2), h2(x).div(h2(2)))).toBeLessThan(1e-14);
    expect(relativeError(entry(math.sphericalHankelReciprocals(2, x), 2).mul(h2(x)), 1)).toBeLessThan(1e-14);
    expect(math.sphericalBesselQuotients(2, x, 2)[2]).toBeCloseTo(h2(x).re / h2(2).re, 13);
  }
});

test("Bessel quotients survive underflow, the centre and zeros", () => {
  expect(relativeError(math.besselQuotients(900, 0.9e-8, 1e-8)[900], 0.9 ** 900)).toBeLessThan(1e-12);
  const centre = math.besselQuotients(3, 0, 2);
  expect(centre[0]).toBeCloseTo(1 / 0.22389077914123567, 13);
  expect([...centre.subarray(1)]).toEqual([0, 0, 0]);
  const zero = 2.404825557695773;
  expect(math.besselJ(1, zero)).toBeCloseTo(0.5191474972894667, 14);
  expect(math.besselQuotients(1, zero, zero)[1]).toBeCloseTo(1, 14);
  expect(Math.abs(math.besselLogDerivatives(0, zero)[0])).toBeGreaterThan(1e14);
});

test("negative orders and arguments reflect, and bad input is refused", () => {
  expect(math.besselJ(-3, 2)).toBe(-math.besselJ(3, 2));
  expect(math.besselJ(3, -2)).toBe(-math.besselJ(3, 2));
  expect(math.hankel(-1, 2)).toEqual(math.hankel(1, 2).neg());
  expect(math.besselJ(0, 0)).toBeCloseTo(1, 15);
  for (const x of [0, Number.NaN, Infinity, complex(1, -1)]) expect(() => math.hankel(0, x)).toThrow(InputError);
  expect(() => math.besselJ(0.5, 1)).toThrow(InputError);
  expect(() => math.besselY(0, -1)).toThrow(InputError);
});
