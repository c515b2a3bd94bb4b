// Dense matrices times a batch of vectors. A batch has one row per unknown, and in it one (re, im) pair per vector.
import { Ints } from "../common/arrays";
import { times, timesI } from "../common/simd";
import { applyTile1x1, applyTile1x4, applyTile4x1, applyTile4x2 } from "./generated/index";

/** Bytes in a row of the batch. */
let step: usize = 0;

/** Sets the number of vectors in a batch. */
export function useBatch(count: i32): void {
  step = usize(count) << 4;
}

/** The address of a row of a batch. */
export function rowAt(batch: usize, row: i32): usize {
  return batch + usize(row) * step;
}

/** y += sign A x, for a real A whose entries are `rowStep` and `depthStep` bytes apart. */
export function apply(
  a: usize,
  rowStep: usize,
  depthStep: usize,
  rows: i32,
  depth: i32,
  x: usize,
  y: usize,
  sign: f64,
): void {
  if (depth === 0) return;
  const bytes = step;
  for (; rows >= 4; rows -= 4, a += 4 * rowStep, y += 4 * bytes) {
    let at: usize = 0;
    for (; at + 32 <= bytes; at += 32) applyTile4x2(a, rowStep, depthStep, depth, x + at, y + at, bytes, sign);
    if (at < bytes) applyTile4x1(a, rowStep, depthStep, depth, x + at, y + at, bytes, sign);
  }
  for (; rows > 0; rows--, a += rowStep, y += bytes) {
    let at: usize = 0;
    for (; at + 64 <= bytes; at += 64) applyTile1x4(a, rowStep, depthStep, depth, x + at, y + at, bytes, sign);
    for (; at < bytes; at += 16) applyTile1x1(a, rowStep, depthStep, depth, x + at, y + at, bytes, sign);
  }
}

/** target = i · source, for so many rows. */
export function rotate(target: usize, source: usize, rows: i32): void {
  for (let at: usize = 0, end = usize(rows) * step; at < end; at += 16) {
    v128.store(target + at, timesI(v128.load(source + at)));
  }
}

/** Copies the rows `labels` of a batch to `local`. Unless `map` is at address 0, the labels are looked up in it. */
export function gather(local: usize, batch: usize, labels: Ints, map: Ints, rows: i32): void {
  const bytes = step;
  for (let i = 0; i < rows; i++, local += bytes) {
    const row = batch + usize(changetype<usize>(map) ? map[labels[i]] : labels[i]) * bytes;
    for (let at: usize = 0; at < bytes; at += 16) v128.store(local + at, v128.load(row + at));
  }
}

/** The reverse of `gather`. */
export function scatter(local: usize, batch: usize, labels: Ints, map: Ints, rows: i32): void {
  const bytes = step;
  for (let i = 0; i < rows; i++, local += bytes) {
    const row = batch + usize(changetype<usize>(map) ? map[labels[i]] : labels[i]) * bytes;
    for (let at: usize = 0; at < bytes; at += 16) v128.store(row + at, v128.load(local + at));
  }
}

/** Multiplies one row by a complex number. */
export function scaleRow(row: usize, factor: v128): void {
  for (const end = row + step; row < end; row += 16) v128.store(row, times(factor, v128.load(row)));
}

/** Multiplies two neighbouring rows by the complex matrix [a b; b c]. */
export function mixRows(row: usize, a: v128, b: v128, c: v128): void {
  for (const end = row + step; row < end; row += 16) {
    const first = v128.load(row);
    const second = v128.load(row + step);
    v128.store(row, f64x2.add(times(a, first), times(b, second)));
    v128.store(row + step, f64x2.add(times(b, first), times(c, second)));
  }
}

/** Multiplies each row of a batch by its weight. */
export function scaleRows(batch: usize, rows: i32, weights: usize): void {
  const bytes = step;
  for (let i = 0; i < rows; i++) {
    const weight = v128.load64_splat(weights + usize(i) * 8);
    for (const end = batch + bytes; batch < end; batch += 16) v128.store(batch, f64x2.mul(v128.load(batch), weight));
  }
}

/** target += source, for so many rows of two batches. */
export function addBatch(target: usize, source: usize, rows: i32): void {
  for (const end = rowAt(target, rows); target < end; target += 16, source += 16) {
    v128.store(target, f64x2.add(v128.load(target), v128.load(source)));
  }
}

/**
 * Raises each entry of the row `norms` to the largest absolute value in its column of a batch, each row times its
 * weight unless those are at address 0. It becomes NaN if any value is not finite.
 */
export function batchNorms(norms: usize, batch: usize, rows: i32, weights: usize): void {
  const bytes = step;
  for (let first = 0; first < rows; first += 64) {
    const last = min(rows, first + 64);
    for (let at: usize = 0; at < bytes; at += 16) {
      let most = v128.load(norms + at);
      let poison = f64x2.splat(0);
      for (let i = first, address = rowAt(batch + at, first); i < last; i++, address += bytes) {
        let size = f64x2.abs(v128.load(address));
        if (weights) size = f64x2.mul(size, v128.load64_splat(weights + usize(i) * 8));
        most = f64x2.pmax(most, size);
        poison = v128.or(poison, f64x2.sub(size, size));
      }
      v128.store(norms + at, f64x2.add(most, poison));
    }
  }
}
