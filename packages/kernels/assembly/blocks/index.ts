// Lists of products of small dense matrices, each stored by rows.
import { Ints } from "../common/arrays";
import { addProduct } from "../common/simd";

/** Writes a row of `inner` entries times a matrix. */
function multiplyRow(out: usize, row: usize, matrix: usize, inner: i32, columns: i32): void {
  const stride = usize(columns) << 3;
  const end = row + (usize(inner) << 3);
  let column: usize = 0;
  for (; column + 64 <= stride; column += 64) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let at = row, from = matrix + column; at < end; at += 8, from += stride) {
      const factor = v128.load64_splat(at);
      a = addProduct(a, factor, v128.load(from));
      b = addProduct(b, factor, v128.load(from, 16));
      c = addProduct(c, factor, v128.load(from, 32));
      d = addProduct(d, factor, v128.load(from, 48));
    }
    v128.store(out + column, a);
    v128.store(out + column, b, 16);
    v128.store(out + column, c, 32);
    v128.store(out + column, d, 48);
  }
  for (; column + 16 <= stride; column += 16) {
    let sum = f64x2.splat(0);
    for (let at = row, from = matrix + column; at < end; at += 8, from += stride) {
      sum = addProduct(sum, v128.load64_splat(at), v128.load(from));
    }
    v128.store(out + column, sum);
  }
  if (column === stride) return;
  let last: f64 = 0;
  for (let at = row, from = matrix + column; at < end; at += 8, from += stride) last += load<f64>(at) * load<f64>(from);
  store<f64>(out + column, last);
}

/** C = A B for each entry of a list, in order: the addresses of C, A and B, then A's rows and columns and B's columns. */
export function multiplyBlocks(list: Ints, count: i32): void {
  for (let index = 0; index < count; index++) {
    const entry = list.from(6 * index);
    const inner = entry[4];
    const columns = entry[5];
    for (let row = 0; row < entry[3]; row++) {
      const out = usize(entry[0]) + (usize(row * columns) << 3);
      multiplyRow(out, usize(entry[1]) + (usize(row * inner) << 3), usize(entry[2]), inner, columns);
    }
  }
}
