import { Doubles, Ints } from "../common/arrays";
import { addProduct } from "../common/simd";

/** y += A x. `rows` holds, for each row that has entries, its number and the end of its entries. */
export function addSparseRows(rows: Ints, count: i32, columns: Ints, values: Doubles, x: Doubles, y: Doubles): void {
  for (let row = 0, at = 0; row < count; row++) {
    const end = rows[2 * row + 1];
    let even = y[rows[2 * row]];
    let odd = 0.0;
    for (; at + 1 < end; at += 2) {
      even += values[at] * x[columns[at]];
      odd += values[at + 1] * x[columns[at + 1]];
    }
    if (at < end) even += values[at] * x[columns[at++]];
    y[rows[2 * row]] = even + odd;
  }
}

/**
 * y += A x, for entries that lie in bands of four consecutive rows, along diagonals. `bands` holds, for each, its
 * first row and the end of its diagonals. A diagonal has one first column and four values.
 */
export function addDiagonalRuns(bands: Ints, count: i32, columns: Ints, values: usize, x: usize, y: usize): void {
  for (let band = 0, at = 0; band < count; band++) {
    const target = y + (usize(bands[2 * band]) << 3);
    let upper = v128.load(target);
    let lower = v128.load(target, 16);
    for (const end = bands[2 * band + 1]; at < end; at++, values += 32) {
      const source = x + (usize(columns[at]) << 3);
      upper = addProduct(upper, v128.load(values), v128.load(source));
      lower = addProduct(lower, v128.load(values, 16), v128.load(source, 16));
    }
    v128.store(target, upper);
    v128.store(target, lower, 16);
  }
}
