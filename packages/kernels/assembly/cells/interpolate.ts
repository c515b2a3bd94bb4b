// Polynomials at points, for an element whose shape functions are products of those of one to three factors.
import { Doubles, Ints } from "../common/arrays";
import { addProduct } from "../common/simd";

/** The shape functions of a factor at `count` points: a row for each part (the value, then each derivative) and point. */
@unmanaged
class Factor {
  /** The first axis of the cell that is its own, and how many are. */
  axis: i32;
  dimension: i32;
  size: i32;
  entries: Doubles;
  /** For each row, its first entry that is not zero, and the end of its last. */
  ranges: Ints;

  /** The row that counts in a part of the product. */
  @inline
  row(part: i32, count: i32, point: i32): i32 {
    const own = part - this.axis;
    return own > 0 && own <= this.dimension ? own * count + point : point;
  }
}

const factorAt = (factors: usize, index: i32): Factor => changetype<Factor>(factors + offsetof<Factor>() * index);

/** Fills the ranges of three factors. At the nodes of a spectral element, skipping the zeros is sum factorization. */
export function findRanges(factors: usize, count: i32): void {
  for (let index = 0; index < 3; index++) {
    const factor = factorAt(factors, index);
    for (let row = 0; row < (factor.dimension + 1) * count; row++) {
      let first = 0;
      let end = factor.size;
      while (first < end && factor.entries[row * factor.size + first] === 0) first++;
      while (first < end && factor.entries[row * factor.size + end - 1] === 0) end--;
      factor.ranges[2 * row] = first;
      factor.ranges[2 * row + 1] = end;
    }
  }
}

function dot(factor: Factor, row: i32, nodal: usize): f64 {
  const entries = changetype<usize>(factor.entries) + (usize(row * factor.size) << 3);
  const end = usize(factor.ranges[2 * row + 1]) << 3;
  let at = usize(factor.ranges[2 * row]) << 3;
  let sums = f64x2.splat(0);
  for (; at + 8 < end; at += 16) sums = addProduct(sums, v128.load(entries + at), v128.load(nodal + at));
  const last = at < end ? load<f64>(entries + at) * load<f64>(nodal + at) : 0;
  return f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1) + last;
}

function partAt(factors: usize, part: i32, count: i32, point: i32, nodal: usize): f64 {
  const fast = factorAt(factors, 0);
  const middle = factorAt(factors, 1);
  const slow = factorAt(factors, 2);
  const fastRow = fast.row(part, count, point);
  const middleRow = middle.row(part, count, point);
  const slowRow = slow.row(part, count, point);
  let total: f64 = 0;
  for (let k = slow.ranges[2 * slowRow]; k < slow.ranges[2 * slowRow + 1]; k++) {
    let sum: f64 = 0;
    for (let j = middle.ranges[2 * middleRow]; j < middle.ranges[2 * middleRow + 1]; j++) {
      const line = nodal + (usize((k * middle.size + j) * fast.size) << 3);
      sum += middle.entries[middleRow * middle.size + j] * dot(fast, fastRow, line);
    }
    total += slow.entries[slowRow * slow.size + k] * sum;
  }
  return total;
}

/** Writes the first `parts` parts of each of some polynomials of `size` nodal values, as polynomials × parts × points. */
export function interpolateParts(
  factors: usize,
  count: i32,
  parts: i32,
  nodal: usize,
  size: i32,
  polynomials: i32,
  out: Doubles,
): void {
  for (let at = 0; polynomials > 0; polynomials--, nodal += usize(size) << 3) {
    for (let part = 0; part < parts; part++) {
      for (let point = 0; point < count; point++) out[at++] = partAt(factors, part, count, point, nodal);
    }
  }
}
