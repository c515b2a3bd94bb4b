import type { ComplexArray } from "@anechoic/math";

const PANEL = 32;

/**
 * Factors a row-major complex matrix in place, with partial pivoting, and returns what solves with it.
 * Real and imaginary parts alternate.
 */
export function factorDense(matrix: Float64Array, size: number): (load: ComplexArray) => ComplexArray {
  const order = Int32Array.from({ length: size }, (_, i) => i);
  const packed = new Float64Array(2 * PANEL * (size + 1));
  for (let start = 0; start < size; start += PANEL) {
    const end = Math.min(size, start + PANEL);
    for (let column = start; column < end; column++) {
      pivot(matrix, size, column, order);
      eliminate(matrix, size, column, end);
    }
    if (end === size) break;
    for (let row = start; row < end; row++) {
      for (let above = start; above < row; above++) subtractRow(matrix, size, row, above, end, size);
      for (let column = end; column < size; column++) {
        packed[2 * (column * PANEL + row - start)] = matrix[2 * (row * size + column)];
        packed[2 * (column * PANEL + row - start) + 1] = matrix[2 * (row * size + column) + 1];
      }
    }
    for (let row = end; row + 1 < size; row += 2) updateTwoRows(matrix, size, row, start, packed);
    if ((size - end) % 2 === 0) continue;
    for (let above = start; above < end; above++) subtractRow(matrix, size, size - 1, above, end, size);
  }
  return (load) => substitute(matrix, order, load);
}

function pivot(matrix: Float64Array, size: number, column: number, order: Int32Array): void {
  let best = column;
  let largest = 0;
  for (let row = column; row < size; row++) {
    const magnitude = Math.abs(matrix[2 * (row * size + column)]) + Math.abs(matrix[2 * (row * size + column) + 1]);
    if (magnitude > largest) [best, largest] = [row, magnitude];
  }
  if (largest === 0) throw new Error(`The matrix is singular or not finite at column ${column}.`);
  if (best === column) return;
  const kept = matrix.slice(2 * best * size, 2 * (best + 1) * size);
  matrix.copyWithin(2 * best * size, 2 * column * size, 2 * (column + 1) * size);
  matrix.set(kept, 2 * column * size);
  [order[best], order[column]] = [order[column], order[best]];
}

/** Clears a column below the diagonal, as far to the right as `end`. The diagonal keeps the inverse pivot. */
function eliminate(matrix: Float64Array, size: number, column: number, end: number): void {
  const diagonal = 2 * column * (size + 1);
  const square = matrix[diagonal] ** 2 + matrix[diagonal + 1] ** 2;
  const re = matrix[diagonal] / square;
  const im = -matrix[diagonal + 1] / square;
  matrix[diagonal] = re;
  matrix[diagonal + 1] = im;
  for (let row = column + 1; row < size; row++) {
    const at = 2 * (row * size + column);
    const multiplierRe = matrix[at] * re - matrix[at + 1] * im;
    matrix[at + 1] = matrix[at] * im + matrix[at + 1] * re;
    matrix[at] = multiplierRe;
    subtractRow(matrix, size, row, column, column + 1, end);
  }
}

function subtractRow(matrix: Float64Array, size: number, row: number, above: number, from: number, to: number): void {
  const re = matrix[2 * (row * size + above)];
  const im = matrix[2 * (row * size + above) + 1];
  for (
    let a = 2 * (row * size + from), b = 2 * (above * size + from), left = to - from;
    left > 0;
    left--, a += 2, b += 2
  ) {
    matrix[a] -= re * matrix[b] - im * matrix[b + 1];
    matrix[a + 1] -= re * matrix[b + 1] + im * matrix[b];
  }
}

/** Subtracts the panel's product from two rows, two columns at a time so that the sums stay in registers. */
function updateTwoRows(matrix: Float64Array, size: number, row: number, start: number, packed: Float64Array): void {
  const upper = 2 * row * size;
  const lower = upper + 2 * size;
  for (let column = start + PANEL; column < size; column += 2) {
    let re00 = 0;
    let im00 = 0;
    let re01 = 0;
    let im01 = 0;
    let re10 = 0;
    let im10 = 0;
    let re11 = 0;
    let im11 = 0;
    let a = upper + 2 * start;
    let b = lower + 2 * start;
    for (
      let p = 2 * column * PANEL, last = p + 2 * PANEL;
      p < last;
      p = (p + 2) | 0, a = (a + 2) | 0, b = (b + 2) | 0
    ) {
      const aRe = matrix[a];
      const aIm = matrix[(a + 1) | 0];
      const bRe = matrix[b];
      const bIm = matrix[(b + 1) | 0];
      let re = packed[p];
      let im = packed[(p + 1) | 0];
      re00 += aRe * re - aIm * im;
      im00 += aRe * im + aIm * re;
      re10 += bRe * re - bIm * im;
      im10 += bRe * im + bIm * re;
      re = packed[(p + 2 * PANEL) | 0];
      im = packed[(p + 2 * PANEL + 1) | 0];
      re01 += aRe * re - aIm * im;
      im01 += aRe * im + aIm * re;
      re11 += bRe * re - bIm * im;
      im11 += bRe * im + bIm * re;
    }
    matrix[upper + 2 * column] -= re00;
    matrix[upper + 2 * column + 1] -= im00;
    matrix[lower + 2 * column] -= re10;
    matrix[lower + 2 * column + 1] -= im10;
    if (column + 1 === size) break;
    matrix[upper + 2 * column + 2] -= re01;
    matrix[upper + 2 * column + 3] -= im01;
    matrix[lower + 2 * column + 2] -= re11;
    matrix[lower + 2 * column + 3] -= im11;
  }
}

function substitute(matrix: Float64Array, order: Int32Array, load: ComplexArray): ComplexArray {
  const size = order.length;
  const re = Float64Array.from(order, (row) => load.re[row]);
  const im = Float64Array.from(order, (row) => load.im[row]);
  const subtractKnown = (row: number, from: number, to: number): void => {
    for (let column = from, at = 2 * (row * size + from); column < to; column++, at += 2) {
      re[row] -= matrix[at] * re[column] - matrix[at + 1] * im[column];
      im[row] -= matrix[at] * im[column] + matrix[at + 1] * re[column];
    }
  };
  for (let row = 0; row < size; row++) subtractKnown(row, 0, row);
  for (let row = size - 1; row >= 0; row--) {
    subtractKnown(row, row + 1, size);
    const at = 2 * row * (size + 1);
    [re[row], im[row]] = [
      re[row] * matrix[at] - im[row] * matrix[at + 1],
      re[row] * matrix[at + 1] + im[row] * matrix[at],
    ];
  }
  return { re, im };
}
