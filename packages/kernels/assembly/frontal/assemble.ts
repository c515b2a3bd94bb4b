// Lists a front's unknowns, and sums its entries. A negative label stands for a row or column that is left out.
import { Doubles, Ints, NO_DOUBLES, NO_INTS } from "../common/arrays";
import { entry, Front } from "./front";
import { Contribution } from "./panel";

/** By label: the place in the front, or −1. */
let places = NO_INTS;
let rowScale = NO_DOUBLES;
let columnScale = NO_DOUBLES;
/** The labels of the front that is being listed. */
let listed = NO_INTS;
let count = 0;

/** A sparse matrix with a symmetric pattern, in compressed rows. */
let rowStart = NO_INTS;
let columnLabels = NO_INTS;
/** By label: the row of the sparse matrix. */
let rowOf = NO_INTS;
let rowRe = NO_DOUBLES;
let rowIm = NO_DOUBLES;
let columnRe = NO_DOUBLES;
let columnIm = NO_DOUBLES;

/** Sets the arrays that are indexed by label. `placeOfLabel` must be all −1 between fronts. */
export function useLabels(placeOfLabel: Ints, rowFactors: Doubles, columnFactors: Doubles): void {
  places = placeOfLabel;
  rowScale = rowFactors;
  columnScale = columnFactors;
}

/** Sets the sparse matrix, and the values of its transpose. Imaginary parts may be at address 0. */
export function useSparse(
  starts: Ints,
  labels: Ints,
  rows: Ints,
  re: Doubles,
  im: Doubles,
  transposeRe: Doubles,
  transposeIm: Doubles,
): void {
  rowStart = starts;
  columnLabels = labels;
  rowOf = rows;
  rowRe = re;
  rowIm = im;
  columnRe = transposeRe;
  columnIm = transposeIm;
}

/** Starts an empty list of labels. */
export function beginList(labels: Ints): void {
  listed = labels;
  count = 0;
}

function list(label: i32): void {
  if (label < 0 || places[label] >= 0) return;
  places[label] = count;
  listed[count++] = label;
}

/** Lists those of the labels that are new. */
export function listLabels(labels: Ints, length: i32): void {
  for (let i = 0; i < length; i++) list(labels[i]);
}

/** Lists the labels of a contribution that are below `limit`, and tells whether it is complex. */
export function listContribution(contribution: Contribution, limit: i32): bool {
  const labels = contribution.labels;
  for (let i = 0; i < contribution.size && labels[i] < limit; i++) list(labels[i]);
  return contribution.complex !== 0;
}

/** Lists a range of pivots and their later neighbours, and tells whether any entry between them is complex. */
export function listPivots(from: i32, to: i32): bool {
  let complex = false;
  for (let label = from; label < to; label++) list(label);
  for (let label = from; label < to; label++) {
    const row = rowOf[label];
    for (let k = rowStart[row], end = rowStart[row + 1]; k < end; k++) {
      if (columnLabels[k] < label) continue;
      list(columnLabels[k]);
      if (changetype<usize>(rowIm) && (rowIm[k] !== 0 || columnIm[k] !== 0)) complex = true;
    }
  }
  return complex;
}

/** The length of the list. */
export function listLength(): i32 {
  return count;
}

/** Notes the place of each label of the open front. */
export function placeLabels(): void {
  for (let i = 0; i < Front.size; i++) places[Front.labels[i]] = i;
}

/** Undoes `placeLabels`. */
export function forgetLabels(): void {
  for (let i = 0; i < Front.size; i++) places[Front.labels[i]] = -1;
}

function addTo(address: usize, value: f64): void {
  store<f64>(address, load<f64>(address) + value);
}

function addSparseEntry(row: i32, column: i32, re: Doubles, im: Doubles, k: i32): void {
  const address = entry(places[row], places[column]);
  addTo(address, re[k] * rowScale[row] * columnScale[column]);
  if (Front.imaginary && changetype<usize>(im))
    addTo(address + Front.imaginary, im[k] * rowScale[row] * columnScale[column]);
}

/** Adds the sparse entries between a range of pivots and their later neighbours. */
export function addPivots(from: i32, to: i32): void {
  for (let label = from; label < to; label++) {
    const row = rowOf[label];
    for (let k = rowStart[row], end = rowStart[row + 1]; k < end; k++) {
      const other = columnLabels[k];
      if (other >= label) addSparseEntry(other, label, columnRe, columnIm, k);
      if (other > label && !Front.symmetric) addSparseEntry(label, other, rowRe, rowIm, k);
    }
  }
}

/** Adds values, `step` bytes apart, to one part of a column; in a symmetric front, to its lower triangle only. */
export function addColumn(rows: Ints, length: i32, column: i32, values: usize, step: usize, imaginary: bool): void {
  if (column < 0) return;
  const placeOf = places;
  const scale = rowScale;
  const first = Front.symmetric ? placeOf[column] : 0;
  const target = entry(0, placeOf[column]) + (imaginary ? Front.imaginary : 0);
  const factor = columnScale[column];
  for (let i = 0; i < length; i++, values += step) {
    const row = rows[i];
    if (row < 0 || placeOf[row] < first) continue;
    addTo(target + (usize(placeOf[row]) << 3), load<f64>(values) * scale[row] * factor);
  }
}

/** Adds real values, `step` bytes apart, to a row of an unsymmetric front. */
export function addRow(row: i32, columns: Ints, length: i32, values: usize, step: usize): void {
  for (let j = 0; j < length; j++, values += step) {
    addTo(entry(places[row], places[columns[j]]), load<f64>(values) * rowScale[row] * columnScale[columns[j]]);
  }
}

/** Adds a row-major matrix to one part of the front. */
export function addBlock(rows: Ints, height: i32, columns: Ints, width: i32, values: usize, imaginary: bool): void {
  const isMirrored = Front.symmetric && rows === columns;
  for (let j = 0; j < width; j++) {
    if (isMirrored) addColumn(rows, height, columns[j], values + usize(j * width) * 8, 8, imaginary);
    else addColumn(rows, height, columns[j], values + usize(j) * 8, usize(width) * 8, imaginary);
  }
}

function scatterColumn(target: usize, offsets: Ints, source: usize, length: i32): void {
  let i = 0;
  for (; i + 1 < length; i += 2, source += 16) {
    const first = target + offsets[i];
    const second = target + offsets[i + 1];
    const sum = f64x2.add(v128.load64_lane(second, v128.load64_zero(first), 1), v128.load(source));
    v128.store64_lane(first, sum, 0);
    v128.store64_lane(second, sum, 1);
  }
  if (i < length) addTo(target + offsets[i], load<f64>(source));
}

/** Adds a child's contribution, whose labels must be in the front's order, and spoils it. */
export function addContribution(contribution: Contribution): void {
  const size = contribution.size;
  const offsets = contribution.labels;
  for (let i = 0; i < size; i++) offsets[i] = places[offsets[i]] << 3;
  let source = contribution.values;
  for (let j = 0; j < size; j++) {
    const first = Front.symmetric ? j : 0;
    for (let part = 0; part <= contribution.complex; part++) {
      scatterColumn(
        entry(0, offsets[j] >> 3) + usize(part) * Front.imaginary,
        offsets.from(first),
        source,
        size - first,
      );
      source += usize(size - first) << 3;
    }
  }
}
