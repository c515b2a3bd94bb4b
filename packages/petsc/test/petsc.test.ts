// What needs no MPI. test/acceptance/petsc.test.ts runs the real thing.
import { BlockMatrix, factor, type LinearSolver, SparseMatrix } from "@anechoic/linalg";
import { expect, test } from "vitest";
import { startPetsc } from "../src/index.ts";
import { borderedSize, partsOf } from "../src/parts.ts";

/** A solver that sums the parts as the ranks do, and factors them here. */
const throughParts: LinearSolver = {
  async factor(skeleton) {
    const size = borderedSize(skeleton);
    const entries = [];
    for (const [{ arrays, count }] of partsOf(skeleton)) {
      for (let k = 0; k < count; k++) entries.push(arrays.flatMap((pairs) => [pairs[2 * k], pairs[2 * k + 1]]));
    }
    const mirrored = entries
      .filter(([i, j]) => skeleton.symmetric && i !== j)
      .map(([i, j, ...value]) => [j, i, ...value]);
    const [rowIndex, columnIndex, re, im] = [0, 1, 2, 3].map((k) => [...entries, ...mirrored].map((entry) => entry[k]));
    const factors = await factor(
      SparseMatrix.fromTriplets({ rows: size, columns: size, rowIndex, columnIndex, re, im }),
    );
    const solve = async (values: Float64Array): Promise<void> => {
      const part = (first: number): Float64Array => new Float64Array(size).map((_, i) => values[2 * i + first] ?? 0);
      const [x] = await factors.solve([{ re: part(0), im: part(1) }]);
      values.set(values.map((_, k) => (k % 2 ? x.im : x.re)[k >> 1]));
    };
    return { ...factors.statistics, solve, dispose: () => factors.dispose() };
  },
};

test.each([0, 0.3])("the parts add up to a matrix of entries, blocks and modes, with a skew of %d", async (skew) => {
  const matrix = new BlockMatrix(9);
  const waves = (length: number): Float64Array => new Float64Array(length).map((_, k) => Math.sin(k * k + 1));
  for (let i = 0; i < 8; i++)
    matrix.addBlock({ rows: Int32Array.of(i + 1, i), re: Float64Array.of(1, -1, skew - 1, 1.1) });
  matrix.addEntry(4, 4, 0, 2);
  const weights = { re: Float64Array.of(-2, 0, 1), im: Float64Array.of(0, 0, -3) };
  matrix.addLowRank({ unknowns: Int32Array.of(8, 0, 3, 5), vectors: waves(12), weights });
  const solveBy = async (solver?: LinearSolver): Promise<number[]> => {
    const [{ re, im }] = await (await factor(matrix, { solver, fixed: Int32Array.of(3) })).solve([
      { re: waves(9), im: waves(9) },
    ]);
    return [...re, ...im];
  };
  expect(await solveBy(throughParts)).toEqual((await solveBy()).map((value) => expect.closeTo(value, 12)));
});

test("a low-rank term is sent as its vectors, in parts of bounded size", () => {
  const [size, modes] = [20_000, 30];
  const matrix = new BlockMatrix(size);
  const weights = { re: new Float64Array(modes).fill(2), im: new Float64Array(modes) };
  matrix.addLowRank({
    unknowns: new Int32Array(size).map((_, i) => i),
    vectors: new Float64Array(size * modes).fill(1),
    weights,
  });
  const counts = Array.from(partsOf({ ...matrix.parts(), symmetric: true }), ([part]) => part.count);
  expect(counts).toHaveLength(3);
  expect(counts[0] + counts[1] + counts[2]).toBe(modes * (size + 1));
});

const node = (program: string): string[] => [process.execPath, "-e", program, "--"];

test.each([
  [{ launcher: ["no-such-launcher"] }, /no-such-launcher is not installed.*apt install/],
  [{ launcher: node("console.error('No slots.'); process.exit(7)") }, /status 7.*No slots/s],
  [{ launcher: [] }, /must name a program/],
  [{ ranks: 1.5 }, /number of ranks/],
])("a start that fails says why", async (options, message) => {
  await expect(startPetsc(options)).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringMatching(message),
  });
});

test("a launcher that waits in a queue can be given up", async () => {
  const waiting = startPetsc({ launcher: node("setInterval(() => {}, 1000)"), signal: AbortSignal.timeout(50) });
  await expect(waiting).rejects.toMatchObject({ name: "TimeoutError" });
});
