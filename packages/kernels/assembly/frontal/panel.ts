// A stored panel: one step P A Q = L D U of an elimination, complete with its own lists of unknowns.
import { Ints } from "../common/arrays";
import { scaleColumn } from "./columns";
import { entry, Front, panelEntry } from "./front";

/** The header, which D⁻¹, L, Uᵀ and the labels follow. A symmetric panel has U = Lᵀ and one list of labels. */
@unmanaged
export class Panel {
  rows: i32;
  width: i32;
  /** The next panel of the same front, or 0. */
  next: usize;
  /** Bytes from a real part to its imaginary part, or 0. */
  imaginary: usize;
  lower: usize;
  upper: usize;
  rowLabels: Ints;
  labels: Ints;

  /** Bytes from a column to the next. */
  get step(): usize {
    return (usize(this.rows) << 3) + this.imaginary;
  }

  get inverses(): usize {
    return changetype<usize>(this) + offsetof<Panel>();
  }
}

/** The bytes that `storePanel` needs: a multiple of 16. */
export function panelBytes(): i32 {
  const rows = Front.size - Front.start;
  const width = Front.done - Front.start;
  const side = rows * (width * (Front.imaginary ? 16 : 8) + 4);
  return (i32(offsetof<Panel>()) + 32 * width + (Front.symmetric ? side : 2 * side) + 15) & ~15;
}

/** `memory.copy` is a call into the engine, which costs more than a short column does. */
export function copyDoubles(target: usize, source: usize, bytes: usize): void {
  let offset: usize = 0;
  for (; offset + 16 <= bytes; offset += 16) v128.store(target + offset, v128.load(source + offset));
  if (offset < bytes) store<f64>(target + offset, load<f64>(source + offset));
}

/** Copies the part of the panel's columns that lies below the diagonal. */
function copyColumns(panel: Panel, target: usize, source: usize): void {
  for (let j = 0; j < panel.width; j++) {
    const bytes = usize(panel.rows - j - 1) << 3;
    const to = target + usize(j) * panel.step + (usize(j + 1) << 3);
    const from = source + usize(j) * Front.step + (usize(j + 1) << 3);
    copyDoubles(to, from, bytes);
    if (panel.imaginary) copyDoubles(to + panel.imaginary, from + Front.imaginary, bytes);
  }
}

/** Stores the panel. Call it after `packPanel`, for it overwrites W. */
export function storePanel(panel: Panel): void {
  const start = Front.start;
  const rows = Front.size - start;
  const width = Front.done - start;
  panel.rows = rows;
  panel.width = width;
  panel.imaginary = Front.imaginary ? usize(rows) << 3 : 0;
  panel.next = 0;
  const side = usize(width) * panel.step;
  panel.lower = panel.inverses + usize(width) * 32;
  panel.upper = Front.symmetric ? panel.lower : panel.lower + side;
  panel.labels = changetype<Ints>(panel.upper + side);
  panel.rowLabels = Front.symmetric ? panel.labels : panel.labels.from(rows);

  copyDoubles(panel.inverses, Front.inverses, usize(width) * 32);
  copyColumns(panel, panel.lower, entry(start, start));
  panel.labels.copy(Front.labels.from(start), rows);
  if (Front.symmetric) return;
  for (let j = 0; j < width; j++) {
    const row = panelEntry(start + j + 1, start + j);
    scaleColumn(row, row, rows - j - 1, v128.load(Front.inverses + usize(j) * 32), false);
  }
  copyColumns(panel, panel.upper, panelEntry(start, start));
  panel.rowLabels.copy(Front.rowLabels.from(start), rows);
}
