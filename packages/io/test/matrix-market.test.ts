import { SparseMatrix } from "@anechoic/linalg";
import { expect, test } from "vitest";
import { writeMatrixMarket } from "../src/index.ts";

test("a matrix is written by coordinates that count from 1", () => {
  const entries = { rows: 2, columns: 3, rowIndex: [1, 0], columnIndex: [2, 0], re: [1 / 3, 1e-300] };
  expect(writeMatrixMarket(SparseMatrix.fromTriplets(entries))).toBe(
    "%%MatrixMarket matrix coordinate real general\n2 3 2\n1 1 1e-300\n2 3 0.3333333333333333\n",
  );
  expect(writeMatrixMarket(SparseMatrix.fromTriplets({ ...entries, im: [-2, 0] }))).toBe(
    "%%MatrixMarket matrix coordinate complex general\n2 3 2\n1 1 1e-300 0\n2 3 0.3333333333333333 -2\n",
  );
});

test("a vector is written as one column, and must be finite", () => {
  expect(writeMatrixMarket({ re: Float64Array.of(1, 2), im: Float64Array.of(3, 4) })).toBe(
    "%%MatrixMarket matrix array complex general\n2 1\n1 3\n2 4\n",
  );
  expect(() => writeMatrixMarket(Float64Array.of(0, Number.NaN))).toThrow(/entry 1 is NaN/);
});
