import fc from "fast-check";
import { expect, test } from "vitest";
import { SparseMatrix } from "../src/index.ts";
import { sparseOf } from "./support.ts";

const SIZE = 13;

test("entries in any order come out by rising columns, with those at one place summed", () => {
  const [index, value] = [fc.nat(SIZE - 1), fc.integer({ min: -9, max: 9 })];
  const property = fc.property(fc.array(fc.tuple(index, index, value, value), { size: "medium" }), (entries) => {
    const sums = new Map();
    for (const [row, column, re, im] of entries) {
      const [, , sumRe, sumIm] = sums.get(row * SIZE + column) ?? [0, 0, 0, 0];
      sums.set(row * SIZE + column, [row, column, sumRe + re, sumIm + im]);
    }
    const found = [];
    sparseOf(SIZE, entries).forEach((...entry) => {
      found.push(entry);
    });
    expect(found).toEqual([...sums].sort(([a], [b]) => a - b).map(([, entry]) => entry));
  });
  fc.assert(property, { seed: 1 });
});

test.each([-1, 0.5, 3, 2 ** 32, Number.NaN])("the index %d is refused", (index) => {
  const build = (row, column) => () =>
    SparseMatrix.fromTriplets({ rows: 3, columns: 3, rowIndex: [0, row], columnIndex: [0, column], re: [1, 1] });
  expect(build(index, 1)).toThrow(`A row index is ${index},`);
  expect(build(1, index)).toThrow(`A column index is ${index},`);
});
