/**
 * Subtracts μ D₂ᵀD₂ v from `out`, where D₂ is the undivided second difference along lines of `count` entries that lie
 * `stride` apart. With v = uⁿ − uⁿ⁻¹ it damps the shortest waves of a leapfrog, and costs O(h³).
 */
export function dissipateAlong(
  stride: number,
  count: number,
  strength: number,
  v: Float64Array,
  out: Float64Array,
): void {
  for (let start = 0; start < v.length; start += count * stride) {
    for (let at = start + stride; at < start + (count - 1) * stride; at++) {
      const bend = strength * (v[at - stride] - 2 * v[at] + v[at + stride]);
      out[at - stride] -= bend;
      out[at] += 2 * bend;
      out[at + stride] -= bend;
    }
  }
}
