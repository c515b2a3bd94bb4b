import { SparseMatrix } from "../src/index.ts";

/** Uniform numbers in [0, 1) from a seed. */
export function randomSource(seed) {
  let state = (seed >>> 0) + 1;
  return () => {
    state = (state + 0x9e3779b9) | 0;
    let z = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    z = Math.imul(z ^ (z >>> 15), 0x735a2d97);
    return ((z ^ (z >>> 15)) >>> 0) / 2 ** 32;
  };
}

export const randomArray = (random, length) => Float64Array.from({ length }, () => 2 * random() - 1);
export const randomVector = (random, length) => ({ re: randomArray(random, length), im: randomArray(random, length) });

/** From a list of [row, column, re, im]. */
export function sparseOf(size, entries) {
  const [rowIndex, columnIndex, re, im] = [0, 1, 2, 3].map((k) => entries.map((entry) => entry[k] ?? 0));
  return SparseMatrix.fromTriplets({ rows: size, columns: size, rowIndex, columnIndex, re, im });
}

/** The largest difference between two vectors, over the largest entry of the second. */
export function distance(x, y) {
  let most = 0;
  let size = 0;
  for (let i = 0; i < y.re.length; i++) {
    most = Math.max(most, Math.hypot(x.re[i] - y.re[i], x.im[i] - y.im[i]));
    size = Math.max(size, Math.hypot(y.re[i], y.im[i]));
  }
  return most && most / size;
}

/** The backward error, from the assembled matrix and plain loops. */
export function backwardError(matrix, x, b) {
  const norm = ({ re, im }) => re.reduce((most, value, i) => Math.max(most, Math.hypot(value, im[i])), 0);
  const sums = new Float64Array(matrix.rows);
  matrix.forEach((i, _, re, im) => {
    sums[i] += Math.hypot(re, im);
  });
  return (distance(matrix.multiply(x), b) * norm(b)) / (norm({ re: sums, im: sums.map(() => 0) }) * norm(x) + norm(b));
}

/** The entries of the nearest-neighbour Laplacian of a box with free sides, plus `shift` on the diagonal. */
export function gridEntries(sides, shift) {
  const size = sides.reduce((product, side) => product * side);
  const entries = [];
  for (let i = 0; i < size; i++) {
    entries.push([i, i, shift]);
    let step = 1;
    for (const side of sides) {
      const j = i + step;
      if (Math.floor(i / step) % side < side - 1) entries.push([i, i, 1], [j, j, 1], [i, j, -1], [j, i, -1]);
      step *= side;
    }
  }
  return { size, entries };
}

/** The unknowns of each cell of a square mesh of `cells`² quadrilaterals of some order. */
export function quadCells(cells, order) {
  const side = cells * order + 1;
  const rows = Array.from({ length: cells * cells }, (_, cell) => {
    const corner = Math.floor(cell / cells) * order * side + (cell % cells) * order;
    return Int32Array.from(
      { length: (order + 1) ** 2 },
      (_, k) => corner + Math.floor(k / (order + 1)) * side + (k % (order + 1)),
    );
  });
  const all = Int32Array.from({ length: side * side }, (_, i) => i);
  const rim = all.filter((i) => i < side || i >= side * (side - 1) || i % side === 0 || i % side === side - 1);
  return { size: side * side, rows, rim };
}

/** A random square matrix, row-major. */
export function randomBlock(random, size, symmetric) {
  const values = randomArray(random, size * size);
  for (let i = 0; symmetric && i < size; i++) for (let j = 0; j < i; j++) values[i * size + j] = values[j * size + i];
  return values;
}

/** A graph without small separators, whose root front takes a fixed share of the unknowns. */
export function expander(size, degree, isSymmetric) {
  const random = randomSource(size);
  const entries = [];
  for (let k = 0; k < degree * size; k++) {
    const [i, j] = [k % size, Math.floor(random() * size)];
    const value = [random() - 0.5, random() - 0.5];
    entries.push([i, j, ...value], [j, i, ...(isSymmetric ? value : [random(), 0])]);
  }
  return sparseOf(size, entries);
}
