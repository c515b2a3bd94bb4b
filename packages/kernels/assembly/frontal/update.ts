// The update C −= L Wᵀ of what follows a panel. A complex product takes three real ones (Higham 1992).
import { shareStart } from "../common/threads";
import { entry, Front, panelEntry } from "./front";
import { productTile } from "./generated/index";
import { CACHED_ROWS } from "./product";

/** The bytes of a packed strip of 4 rows: its real part, or its real part, imaginary part and their sum. */
function stripBytes(): usize {
  return usize(Front.done - Front.start) * (Front.imaginary ? 96 : 32);
}

function packStrip(target: usize, source: usize): void {
  const step = Front.step;
  const imaginary = Front.imaginary;
  const part = usize(Front.done - Front.start) << 5;
  for (const end = target + part; target < end; target += 32, source += step) {
    const re0 = v128.load(source);
    const re1 = v128.load(source, 16);
    v128.store(target, re0);
    v128.store(target, re1, 16);
    if (!imaginary) continue;
    const im0 = v128.load(source + imaginary);
    const im1 = v128.load(source + imaginary, 16);
    v128.store(target + part, im0);
    v128.store(target + part, im1, 16);
    v128.store(target + 2 * part, f64x2.add(re0, im0));
    v128.store(target + 2 * part, f64x2.add(re1, im1), 16);
  }
}

/** Where the strip of L that starts at `row` is packed. That of W lies `Front.size` rows further. */
function stripAt(row: i32): usize {
  return Front.packed + usize((row - Front.done) >> 2) * stripBytes();
}

function wStripAt(row: i32): usize {
  return stripAt(row + ((Front.size + 3) & ~3));
}

/** Updates four columns, from row `from` up to row `to`. */
function updateStrip(column: i32, from: i32, to: i32): void {
  const depth = Front.done - Front.start;
  const part = usize(depth) << 5;
  const step = Front.step;
  const imaginary = Front.imaginary;
  const bytes = stripBytes();
  const w = wStripAt(column);
  const end = entry(to, column);
  for (let c = entry(from, column), l = stripAt(from); c < end; c += 32, l += bytes) {
    if (imaginary) {
      productTile(l, w, depth, c, step, -1, c + imaginary, 1);
      productTile(l + part, w + part, depth, c, step, 1, c + imaginary, 1);
      productTile(l + 2 * part, w + 2 * part, depth, c + imaginary, step, -1, 0, 0);
    } else productTile(l, w, depth, c, step, -1, 0, 0);
  }
}

/** Packs a thread's share of the panel's L and W. */
export function packPanel(thread: i32, threads: i32): void {
  const strips = (Front.size - Front.done + 3) >> 2;
  for (let k = shareStart(strips, thread, threads), end = shareStart(strips, thread + 1, threads); k < end; k++) {
    const row = Front.done + 4 * k;
    packStrip(stripAt(row), entry(row, Front.start));
    packStrip(wStripAt(row), panelEntry(row, Front.start));
  }
}

/** The rest of the front is cut into blocks of `CACHED_ROWS` rows and so many columns. */
const BLOCK_COLUMNS = 64;

function blocksAcross(): i32 {
  return (Front.size - Front.done + BLOCK_COLUMNS - 1) / BLOCK_COLUMNS;
}

/** The number of blocks. They may be updated in any order, and at once. */
export function blockCount(): i32 {
  return blocksAcross() * ((Front.size - Front.done + CACHED_ROWS - 1) / CACHED_ROWS);
}

/** Applies the packed panel to one block. */
export function updateBlock(block: i32): void {
  const from = Front.done + (block / blocksAcross()) * CACHED_ROWS;
  const to = min(Front.size, from + CACHED_ROWS);
  const first = Front.done + (block % blocksAcross()) * BLOCK_COLUMNS;
  const end = min(first + BLOCK_COLUMNS, Front.symmetric ? to : Front.size);
  for (let j = first; j < end; j += 4) updateStrip(j, Front.symmetric ? max(from, j) : from, to);
}
