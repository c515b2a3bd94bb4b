// Measures and applies the dense terms of an unassembled matrix. All are row-major.
import { Doubles, Ints, NO_INTS } from "../common/arrays";
import { apply, gather, rotate, rowAt, scaleRow } from "./apply";

/** The largest absolute value: NaN or infinite if any value is. */
export function largestValue(values: Doubles, length: i32): f64 {
  let most: f64 = 0;
  let poison: f64 = 0;
  for (let i = 0; i < length; i++) {
    const size = abs(values[i]);
    if (size > most) most = size;
    poison += size * 0;
  }
  return most + poison;
}

function isRowMirrored(values: Doubles, size: i32, i: i32, tolerance: f64): bool {
  const diagonal = sqrt(abs(values[i * size + i]));
  for (let j = 0; j < i; j++) {
    const value = values[i * size + j];
    const difference = abs(value - values[j * size + i]);
    if (difference <= tolerance * abs(value)) continue;
    if (difference > tolerance * diagonal * sqrt(abs(values[j * size + j]))) return false;
  }
  return true;
}

/** Whether each entry is within `tolerance` of its mirror image, relative to itself or to their diagonal entries. */
export function isSymmetric(values: Doubles, size: i32, tolerance: f64): bool {
  for (let i = 1; i < size; i++) if (!isRowMirrored(values, size, i, tolerance)) return false;
  return true;
}

/** Raises `most[row]` to the largest |value| · scale[column] of a line of a block, and returns the sum of |value|. */
function measureLine(
  values: usize,
  step: usize,
  labels: Ints,
  length: i32,
  scale: Doubles,
  most: Doubles,
  row: i32,
): f64 {
  let largest = most[row];
  let sum: f64 = 0;
  for (let j = 0; j < length; j++, values += step) {
    const size = abs(load<f64>(values));
    const scaled = size * scale[labels[j]];
    if (scaled > largest) largest = scaled;
    sum += size;
  }
  most[row] = largest;
  return sum;
}

/** Measures each row, or each column, of a block. Unless `sums` is at address 0, it gains their absolute sums. */
export function measureBlock(
  values: usize,
  labels: Ints,
  size: i32,
  byColumn: bool,
  scale: Doubles,
  most: Doubles,
  sums: Doubles,
): void {
  const along: usize = byColumn ? usize(size) * 8 : 8;
  const across: usize = byColumn ? 8 : usize(size) * 8;
  for (let i = 0; i < size; i++) {
    const sum = measureLine(values + usize(i) * across, along, labels, size, scale, most, labels[i]);
    if (changetype<usize>(sums)) sums[labels[i]] += sum;
  }
}

function addRows(batch: usize, local: usize, labels: Ints, rows: i32): void {
  const bytes = rowAt(0, 1);
  for (let i = 0; i < rows; i++, local += bytes) {
    const row = rowAt(batch, labels[i]);
    for (let at: usize = 0; at < bytes; at += 16) {
      v128.store(row + at, f64x2.add(v128.load(row + at), v128.load(local + at)));
    }
  }
}

/** y −= B x for a real or an imaginary block B. `scratch` holds 2 `size` rows. */
export function subtractBlock(
  values: usize,
  labels: Ints,
  size: i32,
  imaginary: bool,
  x: usize,
  y: usize,
  scratch: usize,
): void {
  const product = rowAt(scratch, size);
  gather(scratch, x, labels, NO_INTS, size);
  if (imaginary) rotate(scratch, scratch, size);
  memory.fill(product, 0, rowAt(0, size));
  apply(values, usize(size) * 8, 8, size, size, scratch, product, -1);
  addRows(y, product, labels, size);
}

/** y −= Σ w v vᵀ x, with the weights as (re, im) pairs. `scratch` holds `size + modes` rows. */
export function subtractLowRank(
  vectors: usize,
  weights: usize,
  modes: i32,
  labels: Ints,
  size: i32,
  x: usize,
  y: usize,
  scratch: usize,
): void {
  const amplitudes = rowAt(scratch, size);
  const step = usize(size) * 8;
  gather(scratch, x, labels, NO_INTS, size);
  memory.fill(amplitudes, 0, rowAt(0, modes));
  apply(vectors, step, 8, modes, size, scratch, amplitudes, 1);
  for (let m = 0; m < modes; m++) scaleRow(rowAt(amplitudes, m), v128.load(weights + usize(m) * 16));
  memory.fill(scratch, 0, rowAt(0, size));
  for (let m = 0; m < modes; m += 16) {
    apply(vectors + usize(m) * step, 8, step, size, min(16, modes - m), rowAt(amplitudes, m), scratch, -1);
  }
  addRows(y, scratch, labels, size);
}

/** sums[i] += weight · vector[i]². */
export function addSquares(sums: Doubles, labels: Ints, vector: Doubles, size: i32, weight: f64): void {
  for (let i = 0; i < size; i++) sums[labels[i]] += weight * vector[i] * vector[i];
}

/** The largest |re| or |im| in one vector of a batch, each row times its weight unless those are at address 0. */
export function vectorNorm(vector: usize, rows: i32, weights: usize): f64 {
  const bytes = rowAt(0, 1);
  let most = f64x2.splat(0);
  for (let i = 0; i < rows; i++, vector += bytes) {
    const size = f64x2.abs(v128.load(vector));
    most = f64x2.max(most, weights ? f64x2.mul(size, v128.load64_splat(weights + usize(i) * 8)) : size);
  }
  return max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1));
}

/** Multiplies each row of a batch by its weight. */
export function scaleRows(batch: usize, rows: i32, weights: usize): void {
  const bytes = rowAt(0, 1);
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
