// Forward and back substitution with stored panels. A step is two addresses, either of which may be 0:
// the first panel of a front, and a map of its labels.
import { Ints } from "../common/arrays";
import { addProduct, magnitude, timesI } from "../common/simd";
import { gather, mixRows, rotate, rowAt, scaleRow, scatter } from "./apply";
import { pullRows1, pullRows2, pushRows1, pushRows2 } from "./generated/index";
import { groupBytes, Panel } from "./panel";

/** The panel's rows of the batch; and four spare rows, for i times those of a group. */
let local: usize = 0;
let rotated: usize = 0;

/** The first four rows of a group. */
@unmanaged
class Triangle {
  /** sum − l x, for the entry l in a row and a column. Its imaginary part lies so many bytes further, unless 0. */
  @inline
  less(sum: v128, row: i32, column: i32, imaginary: usize, x: v128): v128 {
    const entry = changetype<usize>(this) + 32 * row + 8 * column;
    let product = f64x2.mul(v128.load64_splat(entry), x);
    if (imaginary) product = addProduct(product, v128.load64_splat(entry + imaginary), timesI(x));
    return f64x2.sub(sum, product);
  }
}

/** Solves with the unit triangle at the top of a group. */
function solveLower(l: Triangle, imaginary: usize, x: usize): void {
  const step = rowAt(0, 1);
  for (const end = x + step; x < end; x += 16) {
    const x0 = v128.load(x);
    const x1 = l.less(v128.load(x + step), 1, 0, imaginary, x0);
    let x2 = l.less(v128.load(x + 2 * step), 2, 0, imaginary, x0);
    let x3 = l.less(v128.load(x + 3 * step), 3, 0, imaginary, x0);
    x2 = l.less(x2, 2, 1, imaginary, x1);
    x3 = l.less(x3, 3, 1, imaginary, x1);
    v128.store(x + step, x1);
    v128.store(x + 2 * step, x2);
    v128.store(x + 3 * step, l.less(x3, 3, 2, imaginary, x2));
  }
}

/** Solves with the transpose of that triangle. */
function solveUpper(l: Triangle, imaginary: usize, x: usize): void {
  const step = rowAt(0, 1);
  for (const end = x + step; x < end; x += 16) {
    const x3 = v128.load(x + 3 * step);
    const x2 = l.less(v128.load(x + 2 * step), 3, 2, imaginary, x3);
    let x1 = l.less(v128.load(x + step), 3, 1, imaginary, x3);
    let x0 = l.less(v128.load(x), 3, 0, imaginary, x3);
    x1 = l.less(x1, 2, 1, imaginary, x2);
    x0 = l.less(x0, 2, 0, imaginary, x2);
    v128.store(x + 2 * step, x2);
    v128.store(x + step, x1);
    v128.store(x, l.less(x0, 1, 0, imaginary, x1));
  }
}

/** y −= G x, for the rows of one part of a group that lie below its triangle. */
function push(group: usize, bytes: usize, x: usize, y: usize): void {
  const step = rowAt(0, 1);
  let at: usize = 0;
  for (; at + 32 <= step; at += 32) pushRows2(group + 128, group + bytes, x + at, y + at, step);
  if (at < step) pushRows1(group + 128, group + bytes, x + at, y + at, step);
}

/** x −= Gᵀ y for the same rows, or i times that. `yEnd` follows the last row of y. */
function pull(group: usize, bytes: usize, x: usize, yEnd: usize, isImaginary: bool): void {
  const step = rowAt(0, 1);
  let at: usize = 0;
  for (; at + 32 <= step; at += 32) pullRows2(group + 128, group + bytes, x + at, yEnd + at, step, isImaginary);
  if (at < step) pullRows1(group + 128, group + bytes, x + at, yEnd + at, step, isImaginary);
}

function divideByPivots(panel: Panel): void {
  for (let j = 0; j < panel.width; j++) {
    const inverse = panel.inverses + usize(j) * 32;
    const below = v128.load(inverse, 16);
    if (magnitude(below) === 0) scaleRow(rowAt(local, j), v128.load(inverse));
    else mixRows(rowAt(local, j++), v128.load(inverse), below, v128.load(inverse, 32));
  }
}

/** Gathers a panel's rows, and zeros for those that fill up its last group. */
function gatherRows(panel: Panel, labels: Ints, map: Ints, batch: usize): void {
  gather(local, batch, labels, map, panel.rows);
  const end = rowAt(local, (panel.width + 3) & ~3);
  for (let at = rowAt(local, panel.rows); at < end; at += 16) v128.store(at, f64x2.splat(0));
}

/** Rows that were exchanged go back under the labels of the columns, so later panels need one list only. */
function forwardPanel(panel: Panel, map: Ints, batch: usize): void {
  const isComplex = panel.parts === 2;
  gatherRows(panel, panel.rowLabels, map, batch);
  for (let j = 0, group = panel.lower; j < panel.width; j += 4) {
    const bytes = groupBytes(panel.rows, j);
    const x = rowAt(local, j);
    solveLower(changetype<Triangle>(group), isComplex ? bytes : 0, x);
    push(group, bytes, x, rowAt(x, 4));
    group += bytes;
    if (!isComplex) continue;
    rotate(rotated, x, 4);
    push(group, bytes, rotated, rowAt(x, 4));
    group += bytes;
  }
  divideByPivots(panel);
  scatter(local, batch, panel.labels, map, panel.rows);
}

function backwardPanel(panel: Panel, map: Ints, batch: usize): void {
  const isComplex = panel.parts === 2;
  const end = rowAt(local, panel.rows);
  gatherRows(panel, panel.labels, map, batch);
  for (let j = (panel.width - 1) & ~3, group = panel.inverses; j >= 0; j -= 4) {
    const bytes = groupBytes(panel.rows, j);
    const x = rowAt(local, j);
    group -= isComplex ? bytes << 1 : bytes;
    if (isComplex) pull(group + bytes, bytes, x, end, true);
    pull(group, bytes, x, end, false);
    solveUpper(changetype<Triangle>(group), isComplex ? bytes : 0, x);
  }
  scatter(local, batch, panel.labels, map, panel.width);
}

function forwardChain(panel: Panel, map: Ints, batch: usize): void {
  for (; changetype<usize>(panel); panel = changetype<Panel>(panel.next)) forwardPanel(panel, map, batch);
}

function backwardChain(panel: Panel, map: Ints, batch: usize): void {
  if (!changetype<usize>(panel)) return;
  backwardChain(changetype<Panel>(panel.next), map, batch);
  backwardPanel(panel, map, batch);
}

/** Applies (L D)⁻¹ of each step in turn, or U⁻¹ of each in reverse. `scratch` holds 7 rows more than any panel. */
export function substitute(steps: Ints, count: i32, backward: bool, batch: usize, scratch: usize): void {
  rotated = scratch;
  local = rowAt(scratch, 4);
  for (let k = 0; k < count; k++) {
    const step = steps.from(2 * (backward ? count - 1 - k : k));
    if (backward) backwardChain(changetype<Panel>(step[0]), changetype<Ints>(step[1]), batch);
    else forwardChain(changetype<Panel>(step[0]), changetype<Ints>(step[1]), batch);
  }
}
