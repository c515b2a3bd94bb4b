// Steps of the wave equation on a line, with the Courant number ν. They leave the ends to the caller.

/** The next level by centered differences: Givoli and Cohen (1995), eq. 25. Its ends are zero. */
export function leapfrogLine(now: Float64Array, before: Float64Array, courant: number): Float64Array {
  const next = new Float64Array(now.length);
  for (let j = 1; j < now.length - 1; j++) {
    next[j] = 2 * now[j] - before[j] + courant ** 2 * (now[j + 1] - 2 * now[j] + now[j - 1]);
  }
  return next;
}

/** The next Y₁ = uₜ and Y₂ = c uₓ, by eq. 45. At the first node Y₂ follows eq. 47; the other ends are zero. */
export function laxWendroffLine(rate: Float64Array, slope: Float64Array, courant: number): Float64Array[] {
  const advance = (own: Float64Array, other: Float64Array): Float64Array => {
    const next = new Float64Array(own.length);
    for (let j = 1; j < own.length - 1; j++) {
      const spread = courant * (own[j + 1] - 2 * own[j] + own[j - 1]);
      next[j] = own[j] + (courant / 2) * (other[j + 1] - other[j - 1] + spread);
    }
    return next;
  };
  const next = [advance(rate, slope), advance(slope, rate)];
  next[1][0] = slope[0] + courant * (rate[1] - rate[0]);
  return next;
}
