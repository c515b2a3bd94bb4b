// Threshold pivoting within a panel. A candidate's column is brought up to date in W, so the rest of the front
// is untouched until the panel ends and any fully summed column may come next. The tests are those of
// Duff and Reid (1983): no multiplier may exceed 1 / threshold.
import { magnitude, reciprocal, times } from "../common/simd";
import { largest, pad, placeOfLargest, scaleColumn, subtractPanel, swapRuns } from "./columns";
import { entry, Front, PANEL, panelEntry, valueAt } from "./front";
import { Tally } from "./tally";

/** The number of fully summed columns. */
let summed = 0;
/** Columns from here to `summed` have failed in this sweep. */
let untried = 0;
/** The number of pivots when this sweep began. */
let sweepStart = 0;
let threshold: f64 = 0;
let tiny: f64 = 0;

/** Lets the first `count` columns be eliminated, by pivots larger than `least`. */
export function allowPivots(count: i32, relative: f64, least: f64): void {
  summed = count;
  untried = count;
  sweepStart = 0;
  threshold = relative;
  tiny = least;
}

function isStable(pivot: f64, others: f64): bool {
  return pivot > tiny && pivot >= threshold * others;
}

function setInverse(column: i32, diagonal: v128, below: v128): void {
  const address = Front.inverses + usize(column - Front.start) * 32;
  v128.store(address, diagonal);
  v128.store(address, below, 16);
  Tally.largestInverse = max(Tally.largestInverse, max(magnitude(diagonal), magnitude(below)));
}

/** Exchanges unknowns i ≤ j of a symmetric front. */
function swapUnknowns(i: i32, j: i32): void {
  if (i === j) return;
  const start = Front.start;
  const step = Front.step;
  swapRuns(entry(i, start), step, entry(j, start), step, i - start);
  swapRuns(panelEntry(i, start), step, panelEntry(j, start), step, i - start);
  swapRuns(entry(i, i), 0, entry(j, j), 0, 1);
  swapRuns(entry(i + 1, i), 8, entry(j, i + 1), step, j - i - 1);
  swapRuns(entry(j + 1, i), 8, entry(j + 1, j), 8, Front.size - j - 1);
  Front.labels.swap(i, j);
}

/** Puts column j, from its diagonal down and with the panel's pivots applied, in column `place` of W. */
function updateColumn(j: i32, place: i32): void {
  const start = Front.start;
  subtractPanel(panelEntry(j, place), entry(j, j), entry(j, start), panelEntry(j, start), Front.size - j);
}

/** Eliminates the next column, given its updated entries from the diagonal down. */
function takeSingle(column: usize): void {
  const k = Front.done;
  const inverse = reciprocal(valueAt(column));
  scaleColumn(entry(k + 1, k), column + 8, Front.size - k - 1, inverse, false);
  setInverse(k, inverse, f64x2.splat(0));
  Front.done++;
}

function trySingle(): bool {
  const k = Front.done;
  const column = panelEntry(k, k);
  updateColumn(k, k);
  if (!isStable(magnitude(valueAt(column)), largest(column + 8, Front.size - k - 1))) return false;
  takeSingle(column);
  return true;
}

/** Tries the block [a b; b c] of the next two columns, both up to date in W. */
function tryPair(): bool {
  const k = Front.done;
  const length = Front.size - k - 2;
  const first = panelEntry(k + 2, k);
  const second = panelEntry(k + 2, k + 1);
  const b = valueAt(first - 8);
  if (!(magnitude(b) > tiny)) return false;
  const overB = reciprocal(b);
  const a = times(valueAt(first - 16), overB);
  const c = times(valueAt(second - 8), overB);
  const determinant = f64x2.sub(times(a, c), f64x2(1, 0));
  if (!(magnitude(determinant) > 0.25)) return false;

  const factor = times(overB, reciprocal(determinant));
  const upper = times(c, factor);
  const lower = times(a, factor);
  const cross = f64x2.neg(factor);
  const inFirst = largest(first, length);
  const inSecond = largest(second, length);
  const growth = max(
    magnitude(upper) * inFirst + magnitude(cross) * inSecond,
    magnitude(cross) * inFirst + magnitude(lower) * inSecond,
  );
  if (!(growth * threshold <= 1)) return false;

  scaleColumn(entry(k + 2, k), first, length, upper, false);
  scaleColumn(entry(k + 2, k), second, length, cross, true);
  scaleColumn(entry(k + 2, k + 1), first, length, cross, false);
  scaleColumn(entry(k + 2, k + 1), second, length, lower, true);
  store<f64>(entry(k + 1, k), 0);
  store<f64>(entry(k + 1, k) + Front.imaginary, 0);
  setInverse(k, upper, cross);
  setInverse(k + 1, lower, f64x2.splat(0));
  Front.done += 2;
  return true;
}

/** Tries the next column alone, then paired with its strongest partner, then that partner alone. */
function pivotSymmetric(): bool {
  if (trySingle()) return true;
  const k = Front.done;
  if (k + 1 < summed) {
    swapUnknowns(k + 1, k + 1 + placeOfLargest(panelEntry(k + 1, k), summed - k - 1));
    updateColumn(k + 1, k + 1);
    if (tryPair()) return true;
    swapUnknowns(k, k + 1);
    if (trySingle()) return true;
    swapUnknowns(k, k + 1);
  }
  swapUnknowns(k, untried - 1);
  return false;
}

/** Puts the next pivot's row, with the panel's pivots applied, in W. */
function updateRow(): void {
  const k = Front.done;
  const length = Front.size - k - 1;
  const row = panelEntry(k + 1, k);
  swapRuns(row, 8, entry(k, k + 1), Front.step, length);
  pad(row + (usize(length) << 3));
  pad(row + (usize(length) << 3) + Front.imaginary);
  subtractPanel(row, row, panelEntry(k + 1, Front.start), entry(k, Front.start), length);
}

function swapRows(i: i32, j: i32): void {
  if (i === j) return;
  swapRuns(entry(i, Front.start), Front.step, entry(j, Front.start), Front.step, Front.size - Front.start);
  Front.rowLabels.swap(i, j);
}

function swapColumns(i: i32, j: i32): void {
  const start = Front.start;
  const done = Front.done;
  swapRuns(entry(done, i), 8, entry(done, j), 8, Front.size - done);
  swapRuns(panelEntry(i, start), Front.step, panelEntry(j, start), Front.step, done - start);
  Front.labels.swap(i, j);
}

/** Tries the largest entry of the next column among the fully summed rows. */
function pivotUnsymmetric(): bool {
  const k = Front.done;
  const column = panelEntry(k, k + 1);
  updateColumn(k, k + 1);
  const row = k + placeOfLargest(column, summed - k);
  if (!isStable(magnitude(valueAt(panelEntry(row, k + 1))), largest(column, Front.size - k))) {
    // The row goes with its column: a panel without pivots is not stored, so it must not rename any row.
    swapColumns(k, untried - 1);
    swapRows(k, untried - 1);
    return false;
  }
  swapRows(k, row);
  swapRuns(column, 0, panelEntry(row, k + 1), 0, 1);
  updateRow();
  takeSingle(column);
  return true;
}

/** Eliminates the next panel and returns its width: 0 when every column left has failed. */
export function factorPanel(): i32 {
  Front.start = Front.done;
  if (!Front.symmetric) Front.rowLabels.copy(Front.labels, Front.size);
  while (Front.done < summed && Front.done - Front.start < PANEL - 1) {
    if (Front.done >= untried) {
      if (Front.done === sweepStart) break;
      sweepStart = Front.done;
      untried = summed;
    }
    if (!(Front.symmetric ? pivotSymmetric() : pivotUnsymmetric())) untried--;
  }
  return Front.done - Front.start;
}
