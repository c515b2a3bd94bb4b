// A stored panel: one step P A Q = L D U of an elimination, complete with its own lists of unknowns.
//
// L is stored in groups of four columns, so that a substitution reads memory in one stream. A group holds its rows
// from the diagonal down, four doubles each, and then as many imaginary parts. Columns and rows that fill up the
// last group are zero. Uᵀ is stored in the same way.
import { Ints } from "../common/arrays";
import { scaleColumn } from "./columns";
import { entry, Front, panelEntry } from "./front";

const HEADER: usize = 32;

/** The header, which the labels, L, Uᵀ and D⁻¹ follow. A symmetric panel has U = Lᵀ and one list of labels. */
@unmanaged
export class Panel {
  rows: i32;
  width: i32;
  /** 1 if it is real, and 2 if it is complex. */
  parts: i32;
  /** The next panel of the same front, or 0. */
  next: usize;
  rowLabels: Ints;
  lower: usize;
  /** D⁻¹ starts where Uᵀ ends. */
  inverses: usize;

  get labels(): Ints {
    return changetype<Ints>(changetype<usize>(this) + HEADER);
  }
}

/** The bytes in one part of the group that starts at a column. */
export function groupBytes(rows: i32, column: i32): usize {
  return usize(max(4, rows - column)) << 5;
}

function labelBytes(): usize {
  return usize((Front.size - Front.start + 3) & ~3) << 2;
}

function sideBytes(): usize {
  let bytes: usize = 0;
  for (let j = Front.start; j < Front.done; j += 4) bytes += groupBytes(Front.size, j);
  return Front.imaginary ? bytes << 1 : bytes;
}

/** The bytes that `storePanel` needs: a multiple of 16. */
export function panelBytes(): usize {
  const side = labelBytes() + sideBytes();
  return HEADER + (Front.symmetric ? side : side << 1) + (usize(Front.done - Front.start) << 5);
}

/** `memory.copy` is a call into the engine, which costs more than a short column does. */
export function copyDoubles(target: usize, source: usize, bytes: usize): void {
  let offset: usize = 0;
  for (; offset + 16 <= bytes; offset += 16) v128.store(target + offset, v128.load(source + offset));
  if (offset < bytes) store<f64>(target + offset, load<f64>(source + offset));
}

/** Stores one part of a group, of which `columns` are pivots. It may write one row too many. */
function storeGroup(target: usize, source: usize, bytes: usize, columns: i32): void {
  const step = Front.step;
  const zero = f64x2.splat(0);
  for (const end = target + bytes; target < end; target += 64, source += 16) {
    const a = v128.load(source);
    const b = columns > 1 ? v128.load(source + step) : zero;
    const c = columns > 2 ? v128.load(source + 2 * step) : zero;
    const d = columns > 3 ? v128.load(source + 3 * step) : zero;
    v128.store(target, v128.shuffle<f64>(a, b, 0, 2));
    v128.store(target, v128.shuffle<f64>(c, d, 0, 2), 16);
    v128.store(target, v128.shuffle<f64>(a, b, 1, 3), 32);
    v128.store(target, v128.shuffle<f64>(c, d, 1, 3), 48);
  }
}

/** Stores the columns of the panel, given their first diagonal entry, and returns where they end. */
function storeSide(target: usize, diagonal: usize): usize {
  for (let j = Front.start; j < Front.done; j += 4, diagonal += 4 * Front.step + 32) {
    const bytes = groupBytes(Front.size, j);
    storeGroup(target, diagonal, bytes, Front.done - j);
    target += bytes;
    if (!Front.imaginary) continue;
    storeGroup(target, diagonal + Front.imaginary, bytes, Front.done - j);
    target += bytes;
  }
  return target;
}

/** Stores the panel. Call it after `packPanel`, for it overwrites W. */
export function storePanel(panel: Panel): void {
  const start = Front.start;
  const rows = Front.size - start;
  const width = Front.done - start;
  panel.rows = rows;
  panel.width = width;
  panel.parts = Front.imaginary ? 2 : 1;
  panel.next = 0;
  panel.labels.copy(Front.labels.from(start), rows);
  panel.rowLabels = Front.symmetric ? panel.labels : changetype<Ints>(changetype<usize>(panel.labels) + labelBytes());
  panel.lower = changetype<usize>(panel.rowLabels) + labelBytes();
  panel.inverses = storeSide(panel.lower, entry(start, start));
  if (!Front.symmetric) {
    panel.rowLabels.copy(Front.rowLabels.from(start), rows);
    for (let j = 0; j < width; j++) {
      const row = panelEntry(start + j + 1, start + j);
      scaleColumn(row, row, rows - j - 1, v128.load(Front.inverses + usize(j) * 32), false);
    }
    panel.inverses = storeSide(panel.inverses, panelEntry(start, start));
  }
  copyDoubles(panel.inverses, Front.inverses, usize(width) * 32);
}
