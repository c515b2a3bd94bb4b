import { InputError } from "@anechoic/core";
import { expect, test } from "vitest";
import { complex, gaussRule, hankel, legendreFunctions, mathieuModes, polar, spheroidalModes } from "../src/index.ts";
import { referenceData, relativeError } from "./support.ts";

const data = referenceData("special-functions");

function expectRow(mode, strength, [mu, eigenvalue, re, im], label) {
  expect(Math.abs(mode.eigenvalue - eigenvalue), label).toBeLessThan(1e-12 * (1 + Math.abs(eigenvalue) + strength));
  const value = mode.radial.logDerivative(mu);
  expect(relativeError(value, { re, im }), label).toBeLessThan(1e-12);
  // The imaginary part comes from |R| through the Wronskian, so this checks the size of R as well.
  if (im > 0) expect(relativeError(value.im, im), label).toBeLessThan(1e-11);
}

test("every Mathieu row", () => {
  for (const [kind, r, q, ...row] of data.mathieuRadialLogDerivative.rows) {
    expectRow(mathieuModes(kind, r, q).at(-1), q, row, `${kind} ${r} ${q} ${row[0]}`);
  }
});

test.each(["prolate", "oblate"])("every %s row", (kind) => {
  for (const [m, n, c, ...row] of data[`${kind}RadialLogDerivative`].rows) {
    expectRow(spheroidalModes(kind, m, n, c).at(-1), c * c, row, `${m} ${n} ${c} ${row[0]}`);
  }
});

const sum = (terms) => terms.reduce((a, b) => a.add(b));

/** The coefficient of each mode in a field on a boundary, by a rule in θ. */
function project(modes, { points, weights }, field) {
  const weighted = Array.from(points, (theta, i) => field(theta).mul(weights[i]));
  return modes.map((mode) => sum(weighted.map((value, i) => value.mul(mode.angular(points[i]).value))));
}

/** Σ coefficient · radial factor · angular function. */
const expand = (modes, coefficients, theta, factor) =>
  sum(modes.map((mode, i) => factor(mode.radial).mul(coefficients[i]).mul(mode.angular(theta).value)));

/** The modes must give the field along a line of one θ from μ₀ outward, and its far field. */
function expectContinued(modes, coefficients, [mu0, theta], field, far) {
  const series = (factor) => expand(modes, coefficients, theta, factor);
  for (const mu of [mu0, 1, 4]) {
    const near = series((radial) => radial.quotient(mu, mu0));
    expect(relativeError(near, field(mu, theta))).toBeLessThan(2e-12);
  }
  const distant = series((radial) => radial.farField(mu0));
  expect(relativeError(distant, far)).toBeLessThan(2e-12);
}

test.each([0.01, 6, 40])("Mathieu modes continue a source from an ellipse to infinity at k = %d", (k) => {
  const [x0, y0, mu0, theta] = [0.3, 0.1, 0.8, 2.2];
  const field = (mu, t) =>
    hankel(0, k * Math.hypot(Math.cosh(mu) * Math.cos(t) - x0, Math.sinh(mu) * Math.sin(t) - y0));
  const modes = ["ce", "se"].flatMap((kind) => mathieuModes(kind, 50 + Math.ceil(k), (k / 2) ** 2));
  const rule = {
    points: new Float64Array(256).map((_, i) => (Math.PI * i) / 128),
    weights: new Float64Array(256).fill(Math.PI / 128),
  };
  const coefficients = project(modes, rule, (t) => field(mu0, t));
  const far = polar(Math.sqrt(2 / Math.PI), -Math.PI / 4 - k * (x0 * Math.cos(theta) + y0 * Math.sin(theta)));
  expectContinued(modes, coefficients, [mu0, theta], field, far);
});

// The field is ∂ᵐ/∂(x − iy)ᵐ of a source on the axis: ρᵐ hₘ(kd)/dᵐ, at distance d from it and ρ from the axis.
test.each([
  ["prolate", 0, 0.01, 0.8],
  ["prolate", 1, 20, 0.8],
  ["oblate", 0, 20, 0.7],
  ["oblate", 1, 3, 0.7],
])("%s modes of order %i continue a source to infinity at k = %d", (kind, m, k, mu0) => {
  const [z0, theta] = [0.05, 2.2];
  const field = (mu, t) => {
    const [long, short] = kind === "prolate" ? [Math.cosh(mu), Math.sinh(mu)] : [Math.sinh(mu), Math.cosh(mu)];
    const [rho, z] = [short * Math.sin(t), long * Math.cos(t) - z0];
    const d = Math.hypot(rho, z);
    return polar(1 / (k * d), k * d).mul(m === 0 ? 1 : complex(1, 1 / (k * d)).mul(rho / d));
  };
  const modes = spheroidalModes(kind, m, 75, k);
  const { points, weights } = gaussRule(90);
  const coefficients = project(modes, { points: points.map(Math.acos), weights }, (t) => field(mu0, t));
  const far = polar(Math.sin(theta) ** m, -k * z0 * Math.cos(theta));
  expectContinued(modes, coefficients, [mu0, theta], field, far);
});

test("radial functions keep their Wronskian and slope down to a strip, a needle and a disc", () => {
  const cases = [
    [mathieuModes("se", 3, 4), 0, () => 1],
    [spheroidalModes("prolate", 2, 4, 4), 0.02, Math.sinh],
    [spheroidalModes("oblate", 2, 4, 4), 0, Math.cosh],
  ];
  for (const [modes, mu0, metric] of cases) {
    for (const { radial } of modes) {
      const { points, weights } = gaussRule(60, [mu0, 0.5]);
      const quotient = radial.quotient(0.5, mu0);
      const logarithm = sum(Array.from(points, (mu, i) => radial.logDerivative(mu).mul(weights[i])));
      expect(relativeError(logarithm.exp(), quotient)).toBeLessThan(1e-12);
      const flux = (mu) => metric(mu) * radial.logDerivative(mu).im;
      expect(relativeError(flux(0.5) * quotient.abs() ** 2, flux(mu0))).toBeLessThan(1e-12);
    }
  }
});

test("angular functions tend to their circular limits, and their derivatives integrate to them", () => {
  const { points, weights } = gaussRule(30, [0, 1]);
  const legendre = (n) => legendreFunctions(1, n, 1).values[n];
  const families = [
    [(q) => mathieuModes("ce", 5, q), (r) => Math.cos(r) / Math.sqrt(r === 0 ? 2 * Math.PI : Math.PI)],
    [(q) => mathieuModes("se", 5, q), (r) => Math.sin(r) / Math.sqrt(Math.PI)],
    [(c) => spheroidalModes("prolate", 1, 5, c), legendre],
    [(c) => spheroidalModes("oblate", 1, 5, c), legendre],
  ];
  for (const [modesAt, limit] of families) {
    for (const mode of modesAt(1e-12)) expect(mode.angular(1).value).toBeCloseTo(limit(mode.index), 11);
    for (const { angular } of modesAt(7)) {
      const rise = points.reduce((total, theta, i) => total + weights[i] * angular(theta).derivative, 0);
      expect(rise).toBeCloseTo(angular(1).value - angular(0).value, 13);
    }
  }
});

test("high orders underflow quietly, and bad input is refused", () => {
  const { radial } = mathieuModes("ce", 400, 1e-4).at(-1);
  expect(radial.logDerivative(0.1).re).toBeCloseTo(-400, 5);
  expect(radial.farField(0.1).abs()).toBe(0);
  expect(radial.quotient(0.2, 0.1).re / Math.exp(-40)).toBeCloseTo(1, 6);
  expect(mathieuModes("se", 0, 1)).toEqual([]);
  expect(() => radial.logDerivative(-1)).toThrow(InputError);
  expect(() => mathieuModes("ce", 2, 0)).toThrow(InputError);
  expect(() => spheroidalModes("round", 0, 2, 1)).toThrow(InputError);
  expect(() => spheroidalModes("prolate", 0, 0, 1)[0].radial.logDerivative(0)).toThrow(InputError);
});
