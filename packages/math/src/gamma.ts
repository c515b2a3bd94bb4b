/** B₂ⱼ / (2j (2j − 1)), the coefficients of Stirling's series (DLMF 5.11.1). */
const STIRLING = [1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188, -691 / 360360, 1 / 156, -3617 / 122400];

/** ln Γ(x), for x > 0. */
export function logGamma(x: number): number {
  let product = 1;
  if (Number.isInteger(x) && x <= 170) {
    for (let factor = 2; factor < x; factor++) product *= factor;
    return Math.log(product);
  }
  let shifted = x;
  for (; shifted < 8; shifted++) product *= shifted;
  const series = STIRLING.reduceRight((sum, coefficient) => sum / (shifted * shifted) + coefficient, 0) / shifted;
  return (shifted - 0.5) * Math.log(shifted) - shifted + Math.log(Math.sqrt(2 * Math.PI) / product) + series;
}
