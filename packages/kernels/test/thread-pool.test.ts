import { expect, test } from "vitest";
import { frontalKernels, ThreadPool, threadCount } from "../src/index.ts";

/** The rows of five numbers that `writeTally` has set to zero: each thread writes its own. */
function rowsWritten(pool) {
  const address = pool.workspace.copy(new Float64Array(20).fill(1));
  pool.run("writeTally", address);
  return pool.workspace.doubles(address, 20).filter((value) => value === 0).length / 5;
}

test("a kernel runs once on each thread, also on memory that has grown, and on one after closing", async () => {
  const pool = await ThreadPool.start(frontalKernels, 3);
  expect(rowsWritten(pool)).toBe(3);
  pool.workspace.allocate(2.5 * 2 ** 30);
  expect(rowsWritten(pool)).toBe(3);
  pool.close();
  expect([pool.size, rowsWritten(pool)]).toEqual([1, 1]);
});

test("a worker's fault reaches the caller, and the pool goes on", async () => {
  const pool = await ThreadPool.start(frontalKernels, 2);
  const lastRow = pool.workspace.memory.buffer.byteLength - 40;
  expect(() => pool.run("writeTally", lastRow)).toThrow(/failed on a worker/);
  expect(rowsWritten(pool)).toBe(2);
  pool.close();
});

test("a thread count is checked, and has a default", () => {
  expect(threadCount()).toBeGreaterThanOrEqual(1);
  expect(() => threadCount(0)).toThrow(/number of threads/);
});
