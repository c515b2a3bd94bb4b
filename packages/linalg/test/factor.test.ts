import { InputError, NumericalError } from "@anechoic/core";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { factor, SparseMatrix } from "../src/index.ts";
import { backwardError, distance, gridEntries, randomArray, randomSource, randomVector, sparseOf } from "./support.ts";

/** Random entries on top of a random matching, so that the matrix is regular even with a zero diagonal. */
function randomEntries(random, { size, symmetric, complex, diagonal, density }) {
  const entries = [];
  const add = (i, j, weight) => {
    const value = [weight * (0.5 + random()) * (random() < 0.5 ? -1 : 1), complex && random() < 0.3 ? random() : 0];
    entries.push([i, j, ...value]);
    if (symmetric && i !== j) entries.push([j, i, ...value]);
  };
  const shuffled = Array.from({ length: size }, (_, i) => [random(), i])
    .sort(([a], [b]) => a - b)
    .map(([, i]) => i);
  for (let k = 0; k < size; k += symmetric ? 2 : 1)
    add(shuffled[k], shuffled[symmetric ? Math.min(k + 1, size - 1) : (k + 1) % size], 2);
  for (let i = 0; diagonal > 0 && i < size; i++) add(i, i, diagonal);
  for (let k = 0; k < density * size; k++) {
    const [i, j] = [Math.floor(random() * size), Math.floor(random() * size)];
    if (i !== j) add(i, j, random());
  }
  return entries;
}

const shapes = fc.record({
  seed: fc.nat(),
  size: fc.oneof(fc.integer({ min: 1, max: 12 }), fc.integer({ min: 13, max: 260 })),
  symmetric: fc.boolean(),
  complex: fc.boolean(),
  diagonal: fc.constantFrom(0, 1e-9, 1e-3, 1),
  density: fc.constantFrom(0, 1, 3, 12),
});
const holds = (check) => fc.assert(fc.asyncProperty(shapes, check), { seed: 7, numRuns: 80 });

describe("random matrices", () => {
  test("indefinite, zero-diagonal and unsymmetric ones are solved to rounding", () =>
    holds(async (shape) => {
      const random = randomSource(shape.seed);
      const matrix = sparseOf(shape.size, randomEntries(random, shape));
      const rightSides = Array.from({ length: 1 + (shape.seed % 6) }, () => randomVector(random, shape.size));
      const factors = await factor(matrix);
      if (shape.symmetric) expect(factors.statistics.symmetric).toBe(true);
      for (const [k, x] of (await factors.solve(rightSides)).entries()) {
        expect(x.backwardError).toBeLessThan(2e-14);
        expect(backwardError(matrix, x, rightSides[k])).toBeLessThan(4e-14);
      }
    }));

  test("scaling rows and columns by up to 1e±8 keeps the backward error and the solution", () =>
    holds(async (shape) => {
      const random = randomSource(shape.seed);
      const entries = randomEntries(random, shape);
      const rows = randomArray(random, shape.size).map((value) => 1e8 ** value);
      const columns = shape.symmetric ? rows : randomArray(random, shape.size).map((value) => 1e8 ** value);
      const scaled = entries.map(([i, j, re, im]) => [i, j, re * (rows[i] * columns[j]), im * (rows[i] * columns[j])]);
      const times = ({ re, im }, scale) => ({ re: re.map((v, i) => v * scale[i]), im: im.map((v, i) => v * scale[i]) });
      const exact = randomVector(random, shape.size);
      const b = sparseOf(shape.size, entries).multiply(exact);
      const [x] = await (await factor(sparseOf(shape.size, scaled))).solve([times(b, rows)]);
      expect(backwardError(sparseOf(shape.size, scaled), x, times(b, rows))).toBeLessThan(4e-14);
      expect(distance(times(x, columns), exact)).toBeLessThan(1e-10);
    }));

  test("one with a row that is a combination of two others is refused", () =>
    holds(async (shape) => {
      const random = randomSource(shape.seed);
      const { size } = shape;
      // B = T A Tᵀ, where T appends a combination of two rows.
      const mix = [0, 1].map(() => [Math.floor(random() * size), 0.3 + random()]);
      const images = (i) => [[i, 1], ...mix.filter(([row]) => row === i).map(([, weight]) => [size, weight])];
      const entries = randomEntries(random, shape).flatMap(([i, j, re, im]) =>
        images(i).flatMap(([row, a]) => images(j).map(([column, b]) => [row, column, a * b * re, a * b * im])),
      );
      await expect(factor(sparseOf(size + 1, entries))).rejects.toThrow(/singular.*unknown \d+/);
    }));
});

describe("grids", () => {
  test.each([
    [[3000], -0.3],
    [[70, 70], -0.7],
    [[70, 70], -4.001],
    [[14, 14, 14], -1.1],
  ])("a %j box with shift %d has its exact cosine mode", async (sides, shift) => {
    const { size, entries } = gridEntries(sides, shift);
    const mode = Float64Array.from({ length: size }, (_, i) =>
      Math.cos((3 * Math.PI * ((i % sides[0]) + 0.5)) / sides[0]),
    );
    const eigenvalue = 2 - 2 * Math.cos((3 * Math.PI) / sides[0]) + shift;
    const x = new Float64Array(size);
    const factors = await factor(sparseOf(size, entries));
    for (const amplitude of [0, 1, 2, 3]) {
      await factors.solveReal(
        mode.map((value) => amplitude * eigenvalue * value),
        x,
      );
      expect(Math.max(...x.map((value, i) => Math.abs(value - amplitude * mode[i])))).toBeLessThan(1e-8);
    }
  });

  test("fill is near that of George's dissection, 31/4 n² log₂ n, for separate and shuffled grids too", async () => {
    const { size, entries } = gridEntries([64, 64], 0.1);
    const shuffle = (i) => (i * 2741) % (3 * size + 1);
    const copies = [0, 1, 2].flatMap((c) =>
      entries.map(([i, j, re]) => [shuffle(i + c * size), shuffle(j + c * size), re]),
    );
    const arrow = Array.from({ length: 3 * size }, (_, i) => shuffle(i)).flatMap((i) => [
      [i, shuffle(3 * size), 1e-3],
      [shuffle(3 * size), i, 1e-3],
    ]);
    for (const extra of [[], arrow]) {
      const matrix = sparseOf(3 * size + 1, [...copies, ...extra, [shuffle(3 * size), shuffle(3 * size), 1]]);
      const factors = await factor(matrix);
      expect(factors.statistics.entries).toBeLessThan(3 * 7.75 * size * 6);
      const b = randomVector(randomSource(1), matrix.rows);
      expect(backwardError(matrix, (await factors.solve([b]))[0], b)).toBeLessThan(2e-14);
    }
  });

  test("the Laplacian with free sides is singular, but not with one unknown fixed or a shift of 1e-10", async () => {
    const { size, entries } = gridEntries([50, 50], 0);
    const matrix = sparseOf(
      size,
      entries.map(([i, j, re]) => [i, j, re * 0.1]),
    );
    await expect(factor(matrix)).rejects.toThrow(NumericalError);
    const b = new Float64Array(size);
    b[77] = 3;
    await (await factor(matrix, { fixed: Int32Array.of(77, 77) })).solveReal(b, b);
    expect(Math.max(...b.map((value) => Math.abs(value - 3)))).toBeLessThan(1e-10);
    await (await factor(sparseOf(size, gridEntries([50, 50], 1e-10).entries))).solveReal(b.fill(1e-10), b);
    expect(b[0]).toBeCloseTo(1, 3);
  });
});

describe("edges", () => {
  const one = { re: Float64Array.of(1), im: Float64Array.of(0) };

  test("sizes 0 and 1", async () => {
    const empty = { re: new Float64Array(0), im: new Float64Array(0) };
    expect(await (await factor(sparseOf(0, []))).solve([empty])).toEqual([{ ...empty, backwardError: 0 }]);
    for (const size of [1e-200, 2, 1e200]) {
      const [x] = await (await factor(sparseOf(1, [[0, 0, 0, size]]))).solve([one]);
      expect(x.im[0] * size).toBeCloseTo(-1, 14);
    }
    await expect(factor(sparseOf(1, []))).rejects.toThrow(/unknown 0/);
  });

  test("a Hermitian matrix is not taken for a symmetric one", async () => {
    const factors = await factor(
      sparseOf(2, [
        [0, 0, 2],
        [0, 1, 0, 1],
        [1, 0, 0, -1],
        [1, 1, 2],
      ]),
    );
    const [x] = await factors.solve([{ re: Float64Array.of(3, 0), im: new Float64Array(2) }]);
    expect(factors.statistics.symmetric).toBe(false);
    expect(distance(x, { re: [2, 0], im: [0, 1] })).toBeLessThan(1e-15);
  });

  test("bad input is named", async () => {
    await expect(
      factor(
        sparseOf(2, [
          [0, 0, 1],
          [1, 1, NaN],
        ]),
      ),
    ).rejects.toThrow(/NaN entry at unknown 1/);
    const wide = SparseMatrix.fromTriplets({ rows: 1, columns: 2, rowIndex: [], columnIndex: [], re: [] });
    await expect(factor(wide)).rejects.toThrow(InputError);
    const matrix = sparseOf(1, [[0, 0, 1, 1]]);
    await expect(factor(matrix, { fixed: Int32Array.of(1) })).rejects.toThrow(/fixed unknown is 1/);
    const factors = await factor(matrix);
    await expect(factors.solve([{ ...one, re: Float64Array.of(Infinity) }])).rejects.toThrow(/NaN at unknown 0/);
    await expect(factors.solve([{ ...one, im: new Float64Array(2) }])).rejects.toThrow(/must have 1 entries/);
    await expect(factors.solveReal(one.re, new Float64Array(1))).rejects.toThrow(/complex/);
    factors.dispose();
    await expect(factors.solve([one])).rejects.toThrow(/disposed/);
  });

  test("an aborted signal stops the work", async () => {
    const { size, entries } = gridEntries([20, 20], 1);
    const controller = new AbortController();
    const onProgress = ({ stage }) => stage === "factoring" && controller.abort(new Error("enough"));
    await expect(factor(sparseOf(size, entries), { signal: controller.signal, onProgress })).rejects.toThrow("enough");
  });

  test("solves that overlap do not disturb each other", async () => {
    const { size, entries } = gridEntries([9, 9], -0.4);
    const matrix = sparseOf(size, entries);
    const factors = await factor(matrix);
    const random = randomSource(3);
    const batches = [1, 37, 2].map((length) => Array.from({ length }, () => randomVector(random, size)));
    const solutions = (await Promise.all(batches.map((batch) => factors.solve(batch)))).flat();
    for (const [k, b] of batches.flat().entries()) expect(backwardError(matrix, solutions[k], b)).toBeLessThan(2e-14);
  });
});
