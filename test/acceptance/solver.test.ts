import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { BlockMatrix, factor } from "../../packages/linalg/src/index.ts";
import {
  backwardError,
  expander,
  quadCells,
  randomBlock,
  randomSource,
  randomVector,
} from "../../packages/linalg/test/support.ts";
import { inProject } from "../support/scattering.ts";

function cellsWithBorder() {
  const random = randomSource(1);
  const { size, rows, rim } = quadCells(165, 1);
  const matrix = new BlockMatrix(size);
  for (const cell of rows) matrix.addBlock({ rows: cell, re: randomBlock(random, 4, true) });
  matrix.addLowRank({
    unknowns: rim,
    vectors: randomVector(random, 9 * rim.length).re,
    weights: randomVector(random, 9),
  });
  return matrix;
}

test.each([
  ["L D Lᵀ with delayed pivots", () => expander(3600, 3, true)],
  ["L U with delayed pivots", () => expander(2900, 3, false)],
  ["the ordering of blocks with a border", cellsWithBorder],
])("%s gives the same bits on one thread and on three", async (_, make) => {
  const matrix = make();
  const assembled = matrix instanceof BlockMatrix ? matrix.toSparse() : matrix;
  const b = randomVector(randomSource(2), assembled.rows);
  const [one, three] = [await factor(matrix, { threads: 1 }), await factor(matrix, { threads: 3 })];
  expect(one.statistics.delayedPivots).toBeGreaterThan(0);
  expect(three.statistics.entries).toBe(one.statistics.entries);
  const [[x], [y]] = [await one.solve([b]), await three.solve([b])];
  expect(y.re.every((value, i) => value === x.re[i] && y.im[i] === x.im[i])).toBe(true);
  expect(backwardError(assembled, y, b)).toBeLessThan(4e-14);
});

/** Runs a program on the built packages, in a process that must end by itself, and returns the JSON that it prints. */
function runAlone(program) {
  const words = ["--input-type=module", "--eval", program];
  return JSON.parse(execFileSync(process.execPath, words, { cwd: inProject("packages/linalg"), timeout: 300_000 }));
}

test("a pool that is never closed does not keep its process alive", () => {
  const program = `import { graphKernels, ThreadPool } from "@anechoic/kernels";
    globalThis.pool = await ThreadPool.start(graphKernels, 2);
    console.log(pool.size);`;
  expect(runAlone(program)).toBe(2);
});

test.each([
  ["disposed of", 60, 1000, "factors.dispose();"],
  ["dropped", 60, 1000, ""],
  ["made on two threads", 1400, 24, "factors.dispose();"],
])("memory stays flat when factorizations are %s", (_, size, count, ending) => {
  const program = `import { BlockMatrix, factor } from "@anechoic/linalg";
    const [size, matrix] = [${size}, new BlockMatrix(${size})];
    const re = new Float64Array(size * size).map((_, k) => (k % (size + 1) ? 1 : size));
    const block = { rows: new Int32Array(size).map((_, i) => i), re, im: re };
    matrix.addBlock(block);
    matrix.addBlock(block);
    const megabytes = [];
    for (let pass = 0; pass < ${count}; pass++) {
      const factors = await factor(matrix, { threads: 2 });
      await factors.solve([{ re: re.subarray(0, size), im: re.subarray(0, size) }]);
      ${ending}
      megabytes.push(process.memoryUsage.rss() / 2 ** 20);
    }
    console.log(JSON.stringify(megabytes));`;
  const megabytes = runAlone(program);
  expect(Math.max(...megabytes.slice(count / 2))).toBeLessThan(1.4 * Math.max(...megabytes.slice(0, count / 2)));
});
