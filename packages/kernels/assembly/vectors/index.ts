/**
 * out = base + Σ weightᵢ vectorᵢ on the entries from `first` up to `end`; `out` may be `base`. `terms` holds 16 bytes
 * for each i: the weight, then the vector's address.
 */
export function combine(out: usize, base: usize, terms: usize, count: i32, first: i32, end: i32): void {
  const stop = usize(end) << 3;
  const last = terms + (usize(count) << 4);
  let at = usize(first) << 3;
  for (; at + 64 <= stop; at += 64) {
    let a = v128.load(base + at);
    let b = v128.load(base + at, 16);
    let c = v128.load(base + at, 32);
    let d = v128.load(base + at, 48);
    for (let term = terms; term < last; term += 16) {
      const weight = v128.load64_splat(term);
      const from = load<usize>(term, 8) + at;
      a = f64x2.add(a, f64x2.mul(weight, v128.load(from)));
      b = f64x2.add(b, f64x2.mul(weight, v128.load(from, 16)));
      c = f64x2.add(c, f64x2.mul(weight, v128.load(from, 32)));
      d = f64x2.add(d, f64x2.mul(weight, v128.load(from, 48)));
    }
    v128.store(out + at, a);
    v128.store(out + at, b, 16);
    v128.store(out + at, c, 32);
    v128.store(out + at, d, 48);
  }
  for (; at < stop; at += 8) {
    let sum = load<f64>(base + at);
    for (let term = terms; term < last; term += 16) sum += load<f64>(term) * load<f64>(load<usize>(term, 8) + at);
    store<f64>(out + at, sum);
  }
}

/** The Euclidean norm of a vector. */
export function norm(vector: usize, size: i32): f64 {
  const stop = vector + (usize(size) << 3);
  let sums = f64x2.splat(0);
  for (; vector + 16 <= stop; vector += 16) sums = f64x2.add(sums, f64x2.mul(v128.load(vector), v128.load(vector)));
  const last = vector < stop ? load<f64>(vector) : 0;
  return sqrt(f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1) + last * last);
}
