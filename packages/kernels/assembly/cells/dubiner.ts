// Dubiner's orthonormal polynomials on a unit triangle or tetrahedron.
import { Doubles, Ints } from "../common/arrays";

const product = changetype<Doubles>(memory.data(32, 16));

/** Writes sⁿ Pₙ^(α,0)(u/s) and its derivatives by u and s, for n up to `order`. It is a polynomial, even at s = 0. */
function scaledJacobi(order: i32, alpha: f64, u: f64, s: f64, out: Doubles, start: i32): void {
  out[start] = 1;
  out[start + 1] = 0;
  out[start + 2] = 0;
  for (let n: f64 = 1, at = start + 3; n <= order; n++, at += 3) {
    const m = 2 * n + alpha;
    const lead = 2 * n * (n + alpha) * (m - 2);
    const byU = n === 1 ? (alpha + 2) / 2 : ((m - 1) * m * (m - 2)) / lead;
    const byS = n === 1 ? alpha / 2 : ((m - 1) * alpha * alpha) / lead;
    const linear = byU * u + byS * s;
    out[at] = linear * out[at - 3];
    out[at + 1] = linear * out[at - 2] + byU * out[at - 3];
    out[at + 2] = linear * out[at - 1] + byS * out[at - 3];
    if (n === 1) continue;
    const back = (2 * (n + alpha - 1) * (n - 1) * m * s) / lead;
    out[at] -= back * s * out[at - 6];
    out[at + 1] -= back * s * out[at - 5];
    out[at + 2] -= back * (s * out[at - 4] + 2 * out[at - 6]);
  }
}

/** Leaves in `product` the value and derivatives of the polynomial with the given degrees. */
function multiplyFactors(dimension: i32, order: i32, degrees: Ints, factors: Doubles): void {
  for (let part = 0; part <= dimension; part++) product[part] = part === 0 ? 1 : 0;
  for (let axis = 0, used = 0; axis < dimension; used += degrees[axis++]) {
    const at = 3 * ((axis * (order + 1) + used) * (order + 1) + degrees[axis]);
    const norm = sqrt(f64(2 * (used + degrees[axis]) + axis + 1));
    for (let by = 0; by < dimension; by++) {
      const slope = by < axis ? 0 : by === axis ? 2 * factors[at + 1] : factors[at + 1] - factors[at + 2];
      product[by + 1] = norm * (product[by + 1] * factors[at] + product[0] * slope);
    }
    product[0] *= norm * factors[at];
  }
}

/**
 * Writes a table of `size` polynomials, each with `dimension` degrees, at `count` points. `factors` is room for
 * 3 · dimension · (order + 1)² doubles.
 */
export function dubinerTable(
  dimension: i32,
  order: i32,
  degrees: Ints,
  size: i32,
  points: Doubles,
  count: i32,
  factors: Doubles,
  table: Doubles,
): void {
  for (let point = 0; point < count; point++) {
    // Along each axis u = 2x − s, where s is what the later coordinates leave of 1.
    let s: f64 = 1;
    for (let axis = dimension - 1; axis >= 0; s -= points[point * dimension + axis--]) {
      const u = 2 * points[point * dimension + axis] - s;
      for (let used = 0; used <= (axis === 0 ? 0 : order); used++) {
        scaledJacobi(order - used, 2 * used + axis, u, s, factors, 3 * (axis * (order + 1) + used) * (order + 1));
      }
    }
    for (let index = 0; index < size; index++) {
      multiplyFactors(dimension, order, degrees.from(index * dimension), factors);
      for (let part = 0; part <= dimension; part++) table[(part * count + point) * size + index] = product[part];
    }
  }
}
