import { expect, test } from "vitest";
import { lowestEigenpairs, SparseMatrix, symmetricEigenpairs } from "../src/index.ts";

function sparse(size, entries) {
  const [rowIndex, columnIndex, re] = [0, 1, 2].map((part) => entries.map((entry) => entry[part]));
  return SparseMatrix.fromTriplets({ rows: size, columns: size, rowIndex, columnIndex, re });
}

const range = (length) => [...Array(length).keys()];
const diagonal = (size, value) =>
  sparse(
    size,
    range(size).map((i) => [i, i, value]),
  );
const spring = (i, j) => [
  [i, i, 1],
  [j, j, 1],
  [i, j, -1],
  [j, i, -1],
];
const chain = (size, first = 0, step = 1) =>
  range(size - 1).flatMap((i) => spring(first + i * step, first + (i + 1) * step));
const chainValue = (n, size) => 4 * Math.sin((n * Math.PI) / (2 * size)) ** 2;

function expectPairs(stiffness, mass, { values, vectors }, exact) {
  const rows = [...values].map((_, index) => vectors.subarray(index * mass.rows, (index + 1) * mass.rows));
  expect([...values]).toEqual(exact.map((value) => expect.closeTo(value, 11)));
  rows.forEach((row, i) => {
    const weighed = mass.multiply(row);
    const residual = stiffness.multiply(row).map((entry, at) => entry - values[i] * weighed[at]);
    expect(Math.hypot(...residual)).toBeLessThan(1e-9);
    const products = rows.map((other, j) => other.reduce((sum, x, at) => sum + x * weighed[at], i === j ? -1 : 0));
    expect(Math.hypot(...products)).toBeLessThan(1e-12);
  });
}

test.each([1, 2, 3, 30])("a dense matrix of size %i gives all its pairs", (size) => {
  const entries = range(size * size).map((at) => [Math.floor(at / size), at % size]);
  // min(i, j) is the inverse of a chain that is held at one end.
  const matrix = sparse(
    size,
    entries.map(([i, j]) => [i, j, Math.min(i, j) + 1]),
  );
  const exact = range(size).map((n) => 1 / chainValue(2 * n + 1, 2 * size + 1));
  expectPairs(matrix, diagonal(size, 1), symmetricEigenpairs(size, matrix.re), exact.reverse());
});

test("a square net gives every copy of its repeated eigenvalues, and is not cut between them", async () => {
  const side = 24;
  const net = sparse(
    side ** 2,
    range(side).flatMap((i) => [...chain(side, i * side), ...chain(side, i, side)]),
  );
  const mass = diagonal(side ** 2, 2);
  const exact = range(side ** 2)
    .map((at) => (chainValue(at % side, side) + chainValue(Math.floor(at / side), side)) / 2)
    .sort((a, b) => a - b);
  expectPairs(net, mass, await lowestEigenpairs(net, mass, { shift: -0.01, count: 2 }), exact.slice(0, 3));
  const below = exact.filter((value) => value < 0.3);
  expectPairs(net, mass, await lowestEigenpairs(net, mass, { shift: -0.01, below: 0.3 }), below);
});

test("an eigenvalue may have more vectors than a block", async () => {
  const chains = sparse(
    440,
    range(11).flatMap((copy) => chain(40, 40 * copy)),
  );
  const mass = diagonal(440, 1);
  expectPairs(chains, mass, await lowestEigenpairs(chains, mass, { shift: -0.01 }), Array(11).fill(0));
  const unit = diagonal(50, 1);
  expectPairs(unit, unit, await lowestEigenpairs(unit, unit, { shift: 0 }), Array(50).fill(1));
});

test("fixed unknowns are left out, and no more pairs come than there are", async () => {
  const options = { shift: 0, count: 99, fixed: Int32Array.of(0, 12) };
  const { values, vectors } = await lowestEigenpairs(sparse(13, chain(13)), diagonal(13, 1), options);
  expect([...values]).toEqual(range(11).map((n) => expect.closeTo(chainValue(n + 1, 12), 12)));
  expect(Math.abs(vectors[0]) + Math.abs(vectors[12])).toBe(0);
});

test("a shift among the eigenvalues, an unsymmetric matrix and an indefinite mass are refused", async () => {
  const [stiffness, mass] = [sparse(9, chain(9)), diagonal(9, 1)];
  await expect(lowestEigenpairs(stiffness, mass, { shift: 0.3 })).rejects.toMatchObject({ code: "bad-shift" });
  await expect(lowestEigenpairs(sparse(9, [[0, 1, 1]]), mass, { shift: -1 })).rejects.toMatchObject({
    code: "not-symmetric",
  });
  await expect(lowestEigenpairs(stiffness, diagonal(9, -1), { shift: 1 })).rejects.toMatchObject({
    code: "not-definite",
  });
});
