import { InputError } from "@anechoic/core";
import { expect, test } from "vitest";
import { gaussJacobiRule, gaussRule, jacobiPolynomials, lagrangeBasis, lobattoRule } from "../src/index.ts";

const integrate = ({ points, weights }, f) => points.reduce((sum, x, i) => sum + weights[i] * f(x), 0);

test.each([1, 2, 3, 4, 7, 16, 33])("rules of %i points reach their degree", (count) => {
  for (let degree = 0; degree < 2 * count; degree++) {
    for (const rule of [gaussRule(count, [0, 1]), lobattoRule(count + 1, [0, 1])]) {
      expect(integrate(rule, (x) => x ** degree)).toBeCloseTo(1 / (degree + 1), 14);
    }
  }
});

test.each([101, 2000])("rules of %i points are ascending, symmetric and integrate a fast wave", (count) => {
  for (const rule of [gaussRule(count), lobattoRule(count)]) {
    const { points, weights } = rule;
    expect(points.every((x, i) => x === -points[count - 1 - i] && (i === 0 || x > points[i - 1]))).toBe(true);
    expect(weights).toEqual(weights.slice().reverse());
    expect(integrate(rule, () => 1)).toBeCloseTo(2, 14);
    expect(integrate(rule, (x) => Math.cos(count * x))).toBeCloseTo((2 * Math.sin(count)) / count, 13);
  }
});

test("Lobatto rules hit their ends exactly, and a changed rule does not spoil the next", () => {
  expect([...lobattoRule(2, [0.1, 0.7]).points]).toEqual([0.1, 0.7]);
  gaussRule(1).weights[0] = 0;
  expect(gaussRule(1).weights[0]).toBe(2);
});

test("Gauss-Jacobi rules match Chebyshev's, and integrate moments on any interval", () => {
  const { points, weights } = gaussJacobiRule(300, -0.5, -0.5);
  points.forEach((x, i) => {
    expect(x).toBeCloseTo(-Math.cos((Math.PI * (i + 0.5)) / 300), 14);
    expect(weights[i]).toBeCloseTo(Math.PI / 300, 13);
  });
  expect(integrate(gaussJacobiRule(4, 2, 0, [1, 4]), (x) => (4 - x) ** 7) / (3 ** 10 / 10)).toBeCloseTo(1, 14);
  expect(integrate(gaussJacobiRule(1, 0, -0.5, [0, 4]), (x) => x)).toBeCloseTo(16 / 3, 14);
});

test("Jacobi polynomials are orthonormal, and their derivatives are Jacobi polynomials", () => {
  const [alpha, beta] = [3, 1];
  for (let m = 0; m <= 8; m++) {
    for (let n = 0; n <= m; n++) {
      const product = integrate(gaussRule(12), (x) => {
        const { values } = jacobiPolynomials(8, alpha, beta, x);
        return (1 - x) ** alpha * (1 + x) ** beta * values[m] * values[n];
      });
      expect(product).toBeCloseTo(m === n ? 1 : 0, 13);
    }
  }
  const raised = jacobiPolynomials(7, alpha + 1, beta + 1, 0.3).values;
  const { derivatives } = jacobiPolynomials(8, alpha, beta, 0.3);
  for (let n = 1; n <= 8; n++) expect(derivatives[n]).toBeCloseTo(Math.sqrt(n * (n + 5)) * raised[n - 1], 12);
});

test("the Lagrange basis reproduces a polynomial at, next to, between and beyond its nodes", () => {
  const nodes = lobattoRule(17).points;
  const points = Float64Array.of(-1, nodes[3], nodes[3] + 1e-15, nodes[5] - 1e-9, 1e-300, 0.123, 1.01);
  const { values, derivatives } = lagrangeBasis(nodes, points);
  const apply = (matrix, i) => nodes.reduce((sum, x, j) => sum + matrix[17 * i + j] * (x ** 16 + x), 0);
  points.forEach((x, i) => {
    expect(apply(values, i)).toBeCloseTo(x ** 16 + x, 13);
    expect(apply(derivatives, i)).toBeCloseTo(16 * x ** 15 + 1, 12);
  });
  expect([...lagrangeBasis(Float64Array.of(2), Float64Array.of(5)).values]).toEqual([1]);
});

test("bad input is refused", () => {
  expect(() => gaussRule(0)).toThrow(InputError);
  expect(() => lobattoRule(1)).toThrow(InputError);
  expect(() => gaussJacobiRule(3, -1, 0)).toThrow(InputError);
  expect(() => lagrangeBasis(Float64Array.of(0, 1, 1), Float64Array.of(0))).toThrow(InputError);
});
