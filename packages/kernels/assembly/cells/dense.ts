import { Doubles } from "../common/arrays";
import { addProduct } from "../common/simd";

/** Lays a table out in strips of four nodes, padded with zeros. In a strip, the parts of one point are together. */
export function packTable(entries: Doubles, count: i32, parts: i32, size: i32, packed: Doubles): void {
  for (let first = 0, at = 0; first < size; first += 4) {
    for (let point = 0; point < count; point++) {
      for (let part = 0; part < parts; part++) {
        for (let node = first; node < first + 4; node++) {
          packed[at++] = node < size ? entries[(part * count + point) * size + node] : 0;
        }
      }
    }
  }
}

/** One strip of G B. */
function weighStrip(strip: usize, tensors: usize, count: i32, parts: i32, out: usize): void {
  const bytes = usize(parts) << 5;
  for (; count > 0; count--, strip += bytes) {
    for (let row = 0; row < parts; row++, out += 32) {
      let low = f64x2.splat(0);
      let high = low;
      for (let at = strip; at < strip + bytes; at += 32, tensors += 8) {
        const weight = v128.load64_splat(tensors);
        low = addProduct(low, weight, v128.load(at));
        high = addProduct(high, weight, v128.load(at, 16));
      }
      v128.store(out, low);
      v128.store(out, high, 16);
    }
  }
}

/** The 4 × 4 product of two strips, by rows of `tile`. */
function multiplyStrips(left: usize, right: usize, bytes: usize, tile: usize): void {
  let low0 = f64x2.splat(0);
  let low1 = low0;
  let low2 = low0;
  let low3 = low0;
  let high0 = low0;
  let high1 = low0;
  let high2 = low0;
  let high3 = low0;
  for (const end = left + bytes; left < end; left += 32, right += 32) {
    const low = v128.load(right);
    const high = v128.load(right, 16);
    let factor = v128.load64_splat(left);
    low0 = addProduct(low0, factor, low);
    high0 = addProduct(high0, factor, high);
    factor = v128.load64_splat(left, 8);
    low1 = addProduct(low1, factor, low);
    high1 = addProduct(high1, factor, high);
    factor = v128.load64_splat(left, 16);
    low2 = addProduct(low2, factor, low);
    high2 = addProduct(high2, factor, high);
    factor = v128.load64_splat(left, 24);
    low3 = addProduct(low3, factor, low);
    high3 = addProduct(high3, factor, high);
  }
  v128.store(tile, low0);
  v128.store(tile, high0, 16);
  v128.store(tile, low1, 32);
  v128.store(tile, high1, 48);
  v128.store(tile, low2, 64);
  v128.store(tile, high2, 80);
  v128.store(tile, low3, 96);
  v128.store(tile, high3, 112);
}

/** For a packed table. If each G is symmetric, half is computed and mirrored. `scratch` holds a strip and 16 doubles. */
export function denseCellMatrix(
  packed: usize,
  tensors: usize,
  count: i32,
  parts: i32,
  size: i32,
  symmetric: bool,
  scratch: usize,
  out: Doubles,
): void {
  const bytes = usize(count * parts) << 5;
  const tile = changetype<Doubles>(scratch + bytes);
  for (let column = 0; column < size; column += 4) {
    weighStrip(packed + usize(column >> 2) * bytes, tensors, count, parts, scratch);
    for (let row = symmetric ? column : 0; row < size; row += 4) {
      multiplyStrips(packed + usize(row >> 2) * bytes, scratch, bytes, scratch + bytes);
      for (let i = row; i < min(size, row + 4); i++) {
        for (let j = column; j < min(size, column + 4); j++) {
          const entry = tile[4 * (i - row) + j - column];
          out[i * size + j] = entry;
          if (symmetric) out[j * size + i] = entry;
        }
      }
    }
  }
}
