// Forward and back substitution with stored panels. A step is two addresses, either of which may be 0:
// the first panel of a front, and a map of its labels.
import { Ints } from "../common/arrays";
import { magnitude } from "../common/simd";
import { apply, gather, mixRows, rotate, rowAt, scaleRow, scatter } from "./apply";
import { Panel } from "./panel";

/** The panel's rows of the batch, and i times them. */
let local: usize = 0;
let rotated: usize = 0;

/** Subtracts L[rows, columns] times the rows `columns` from the rows `rows`; or the same with U. */
function subtract(panel: Panel, upper: bool, row: i32, rows: i32, column: i32, columns: i32): void {
  const rowStep: usize = upper ? panel.step : 8;
  const columnStep: usize = upper ? 8 : panel.step;
  const a = (upper ? panel.upper : panel.lower) + usize(row) * rowStep + usize(column) * columnStep;
  const y = rowAt(local, row);
  apply(a, rowStep, columnStep, rows, columns, rowAt(local, column), y, -1);
  if (panel.imaginary) apply(a + panel.imaginary, rowStep, columnStep, rows, columns, rowAt(rotated, column), y, -1);
}

function finishRows(panel: Panel, row: i32, rows: i32): void {
  if (panel.imaginary) rotate(rowAt(rotated, row), rowAt(local, row), rows);
}

function divideByPivots(panel: Panel): void {
  for (let j = 0; j < panel.width; j++) {
    const inverse = panel.inverses + usize(j) * 32;
    const below = v128.load(inverse, 16);
    if (magnitude(below) === 0) scaleRow(rowAt(local, j), v128.load(inverse));
    else mixRows(rowAt(local, j++), v128.load(inverse), below, v128.load(inverse, 32));
  }
}

/** Rows that were exchanged go back under the labels of the columns, so later panels need one list only. */
function forwardPanel(panel: Panel, map: Ints, batch: usize): void {
  const width = panel.width;
  gather(local, batch, panel.rowLabels, map, panel.rows);
  for (let from = 0; from < width; from += 4) {
    const to = min(width, from + 4);
    subtract(panel, false, from, to - from, 0, from);
    for (let i = from; i < to; i++) {
      if (i > from) subtract(panel, false, i, 1, from, i - from);
      finishRows(panel, i, 1);
    }
  }
  for (let j = 0; j < width; j += 16) subtract(panel, false, width, panel.rows - width, j, min(16, width - j));
  divideByPivots(panel);
  scatter(local, batch, panel.labels, map, panel.rows);
}

function backwardPanel(panel: Panel, map: Ints, batch: usize): void {
  const width = panel.width;
  gather(local, batch, panel.labels, map, panel.rows);
  finishRows(panel, width, panel.rows - width);
  for (let to = width; to > 0; to -= 4) {
    const from = max(0, to - 4);
    subtract(panel, true, from, to - from, to, panel.rows - to);
    for (let i = to - 1; i >= from; i--) {
      if (i + 1 < to) subtract(panel, true, i, 1, i + 1, to - i - 1);
      finishRows(panel, i, 1);
    }
  }
  scatter(local, batch, panel.labels, map, width);
}

function backwardChain(panel: Panel, map: Ints, batch: usize): void {
  if (panel.next) backwardChain(changetype<Panel>(panel.next), map, batch);
  backwardPanel(panel, map, batch);
}

/** Applies (L D)⁻¹ of each step in turn, or U⁻¹ of each in reverse. `scratch` holds twice `tallest` rows. */
export function substitute(steps: Ints, count: i32, backward: bool, batch: usize, scratch: usize, tallest: i32): void {
  local = scratch;
  rotated = rowAt(scratch, tallest);
  for (let k = 0; k < count; k++) {
    const step = steps.from(2 * (backward ? count - 1 - k : k));
    const map = changetype<Ints>(step[1]);
    if (step[0] === 0) continue;
    if (backward) backwardChain(changetype<Panel>(step[0]), map, batch);
    else
      for (let at: usize = step[0]; at; at = changetype<Panel>(at).next)
        forwardPanel(changetype<Panel>(at), map, batch);
  }
}
