import { Doubles, Ints } from "../common/arrays";
import { addProduct } from "../common/simd";
import { addMultiple } from "./combine";

/** For a table in compressed rows. At the nodes of a spectral element, that is sum factorisation. */
export function sparseCellMatrix(
  start: Ints,
  nodes: Ints,
  values: Doubles,
  tensors: Doubles,
  count: i32,
  parts: i32,
  size: i32,
  out: Doubles,
): void {
  memory.fill(changetype<usize>(out), 0, usize(size * size) << 3);
  for (let point = 0, pair = 0; point < count; point++) {
    for (let test = point; test < parts * count; test += count) {
      for (let trial = point; trial < parts * count; trial += count, pair++) {
        if (tensors[pair] === 0) continue;
        const first = start[trial];
        const end = start[trial + 1];
        for (let left = start[test]; left < start[test + 1]; left++) {
          const weight = tensors[pair] * values[left];
          const row = nodes[left] * size;
          for (let right = first; right < end; right++) out[row + nodes[right]] += weight * values[right];
        }
      }
    }
  }
}

/** out = a x + b y, for `length` doubles, rounded up to an even number. */
function setSum(out: usize, a: f64, x: usize, b: f64, y: usize, length: i32): void {
  const first = f64x2.splat(a);
  const second = f64x2.splat(b);
  for (let at: usize = 0; at < usize(length) << 3; at += 16) {
    v128.store(out + at, addProduct(f64x2.mul(first, v128.load(x + at)), second, v128.load(y + at)));
  }
}

/**
 * For a spectral quad of n × n nodes and a form without advection, a row at a time. `slopes[n m + i]` is the derivative
 * of polynomial i at node m. `scratch` holds n + 1 doubles, and `slopes` and `out` have one to spare.
 */
export function quadCellMatrix(slopes: Doubles, tensors: Doubles, n: i32, scratch: Doubles, out: Doubles): void {
  const line = usize(n) << 3;
  const slopesAt = changetype<usize>(slopes);
  const scratchAt = changetype<usize>(scratch);
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < n; i++) {
      // The row of node (i, j). Its column (k, l) meets it through ∂x∂y at the point (k, j), and ∂y∂x at (i, l).
      const row = (n * j + i) * n * n;
      const rowAt = changetype<usize>(out) + (usize(row) << 3);
      for (let k = 0; k < n; k++) scratch[k] = slopes[n * k + i] * tensors[9 * (n * j + k) + 5];
      for (let l = 0; l < n; l++) {
        const across = slopes[n * l + j] * tensors[9 * (n * l + i) + 7];
        setSum(rowAt + usize(l) * line, slopes[n * j + l], scratchAt, across, slopesAt + usize(i) * line, n);
      }
      memory.fill(scratchAt, 0, line);
      for (let m = 0; m < n; m++) {
        const at = slopesAt + usize(m) * line;
        addMultiple(rowAt + usize(j) * line, at, slopes[n * m + i] * tensors[9 * (n * j + m) + 4], n);
        addMultiple(scratchAt, at, slopes[n * m + j] * tensors[9 * (n * m + i) + 8], n);
      }
      for (let l = 0; l < n; l++) out[row + n * l + i] += scratch[l];
      out[row + n * j + i] += tensors[9 * (n * j + i)];
    }
  }
}
