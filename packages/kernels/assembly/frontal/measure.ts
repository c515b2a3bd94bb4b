// Measures the dense terms of an unassembled matrix. All are row-major.
import { Doubles, Ints } from "../common/arrays";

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

@unmanaged
class Line {
  /** Two absolute values, or one and a zero at the end of the line. */
  @inline
  pair(j: i32, size: i32): v128 {
    const address = changetype<usize>(this) + (usize(j) << 3);
    return f64x2.abs(j + 1 < size ? v128.load(address) : v128.load64_zero(address));
  }
}

/** The largest |value| · scale of a line, and the sum of |value|. */
function measureLine(line: Line, scales: usize, size: i32): v128 {
  let most = f64x2.splat(0);
  let sum = most;
  for (let j = 0; j < size; j += 2) {
    const value = line.pair(j, size);
    most = f64x2.pmax(most, f64x2.mul(value, v128.load(scales + (usize(j) << 3))));
    sum = f64x2.add(sum, value);
  }
  const firsts = v128.shuffle<f64>(most, sum, 0, 2);
  const seconds = v128.shuffle<f64>(most, sum, 1, 3);
  return v128.shuffle<f64>(f64x2.pmax(firsts, seconds), f64x2.add(firsts, seconds), 0, 3);
}

/** Raises `most` to the largest |value| · scale in each column. */
function raiseColumns(most: usize, line: Line, scale: f64, size: i32): void {
  const factor = f64x2.splat(scale);
  for (let j = 0; j < size; j += 2, most += 16) {
    v128.store(most, f64x2.pmax(v128.load(most), f64x2.mul(line.pair(j, size), factor)));
  }
}

/**
 * Notes the scale of each of a block's labels in `local`, and tells whether any has changed. If none has, a block
 * with the same values need not be measured again.
 */
export function gatherScale(local: Doubles, labels: Ints, size: i32, scale: Doubles): bool {
  let hasChanged = false;
  for (let j = 0; j < size; j++) {
    if (local[j] !== scale[labels[j]]) hasChanged = true;
    local[j] = scale[labels[j]];
  }
  local[size] = 0;
  return hasChanged;
}

/**
 * Measures a block under the scales in `local`, which has room for 3 `size` + 2 numbers. There follow them the largest
 * |value| · scale of each row, or of each column, and then the absolute sum of each row.
 */
export function measureBlock(local: Doubles, values: usize, size: i32, byColumn: bool): void {
  const scales = changetype<usize>(local);
  const most = size + 1;
  if (byColumn) for (let j = 0; j <= 2 * size; j++) local[most + j] = 0;
  for (let i = 0; i < size; i++, values += usize(size) << 3) {
    if (byColumn) raiseColumns(scales + (usize(most) << 3), changetype<Line>(values), local[i], size);
    else {
      const measures = measureLine(changetype<Line>(values), scales, size);
      local[most + i] = f64x2.extract_lane(measures, 0);
      local[most + size + i] = f64x2.extract_lane(measures, 1);
    }
  }
}

/** Raises `most`, and adds to `sums`, what `measureBlock` has found. */
export function scatterMeasures(local: Doubles, labels: Ints, size: i32, most: Doubles, sums: Doubles): void {
  for (let i = 0; i < size; i++) {
    const label = labels[i];
    if (local[size + 1 + i] > most[label]) most[label] = local[size + 1 + i];
    sums[label] += local[2 * size + 1 + i];
  }
}

/** sums[i] += weight · vector[i]². */
export function addSquares(sums: Doubles, labels: Ints, vector: Doubles, size: i32, weight: f64): void {
  for (let i = 0; i < size; i++) sums[labels[i]] += weight * vector[i] * vector[i];
}
