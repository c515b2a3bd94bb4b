import { expect, test } from "vitest";
import { factor } from "../src/index.ts";
import { backwardError, expander, gridEntries, randomSource, randomVector, sparseOf } from "./support.ts";

test("two threads give the bits that one does", async () => {
  const matrix = expander(2900, 3, true);
  const b = randomVector(randomSource(2), matrix.rows);
  const [x] = await (await factor(matrix, { threads: 1 })).solve([b]);
  expect(await (await factor(matrix, { threads: 2 })).solve([b])).toEqual([x]);
  expect(backwardError(matrix, x, b)).toBeLessThan(4e-14);
});

test("factors that will not fit are refused before any is computed", async () => {
  const stages = new Set();
  const refusal = factor(expander(36_000, 4, true), { threads: 1, onProgress: ({ stage }) => stages.add(stage) });
  await expect(refusal).rejects.toMatchObject({ code: "out-of-memory", message: expect.stringMatching(/GiB.*petsc/) });
  expect([...stages]).not.toContain("factoring");
});

test("a thread count is checked", () => expect(factor(sparseOf(0, []), { threads: 0.5 })).rejects.toThrow(/threads/));

test("memory that is used again, even while a solve is pending, harms neither factorization", async () => {
  const matrices = [9, 14, 11].map((side) => sparseOf(side * side, gridEntries([side, side], -0.3).entries));
  const pending = [];
  for (const matrix of [...matrices, ...matrices]) {
    const b = randomVector(randomSource(1), matrix.rows);
    const factors = await factor(matrix);
    const solved = factors.solve([b]);
    await Promise.resolve();
    factors.dispose();
    pending.push(solved.then(([x]) => backwardError(matrix, x, b)));
  }
  expect(Math.max(...(await Promise.all(pending)))).toBeLessThan(2e-14);
});
