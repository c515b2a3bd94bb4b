import { InputError } from "@anechoic/core";
import { expect, test } from "vitest";
import { gaussRule, jacobiPolynomials, legendreFunctions, sphericalHarmonics } from "../src/index.ts";

const direction = (theta, phi) => [Math.sin(theta) * Math.cos(phi), Math.sin(theta) * Math.sin(phi), Math.cos(theta)];

test("harmonics of degree 1 are y, z and x, written into the buffer given", () => {
  const buffer = new Float64Array(5).fill(9);
  expect(sphericalHarmonics(1, [2, 3, 6], buffer)).toBe(buffer);
  const scale = Math.sqrt(3 / (4 * Math.PI)) / 7;
  [1 / Math.sqrt(4 * Math.PI), 3 * scale, 6 * scale, 2 * scale, 9].forEach((exact, i) => {
    expect(buffer[i]).toBeCloseTo(exact, 15);
  });
});

test("harmonics are orthonormal", () => {
  const { points, weights } = gaussRule(6);
  const gram = new Float64Array(36 * 36).map((_, at) => (at % 37 === 0 ? -1 : 0));
  points.forEach((z, i) => {
    for (let j = 0; j < 12; j++) {
      const values = sphericalHarmonics(5, direction(Math.acos(z), (Math.PI * j) / 6));
      for (let at = 0; at < gram.length; at++)
        gram[at] += (weights[i] * values[at % 36] * values[Math.floor(at / 36)] * Math.PI) / 6;
    }
  });
  expect(Math.max(...gram.map(Math.abs))).toBeLessThan(1e-14);
});

test.each([0, 1e-3, 0.37, 2])("harmonics of degree 600 obey the addition theorem at θ = %d", (theta) => {
  const n = 600;
  const [a, b] = [direction(theta, 0.4), direction(1.1, 2)];
  const [first, second] = [a, b].map((vector) => sphericalHarmonics(n, vector).subarray(n * n));
  const dot = (u, v) => u.reduce((sum, x, i) => sum + x * v[i], 0);
  const legendre = jacobiPolynomials(n, 0, 0, dot(a, b)).values[n];
  expect(dot(first, second)).toBeCloseTo((legendre * Math.sqrt(n + 0.5)) / (2 * Math.PI), 10);
});

test.each([0, 0.8, Math.PI])(
  "Legendre functions match the harmonics and the ladder in the order at θ = %d",
  (theta) => {
    const n = 9;
    const harmonics = sphericalHarmonics(n, direction(theta, 0));
    const at = (m) => (m > n ? 0 : m < 0 ? -at(-m) : legendreFunctions(m, n, theta).values[n]);
    for (let m = 0; m <= n; m++) {
      expect(at(m) / Math.sqrt(m === 0 ? 2 * Math.PI : Math.PI)).toBeCloseTo(harmonics[n * (n + 1) + m], 13);
      const slope = (Math.sqrt((n + m) * (n - m + 1)) * at(m - 1) - Math.sqrt((n - m) * (n + m + 1)) * at(m + 1)) / 2;
      expect(legendreFunctions(m, n, theta).derivatives[n]).toBeCloseTo(slope, 12);
    }
  },
);

test("bad input is refused", () => {
  expect(() => sphericalHarmonics(2, [0, 0, 0])).toThrow(InputError);
  expect(() => sphericalHarmonics(2, [0, 1])).toThrow(InputError);
  expect(() => sphericalHarmonics(2, [0, 0, 1], new Float64Array(8))).toThrow(InputError);
  expect(() => legendreFunctions(3, 2, 1)).toThrow(InputError);
});
