// Filters over histories. A filter is the address of its oldest tap, in 16 bytes, and then a pair of weights for each
// tap. The two lanes hold a value and a flux, and are added at the end.
import { addProduct } from "../common/simd";

function addLanes(out: usize, first: v128, second: v128): void {
  const sums = f64x2.add(v128.shuffle<f64>(first, second, 0, 2), v128.shuffle<f64>(first, second, 1, 3));
  v128.store(out, f64x2.add(v128.load(out), sums));
}

/** Adds the sum of some filters, `shift` bytes later in their histories, to one double. */
export function convolveOne(out: usize, filters: usize, end: usize, taps: i32, shift: usize): void {
  let even = f64x2.splat(0);
  let odd = even;
  for (let at = filters; at < end; ) {
    let past = load<usize>(at) + shift;
    at += 16;
    for (const last = at + (usize(taps) << 4); at < last; at += 32, past += 32) {
      even = addProduct(even, v128.load(at), v128.load(past));
      odd = addProduct(odd, v128.load(at, 16), v128.load(past, 16));
    }
  }
  const sum = f64x2.add(even, odd);
  store<f64>(out, load<f64>(out) + f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1));
}

/** The same for eight steps in a row. Each level that is loaded serves two taps. */
export function convolveEight(out: usize, filters: usize, end: usize, taps: i32, shift: usize): void {
  let a = f64x2.splat(0);
  let b = a;
  let c = a;
  let d = a;
  let e = a;
  let f = a;
  let g = a;
  let h = a;
  for (let at = filters; at < end; ) {
    let past = load<usize>(at) + shift;
    at += 16;
    for (const last = at + (usize(taps) << 4); at < last; at += 32, past += 32) {
      const older = v128.load(at);
      const newer = v128.load(at, 16);
      let one = v128.load(past);
      let other = v128.load(past, 16);
      a = addProduct(addProduct(a, older, one), newer, other);
      one = v128.load(past, 32);
      b = addProduct(addProduct(b, older, other), newer, one);
      other = v128.load(past, 48);
      c = addProduct(addProduct(c, older, one), newer, other);
      one = v128.load(past, 64);
      d = addProduct(addProduct(d, older, other), newer, one);
      other = v128.load(past, 80);
      e = addProduct(addProduct(e, older, one), newer, other);
      one = v128.load(past, 96);
      f = addProduct(addProduct(f, older, other), newer, one);
      other = v128.load(past, 112);
      g = addProduct(addProduct(g, older, one), newer, other);
      h = addProduct(addProduct(h, older, other), newer, v128.load(past, 128));
    }
  }
  addLanes(out, a, b);
  addLanes(out + 16, c, d);
  addLanes(out + 32, e, f);
  addLanes(out + 48, g, h);
}
