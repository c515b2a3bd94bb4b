// The frontal matrix that this instance is working on.
//
// It is stored by columns. A complex column is its real part followed by its imaginary part, so that real and
// complex fronts share their kernels. Each part ends in at least PADDING zeros, over which loops may run.
// A symmetric front holds its lower triangle only.
import { Ints, NO_INTS } from "../common/arrays";

/** The most pivots in a panel. */
export const PANEL = 48;
const PADDING = 8;

// biome-ignore lint/complexity/noStaticOnlyClass: static fields compile to globals, which each thread has to itself
export class Front {
  static size: i32;
  static symmetric: bool;
  /** The unknown of each column. */
  static labels: Ints = NO_INTS;
  /** The unknown of each row, where an unsymmetric panel has exchanged rows. */
  static rowLabels: Ints = NO_INTS;
  /** Bytes from a column to the next. */
  static step: usize;
  /** Bytes from a real part to its imaginary part, or 0 in a real front. */
  static imaginary: usize;
  static values: usize;
  /** W = (D U)ᵀ for the pivots of the panel, laid out as the front is. */
  static panel: usize;
  /** For each pivot of the panel, two complex numbers of D⁻¹: on the diagonal, and below it. */
  static inverses: usize;
  static packed: usize;
  /** The panel's first column. */
  static start: i32;
  /** The number of columns eliminated. */
  static done: i32;
}

/** The bytes in one part of a column: never a multiple of 256, which would crowd a few cache sets. */
function partBytes(size: i32): usize {
  const length = (size + PADDING + 1) & ~1;
  return usize(length % 16 === 0 ? length + 2 : length) * 8;
}

/** The bytes that `openFront` needs. */
export function frontBytes(size: i32, complex: bool): f64 {
  const columns = f64(size + 4 + PANEL + 1) * (complex ? 2 : 1) + PANEL * 6 + 1;
  return columns * f64(partBytes(size)) + PANEL * 32;
}

/** Starts a front of zeros at `address`. It keeps `labels`, and permutes them as it pivots. */
export function openFront(address: usize, size: i32, labels: Ints, complex: bool, symmetric: bool): void {
  const part = partBytes(size);
  const step = complex ? 2 * part : part;
  Front.size = size;
  Front.symmetric = symmetric;
  Front.labels = labels;
  Front.step = step;
  Front.imaginary = complex ? part : 0;
  Front.inverses = address;
  Front.rowLabels = changetype<Ints>(address + PANEL * 32);
  Front.values = address + PANEL * 32 + part;
  Front.panel = Front.values + usize(size + 4) * step;
  Front.packed = Front.panel + (PANEL + 1) * step;
  Front.start = 0;
  Front.done = 0;
  if (!symmetric || size < 128) {
    memory.fill(Front.values, 0, usize(size + 4) * step);
    return;
  }
  for (let j = 0; j < size + 4; j++) {
    const skipped = usize(max(0, j - 4)) * 8;
    memory.fill(entry(0, j) + skipped, 0, part - skipped);
    if (complex) memory.fill(entry(0, j) + part + skipped, 0, part - skipped);
  }
}

/** The address of an entry's real part. */
export function entry(row: i32, column: i32): usize {
  return Front.values + usize(column) * Front.step + (usize(row) << 3);
}

/** The address in W of a row, for a column of the front that is in the panel. */
export function panelEntry(row: i32, column: i32): usize {
  return Front.panel + usize(column - Front.start) * Front.step + (usize(row) << 3);
}

/** The complex number whose real part is at `address`. */
export function valueAt(address: usize): v128 {
  const re = v128.load64_zero(address);
  return Front.imaginary ? v128.load64_lane(address + Front.imaginary, re, 1) : re;
}
