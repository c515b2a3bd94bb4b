import { Doubles, Ints } from "../common/arrays";
import { addProduct } from "../common/simd";

/** out += weight · source, for `length` doubles. */
export function addMultiple(out: usize, source: usize, weight: f64, length: i32): void {
  const factor = f64x2.splat(weight);
  const pairs = usize(length >> 1) << 4;
  for (let at: usize = 0; at < pairs; at += 16) {
    v128.store(out + at, addProduct(v128.load(out + at), factor, v128.load(source + at)));
  }
  if (length & 1) store<f64>(out + pairs, load<f64>(out + pairs) + weight * load<f64>(source + pairs));
}

/** The weighted sum of `count` matrices, given by their addresses. One whose weight is zero is not read. */
export function combineMatrices(addresses: Ints, weights: Doubles, count: i32, length: i32, out: usize): void {
  memory.fill(out, 0, usize(length) << 3);
  for (let index = 0; index < count; index++) {
    if (weights[index] !== 0) addMultiple(out, usize(addresses[index]), weights[index], length);
  }
}
