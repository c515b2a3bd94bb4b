/** sum + a b in both lanes: fused if the module is compiled with relaxed SIMD. */
export function addProduct(sum: v128, a: v128, b: v128): v128 {
  if (ASC_FEATURE_RELAXED_SIMD) return f64x2.relaxed_madd(a, b, sum);
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** i z, for a complex number held as (re, im). */
export function timesI(z: v128): v128 {
  return f64x2.mul(v128.shuffle<f64>(z, z, 1, 0), f64x2(-1, 1));
}

/** The product of two complex numbers held as (re, im). */
export function times(a: v128, b: v128): v128 {
  return addProduct(f64x2.mul(v128.shuffle<f64>(a, a, 0, 0), b), v128.shuffle<f64>(a, a, 1, 1), timesI(b));
}

/** |re| + |im|, which is within √2 of the modulus and overflows no sooner. */
export function magnitude(z: v128): f64 {
  return abs(f64x2.extract_lane(z, 0)) + abs(f64x2.extract_lane(z, 1));
}

/** 1 / z, without overflow on the way. */
export function reciprocal(z: v128): v128 {
  const scale = 1 / magnitude(z);
  const re = f64x2.extract_lane(z, 0) * scale;
  const im = f64x2.extract_lane(z, 1) * scale;
  const factor = scale / (re * re + im * im);
  return f64x2.replace_lane(f64x2.splat(re * factor), 1, -im * factor);
}
