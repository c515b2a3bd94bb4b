// Eigen, compiled to WebAssembly, is the independent reference. It fails from 72 × 72, or 48 × 48 if complex.
import eigen from "eigen";
import { afterEach, beforeAll, expect, test } from "vitest";
import { multiplyDense, solveDense, solveDenseComplex } from "../src/index.ts";
import { distance, randomArray, randomSource, randomVector } from "./support.ts";

beforeAll(() => eigen.ready);
afterEach(() => eigen.GC.flush());

const real = (re) => ({ re, im: re.map(() => 0) });
const linesOf = (values, length) =>
  Array.from({ length: values.length / length }, (_, i) => [...values.subarray(i * length, (i + 1) * length)]);
const entriesOf = (matrix) =>
  Array.from({ length: matrix.rows() * matrix.cols() }, (_, k) =>
    matrix.get(Math.floor(k / matrix.cols()), k % matrix.cols()),
  );

function realMatrix(values, rows, isTransposed = false) {
  if (isTransposed) return new eigen.Matrix(linesOf(values, rows)).transpose();
  return new eigen.Matrix(linesOf(values, values.length / rows));
}

function complexMatrix({ re, im }, rows) {
  const columns = re.length / rows;
  const matrix = new eigen.ComplexDenseMatrix(rows, columns);
  for (const [k, value] of re.entries())
    matrix.set(Math.floor(k / columns), k % columns, new eigen.Complex(value, im[k]));
  return matrix;
}

test.each([
  [1, 1, 1],
  [3, 5, 7],
  [4, 8, 2],
  [33, 18, 61],
  [2, 131, 5],
  [6, 7, 139],
  [3, 270, 2],
])(
  "the product of %i rows, %i columns and depth %i is Eigen's, however its factors are stored",
  (rows, columns, depth) => {
    const random = randomSource(rows);
    const [a, b, start] = [rows * depth, depth * columns, rows * columns].map((length) => randomArray(random, length));
    for (const transposeA of [false, true]) {
      for (const transposeB of [false, true]) {
        const exact = entriesOf(realMatrix(a, rows, transposeA).matMul(realMatrix(b, depth, transposeB)));
        const product = { rows, columns, depth, a, b, transposeA, transposeB };
        expect(distance(real(multiplyDense(product)), real(exact))).toBeLessThan(1e-14);
        const sum = multiplyDense({ ...product, out: start.slice(), accumulate: true });
        expect(distance(real(sum), real(exact.map((value, k) => value + start[k])))).toBeLessThan(1e-14);
      }
    }
  },
);

test.each([1, 2, 5, 47, 48, 49, 63])("a real system of size %i has Eigen's solution", (size) => {
  const random = randomSource(size);
  const [a, b] = [randomArray(random, size * size), randomArray(random, 3 * size)];
  const exact = entriesOf(realMatrix(a, size).inverse().matMul(realMatrix(b, size)));
  expect(distance(real(solveDense(size, a, b)), real(exact))).toBeLessThan(1e-11);
});

test.each([1, 3, 6, 39])("a complex system of size %i has Eigen's solution", (size) => {
  const random = randomSource(size);
  const [a, b] = [randomVector(random, size * size), randomVector(random, 3 * size)];
  const entries = entriesOf(complexMatrix(a, size).inverse().matMul(complexMatrix(b, size)));
  const exact = { re: entries.map((z) => z.real()), im: entries.map((z) => z.imag()) };
  expect(distance(solveDenseComplex(size, a, b), exact)).toBeLessThan(1e-12);
});

test("empty, singular and misshapen systems", () => {
  const none = new Float64Array(0);
  expect(solveDense(0, none, none)).toEqual(none);
  expect([...multiplyDense({ rows: 1, columns: 2, depth: 0, a: none, b: none })]).toEqual([0, 0]);
  const b = Float64Array.of(1, 1);
  expect(() => solveDense(2, Float64Array.of(0.1, 0.3, 0.3, 0.9), b)).toThrow(/singular/);
  expect(() => solveDense(2, Float64Array.of(1, 0, NaN, 1), b)).toThrow(/NaN entry at unknown 1/);
  expect(() => solveDense(2, Float64Array.of(1, 0, 0, 1), Float64Array.of(1, Infinity))).toThrow(/not finite/);
  expect(() => solveDense(2, Float64Array.of(1, 0, 0, 1), new Float64Array(3))).toThrow(/2 rows/);
});
