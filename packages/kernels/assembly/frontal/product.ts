// Matrix products on packed operands, after Goto and van de Geijn (2008).
import { productTile } from "./generated/index";

/** The rows of a packed operand that are used together, so that they stay in cache. */
export const CACHED_ROWS = 256;
const CACHED_DEPTH = 128;

/** Packs up to 4 rows as `depth` groups of 4 doubles, padded with zeros. */
function packStrip(target: usize, source: usize, rows: i32, depth: i32, rowStep: usize, depthStep: usize): void {
  for (; depth > 0; depth--) {
    store<f64>(target, load<f64>(source));
    store<f64>(target, rows > 1 ? load<f64>(source + rowStep) : 0, 8);
    store<f64>(target, rows > 2 ? load<f64>(source + 2 * rowStep) : 0, 16);
    store<f64>(target, rows > 3 ? load<f64>(source + 3 * rowStep) : 0, 24);
    target += 32;
    source += depthStep;
  }
}

function pack(target: usize, source: usize, rows: i32, depth: i32, rowStep: usize, depthStep: usize): void {
  for (let i = 0; i < rows; i += 4) {
    packStrip(target + usize(i * depth) * 8, source + usize(i) * rowStep, rows - i, depth, rowStep, depthStep);
  }
}

/** Adds the part of a tile that lies inside the result, by way of 128 spare bytes. */
function addEdgeTile(
  a: usize,
  b: usize,
  depth: i32,
  out: usize,
  step: usize,
  rows: i32,
  columns: i32,
  spare: usize,
): void {
  for (let offset: usize = 0; offset < 128; offset += 16) v128.store(spare + offset, f64x2.splat(0));
  productTile(b, a, depth, spare, 32, 1, 0, 0);
  for (let i = 0; i < min(rows, 4); i++) {
    for (let j = 0; j < min(columns, 4); j++) {
      const at = out + usize(i) * step + usize(j) * 8;
      store<f64>(at, load<f64>(at) + load<f64>(spare + usize(4 * i + j) * 8));
    }
  }
}

function addStrip(
  a: usize,
  b: usize,
  depth: i32,
  out: usize,
  step: usize,
  rows: i32,
  columns: i32,
  spare: usize,
): void {
  for (let j = 0; j < columns; j += 4) {
    const strip = b + usize(j * depth) * 8;
    if (rows >= 4 && j + 4 <= columns) productTile(strip, a, depth, out + usize(j) * 8, step, 1, 0, 0);
    else addEdgeTile(a, strip, depth, out + usize(j) * 8, step, rows, columns - j, spare);
  }
}

/** The bytes of scratch that `multiply` needs. */
export function multiplyScratch(): i32 {
  return 128 + (CACHED_ROWS + 4) * CACHED_DEPTH * 8;
}

/** out[rows × columns] += A B. Each matrix is an address, and the bytes from one of its rows or columns to the next. */
export function multiply(
  rows: i32,
  columns: i32,
  depth: i32,
  a: usize,
  aRow: usize,
  aDepth: usize,
  b: usize,
  bColumn: usize,
  bDepth: usize,
  out: usize,
  step: usize,
  scratch: usize,
): void {
  const packedA = scratch + 128;
  const packedB = packedA + 32 * CACHED_DEPTH;
  for (let k = 0; k < depth; k += CACHED_DEPTH) {
    const deep = min(CACHED_DEPTH, depth - k);
    for (let j = 0; j < columns; j += CACHED_ROWS) {
      const wide = min(CACHED_ROWS, columns - j);
      pack(packedB, b + usize(j) * bColumn + usize(k) * bDepth, wide, deep, bColumn, bDepth);
      for (let i = 0; i < rows; i += 4) {
        packStrip(packedA, a + usize(i) * aRow + usize(k) * aDepth, rows - i, deep, aRow, aDepth);
        addStrip(packedA, packedB, deep, out + usize(i) * step + usize(j) * 8, step, rows - i, wide, scratch);
      }
    }
  }
}
