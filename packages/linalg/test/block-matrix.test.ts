import fc from "fast-check";
import { expect, test } from "vitest";
import { assembleParts, BlockMatrix, factor, solveDenseComplex } from "../src/index.ts";
import {
  backwardError,
  distance,
  gridEntries,
  quadCells,
  randomArray,
  randomBlock,
  randomSource,
  randomVector,
  sparseOf,
} from "./support.ts";

const shapes = fc.record({
  seed: fc.nat(),
  cells: fc.integer({ min: 1, max: 4 }),
  order: fc.integer({ min: 1, max: 5 }),
  symmetric: fc.boolean(),
  complex: fc.boolean(),
  shared: fc.boolean(),
  modes: fc.array(fc.constantFrom(1, 5, 20, 60), { maxLength: 2 }),
  entries: fc.boolean(),
  fixedShare: fc.constantFrom(0, 0.1, 0.9),
});

function randomSystem(shape) {
  const random = randomSource(shape.seed);
  const { size, rows, rim } = quadCells(shape.cells, shape.order);
  const matrix = new BlockMatrix(size);
  const values = () => ({
    re: randomBlock(random, rows[0].length, shape.symmetric),
    im: shape.complex && random() < 0.3 ? randomBlock(random, rows[0].length, shape.symmetric) : null,
  });
  const common = values();
  for (const cell of rows) matrix.addBlock({ rows: cell, ...(shape.shared ? common : values()) });
  for (const modes of shape.modes) {
    const unknowns = rim.filter(() => random() < 0.8);
    const magnitudes = randomArray(random, modes).map((value) => (value > 0.8 ? 0 : 1e10 ** (value - 0.8)));
    const weights = {
      re: magnitudes.map((w) => w * (random() - 0.5)),
      im: magnitudes.map((w) => (shape.complex ? w : 0)),
    };
    matrix.addLowRank({ unknowns, vectors: randomArray(random, modes * unknowns.length), weights });
  }
  if (shape.entries) {
    const extra = Int32Array.of(matrix.grow(2), size + 1);
    const re = randomArray(random, 2);
    matrix.addBlock({ rows: extra, columns: Int32Array.of(size >> 1), re });
    matrix.addBlock({ rows: Int32Array.of(size >> 1), columns: extra, re });
    matrix.addBlock({ rows: Int32Array.of(size, 0, size), re: randomBlock(random, 3, true) });
    for (const unknown of [...extra, 1]) matrix.addEntry(unknown, unknown, 1, shape.complex ? 1 : 0);
  }
  const fixed = Int32Array.from({ length: size }, (_, i) => i).filter(() => random() < shape.fixedShare);
  return { matrix, fixed, random };
}

/** The assembled matrix with rows of the identity at fixed unknowns. */
function constrained(matrix, fixed) {
  const entries = Array.from(fixed, (i) => [i, i, 1]);
  const isFixed = new Set(fixed);
  matrix.toSparse().forEach((...entry) => {
    if (!isFixed.has(entry[0])) entries.push(entry);
  });
  return sparseOf(matrix.size, entries);
}

test("sums of blocks, entries and low-rank terms solve as their assembled form does", () =>
  fc.assert(
    fc.asyncProperty(shapes, async (shape) => {
      const { matrix, fixed, random } = randomSystem(shape);
      const rightSides = Array.from({ length: 1 + (shape.seed % 5) }, () => randomVector(random, matrix.size));
      expect(distance(matrix.multiply(rightSides[0]), matrix.toSparse().multiply(rightSides[0]))).toBeLessThan(1e-13);
      const factors = await factor(matrix, { fixed });
      expect(factors.statistics.symmetric).toBe(shape.symmetric);
      const whole = constrained(matrix, fixed);
      for (const [k, x] of (await factors.solve(rightSides)).entries()) {
        expect(backwardError(whole, x, rightSides[k])).toBeLessThan(1e-13);
        for (const i of fixed) expect(x.re[i]).toBe(rightSides[k].re[i]);
      }
    }),
    { seed: 11, numRuns: 80 },
  ));

function definiteBlock(size) {
  return randomBlock(randomSource(5), size, true).map((value, k) => (k % (size + 1) === 0 ? size : value));
}

test("interiors are condensed, and shared values are factored once", async () => {
  const { size, rows, rim } = quadCells(4, 16);
  const re = definiteBlock(289);
  const [shared, separate] = await Promise.all(
    [() => re, () => re.slice()].map((values) => {
      const matrix = new BlockMatrix(size);
      for (const cell of rows) matrix.addBlock({ rows: cell, re: values() });
      return factor(matrix, { fixed: rim });
    }),
  );
  expect(shared.statistics.skeleton).toBe(6 * 63 - 9);
  expect(shared.statistics.flops).toBeLessThan(separate.statistics.flops / 5);
  const b = randomVector(randomSource(1), size);
  expect(distance((await shared.solve([b]))[0], (await separate.solve([b]))[0])).toBeLessThan(1e-14);
});

test("the interior of a resonant cell stays in the global system", async () => {
  const matrix = new BlockMatrix(5);
  matrix.addBlock({ rows: Int32Array.of(0, 1, 2), re: Float64Array.of(1, 1, 1, 1, 1, 2, 1, 2, 0) });
  matrix.addBlock({ rows: Int32Array.of(2, 3, 4), re: Float64Array.of(1, 1, 0, 1, 3, 1, 0, 1, 3) });
  const factors = await factor(matrix);
  const x = new Float64Array(5);
  await factors.solveReal(matrix.multiply(Float64Array.of(1, 2, 3, 4, 5)), x);
  expect(factors.statistics.skeleton).toBe(2);
  for (const [i, value] of x.entries()) expect(value).toBeCloseTo(i + 1, 13);
});

test("a singular or non-finite block is refused", async () => {
  const withBlock = (...re) => {
    const matrix = new BlockMatrix(2);
    matrix.addBlock({ rows: Int32Array.of(1, 0), re: Float64Array.from(re) });
    return factor(matrix);
  };
  await expect(withBlock(0.1, 0.3, 0.3, 0.9)).rejects.toThrow(/singular/);
  await expect(withBlock(1, NaN, 0, 1)).rejects.toThrow(/NaN entry at unknown 1/);
});

test("a low-rank term cures a singular matrix, and costs far less than its dense form", async () => {
  const { size, entries } = gridEntries([600, 4], 0);
  const matrix = new BlockMatrix(size);
  for (const [i, j, re] of entries) matrix.addEntry(i, j, re);
  const modes = 40;
  const mode = (k) => Math.cos((Math.floor(k / 600) * Math.PI * ((k % 600) + 0.5)) / 600) / Math.sqrt(600);
  matrix.addLowRank({
    unknowns: Int32Array.from({ length: 600 }, (_, i) => i),
    vectors: Float64Array.from({ length: modes * 600 }, (_, k) => mode(k)),
    weights: { re: new Float64Array(modes), im: new Float64Array(modes).fill(-1) },
  });
  const factors = await factor(matrix);
  const exact = randomVector(randomSource(2), size);
  expect(distance((await factors.solve([matrix.multiply(exact)]))[0], exact)).toBeLessThan(1e-11);
  expect(factors.statistics.entries).toBeLessThan(600 ** 2 / 4);
});

test("another solver gets the skeleton, and is refined around", async () => {
  const shape = {
    seed: 4,
    cells: 3,
    order: 3,
    symmetric: true,
    complex: true,
    modes: [5],
    entries: true,
    fixedShare: 0.1,
  };
  const { matrix, fixed, random } = randomSystem(shape);
  let disposed = 0;
  const solver = {
    async factor(skeleton) {
      const { size } = skeleton;
      const a = { re: new Float64Array(size * size), im: new Float64Array(size * size) };
      assembleParts(skeleton).forEach((i, j, re, im) => {
        a.re[i * size + j] = Math.fround(re);
        a.im[i * size + j] = Math.fround(im);
      });
      const solve = async (values) => {
        const x = solveDenseComplex(size, a, {
          re: values.filter((_, k) => k % 2 === 0),
          im: values.filter((_, k) => k % 2),
        });
        values.set(values.map((_, k) => (k % 2 ? x.im : x.re)[k >> 1]));
      };
      return { entries: 0, flops: 0, bytes: 0, delayedPivots: 0, solve, dispose: () => disposed++ };
    },
  };
  const factors = await factor(matrix, { fixed, solver });
  const b = randomVector(random, matrix.size);
  expect(backwardError(constrained(matrix, fixed), (await factors.solve([b, b]))[1], b)).toBeLessThan(1e-13);
  factors.dispose();
  factors.dispose();
  expect(disposed).toBe(1);
});

test("indices and lengths are checked", () => {
  const matrix = new BlockMatrix(2);
  expect(() => matrix.addEntry(2, 0, 1)).toThrow(/row of an entry is 2/);
  expect(() => matrix.addBlock({ rows: Int32Array.of(0, -1), re: new Float64Array(4) })).toThrow(/is -1/);
  expect(() => matrix.addBlock({ rows: Int32Array.of(0, 1), re: new Float64Array(3) })).toThrow(/4 entries/);
});
