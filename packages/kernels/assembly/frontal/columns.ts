// Operations on the columns of the front and of its panel. They run over the zeros at a column's end.
import { addProduct, magnitude } from "../common/simd";
import { Front, valueAt } from "./front";

function subtractReal(target: usize, source: usize, matrix: usize, factors: usize, length: i32, depth: i32): void {
  const step = Front.step;
  const end = factors + usize(depth) * step;
  for (let offset: usize = 0; offset < usize(length) << 3; offset += 64) {
    let s0 = f64x2.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    for (let a = matrix + offset, f = factors; f !== end; a += step, f += step) {
      const factor = v128.load64_splat(f);
      s0 = addProduct(s0, v128.load(a), factor);
      s1 = addProduct(s1, v128.load(a, 16), factor);
      s2 = addProduct(s2, v128.load(a, 32), factor);
      s3 = addProduct(s3, v128.load(a, 48), factor);
    }
    v128.store(target + offset, f64x2.sub(v128.load(source + offset), s0));
    v128.store(target + offset, f64x2.sub(v128.load(source + offset, 16), s1), 16);
    v128.store(target + offset, f64x2.sub(v128.load(source + offset, 32), s2), 32);
    v128.store(target + offset, f64x2.sub(v128.load(source + offset, 48), s3), 48);
  }
}

function subtractComplex(target: usize, source: usize, matrix: usize, factors: usize, length: i32, depth: i32): void {
  const step = Front.step;
  const imaginary = Front.imaginary;
  const end = factors + usize(depth) * step;
  for (let offset: usize = 0; offset < usize(length) << 3; offset += 32) {
    let re0 = v128.load(source + offset);
    let re1 = v128.load(source + offset, 16);
    let im0 = v128.load(source + offset + imaginary);
    let im1 = v128.load(source + offset + imaginary, 16);
    for (let a = matrix + offset, f = factors; f !== end; a += step, f += step) {
      const re = v128.load64_splat(f);
      const im = v128.load64_splat(f + imaginary);
      const a0 = v128.load(a);
      const b0 = v128.load(a + imaginary);
      re0 = f64x2.sub(re0, f64x2.sub(f64x2.mul(a0, re), f64x2.mul(b0, im)));
      im0 = f64x2.sub(im0, addProduct(f64x2.mul(a0, im), b0, re));
      const a1 = v128.load(a, 16);
      const b1 = v128.load(a + imaginary, 16);
      re1 = f64x2.sub(re1, f64x2.sub(f64x2.mul(a1, re), f64x2.mul(b1, im)));
      im1 = f64x2.sub(im1, addProduct(f64x2.mul(a1, im), b1, re));
    }
    v128.store(target + offset, re0);
    v128.store(target + offset, re1, 16);
    v128.store(target + offset + imaginary, im0);
    v128.store(target + offset + imaginary, im1, 16);
  }
}

/** target = source − matrix · factors over the panel's pivots, `factors` being a row. Zeros follow the result. */
export function subtractPanel(target: usize, source: usize, matrix: usize, factors: usize, length: i32): void {
  const depth = Front.done - Front.start;
  const end = target + (usize(length) << 3);
  if (Front.imaginary) {
    subtractComplex(target, source, matrix, factors, length, depth);
    pad(end + Front.imaginary);
  } else subtractReal(target, source, matrix, factors, length, depth);
  pad(end);
}

/** Writes the zeros that end a column. */
export function pad(address: usize): void {
  const zero = f64x2.splat(0);
  v128.store(address, zero);
  v128.store(address, zero, 16);
  v128.store(address, zero, 32);
  v128.store(address, zero, 48);
}

/** The largest magnitude in the rest of a column. */
export function largest(column: usize, length: i32): f64 {
  const imaginary = Front.imaginary;
  let most = f64x2.splat(0);
  for (const end = column + (usize(length) << 3); column < end; column += 32) {
    let first = f64x2.abs(v128.load(column));
    let second = f64x2.abs(v128.load(column, 16));
    if (imaginary) {
      first = f64x2.add(first, f64x2.abs(v128.load(column + imaginary)));
      second = f64x2.add(second, f64x2.abs(v128.load(column + imaginary, 16)));
    }
    most = f64x2.pmax(most, f64x2.pmax(first, second));
  }
  return max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1));
}

/** Where the largest of `length` entries is. */
export function placeOfLargest(column: usize, length: i32): i32 {
  let place = 0;
  let most: f64 = 0;
  for (let i = 0; i < length; i++) {
    const size = magnitude(valueAt(column + (usize(i) << 3)));
    if (size > most) {
      most = size;
      place = i;
    }
  }
  return place;
}

/** target = factor · source, or target += factor · source. */
export function scaleColumn(target: usize, source: usize, length: i32, factor: v128, accumulate: bool): void {
  const imaginary = Front.imaginary;
  const re = v128.shuffle<f64>(factor, factor, 0, 0);
  const im = v128.shuffle<f64>(factor, factor, 1, 1);
  const zero = f64x2.splat(0);
  for (const end = source + (usize(length) << 3); source < end; source += 16, target += 16) {
    const a = v128.load(source);
    let sum = addProduct(accumulate ? v128.load(target) : zero, a, re);
    if (imaginary) {
      const b = v128.load(source + imaginary);
      const old = accumulate ? v128.load(target + imaginary) : zero;
      v128.store(target + imaginary, addProduct(addProduct(old, a, im), b, re));
      sum = f64x2.sub(sum, f64x2.mul(b, im));
    }
    v128.store(target, sum);
  }
}

function swapDoubles(a: usize, b: usize): void {
  const held = load<f64>(a);
  store<f64>(a, load<f64>(b));
  store<f64>(b, held);
}

/** Exchanges two runs of entries, each with its own step in bytes. */
export function swapRuns(a: usize, aStep: usize, b: usize, bStep: usize, length: i32): void {
  const imaginary = Front.imaginary;
  for (; length > 0; length--, a += aStep, b += bStep) {
    swapDoubles(a, b);
    if (imaginary) swapDoubles(a + imaginary, b + imaginary);
  }
}
