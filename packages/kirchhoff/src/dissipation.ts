/**
 * Subtracts μ D₂ᵀD₂ v from `out`, where D₂ is the undivided second difference along lines of `count` entries that lie
 * `stride` apart. With v = uⁿ − uⁿ⁻¹ it damps the shortest waves of a leapfrog, and costs O(h³). Where
 * `mask` is zero, no difference is taken.
 */
export function dissipateAlong(
  stride: number,
  count: number,
  strength: number,
  v: Float64Array,
  out: Float64Array,
  mask?: Uint8Array,
): void {
  for (let start = 0; start < v.length; start += count * stride) {
    for (let at = start + stride; at < start + (count - 1) * stride; at++) {
      if (mask && !(mask[at - stride] & mask[at] & mask[at + stride])) continue;
      const bend = strength * (v[at - stride] - 2 * v[at] + v[at + stride]);
      out[at - stride] -= bend;
      out[at] += 2 * bend;
      out[at + stride] -= bend;
    }
  }
}
