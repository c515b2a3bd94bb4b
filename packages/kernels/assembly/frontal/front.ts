// The frontal matrix that this thread is working on.
//
// It is stored by columns. A complex column is its real part followed by its imaginary part, so that real and
// complex fronts share their kernels. Each part ends in at least PADDING zeros, over which loops may run.
// A symmetric front holds its lower triangle only.
import { Ints, NO_INTS } from "../common/arrays";
import { allocate, free } from "../common/heap";

/** The most pivots in a panel: 48, and one more if the last are a pair. */
export const PANEL = 49;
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

/** The memory in which this thread opens its fronts. */
let room: usize = 0;
let roomBytes: f64 = 0;
/** A room that is larger is kept only for fronts that use much of it. */
const SMALL_ROOM: f64 = 8e6;

/** Forgets the room, in a workspace that was cleared. */
export function forgetRoom(): void {
  room = 0;
  roomBytes = 0;
}

/** Frees the room. */
export function releaseRoom(): void {
  if (room) free(room);
  forgetRoom();
}

/** Makes the front the one that is stored at `address`. */
export function layOut(address: usize, size: i32, complex: bool, symmetric: bool): void {
  const part = partBytes(size);
  const step = complex ? part << 1 : part;
  Front.size = size;
  Front.symmetric = symmetric;
  Front.step = step;
  Front.imaginary = complex ? part : 0;
  Front.inverses = address;
  Front.rowLabels = changetype<Ints>(address + PANEL * 32);
  Front.values = address + PANEL * 32 + part;
  Front.panel = Front.values + usize(size + 4) * step;
  Front.packed = Front.panel + (PANEL + 1) * step;
}

/** Starts a front of arbitrary values. It keeps `labels`, and permutes them as it pivots. */
export function openFront(size: i32, labels: Ints, complex: bool, symmetric: bool): void {
  const columns = f64(size + 4 + PANEL + 1) * (complex ? 2 : 1) + PANEL * (complex ? 6 : 2) + 1;
  const bytes = columns * f64(partBytes(size)) + PANEL * 32;
  if (bytes > roomBytes || roomBytes > max(SMALL_ROOM, 4 * bytes)) {
    releaseRoom();
    const wanted = bytes < SMALL_ROOM / 2 ? 1.5 * bytes : bytes;
    room = allocate(wanted);
    roomBytes = wanted;
  }
  layOut(room, size, complex, symmetric);
  Front.labels = labels;
  Front.start = 0;
  Front.done = 0;
}

/** Whether a column is this thread's, when several work on the front. */
export function owns(column: i32, thread: i32, threads: i32): bool {
  return threads === 1 || (column >> 4) % threads === thread;
}

function clear(from: usize, to: usize): void {
  const zero = f64x2.splat(0);
  for (; to >= from + 64; to -= 64) {
    v128.store(to - 64, zero);
    v128.store(to - 64, zero, 16);
    v128.store(to - 64, zero, 32);
    v128.store(to - 64, zero, 48);
  }
  for (; from < to; from += 16) v128.store(from, zero);
}

/** Sets a thread's columns to zero. Tiles of a symmetric front reach up to three rows above the diagonal. */
export function clearFront(thread: i32, threads: i32): void {
  const part = partBytes(Front.size);
  for (let j = 0; j < Front.size + 4; j++) {
    if (!owns(j, thread, threads)) continue;
    const skipped = Front.symmetric ? usize(max(0, j - 3) & ~1) << 3 : 0;
    for (let at = entry(0, j), end = entry(0, j + 1); at < end; at += part) clear(at + skipped, at + part);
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
