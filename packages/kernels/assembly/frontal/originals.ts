// The entries of the system, as the fronts take them: sparse ones by pivot, and dense pieces by front.
import { Doubles, Ints, NO_DOUBLES, NO_INTS } from "../common/arrays";
import { entry, Front } from "./front";
import { list, listAll, places } from "./labels";

/** The real or the imaginary parts of the entries between the label of each row and the later ones, or itself. */
@unmanaged
class SparsePart {
  start: Ints = NO_INTS;
  labels: Ints = NO_INTS;
  /** The values in the label's column, and those in its row, which a symmetric system does without. */
  lower: Doubles = NO_DOUBLES;
  upper: Doubles = NO_DOUBLES;
}

/** A dense matrix whose entries are `rowStep` and `columnStep` bytes apart. */
@unmanaged
class Piece {
  /** The next piece of the same front, or 0. */
  next: usize;
  rows: Ints = NO_INTS;
  height: i32;
  columns: Ints = NO_INTS;
  width: i32;
  re: usize;
  /** 0 if it is real. */
  im: usize;
  rowStep: usize;
  columnStep: usize;
}

let rowScale = NO_DOUBLES;
let columnScale = NO_DOUBLES;
let real = changetype<SparsePart>(0);
let imaginary = changetype<SparsePart>(0);
/** By label: the row of the sparse parts. */
let rowOf = NO_INTS;
/** By front: its first piece, or 0. */
let pieces = NO_INTS;

/** Sets the entries, and the factors of their rows and columns by label. The imaginary part may be at address 0. */
export function useOriginals(
  _thread: i32,
  _threads: i32,
  re: SparsePart,
  im: SparsePart,
  rowOfLabel: Ints,
  firstPieces: Ints,
  rows: Doubles,
  columns: Doubles,
): void {
  rowScale = rows;
  columnScale = columns;
  real = re;
  imaginary = im;
  rowOf = rowOfLabel;
  pieces = firstPieces;
}

/** Lists what the entries of a front touch. Its pivots are the labels from `from` up to `to`. */
export function listOriginals(front: i32, from: i32, to: i32): void {
  const labels = real.labels;
  for (let label = from; label < to; label++) {
    for (let k = real.start[rowOf[label]], end = real.start[rowOf[label] + 1]; k < end; k++) list(labels[k]);
  }
  for (let at: usize = pieces[front]; at; at = changetype<Piece>(at).next) {
    listAll(changetype<Piece>(at).rows, changetype<Piece>(at).height);
  }
}

function addTo(address: usize, value: f64): void {
  store<f64>(address, load<f64>(address) + value);
}

function addSparse(part: SparsePart, from: i32, to: i32, offset: usize): void {
  for (let label = from; label < to; label++) {
    const place = places[label];
    for (let k = part.start[rowOf[label]], end = part.start[rowOf[label] + 1]; k < end; k++) {
      const other = part.labels[k];
      addTo(entry(places[other], place) + offset, part.lower[k] * rowScale[other] * columnScale[label]);
      if (Front.symmetric || other === label) continue;
      addTo(entry(place, places[other]) + offset, part.upper[k] * rowScale[label] * columnScale[other]);
    }
  }
}

/** Adds values, `step` bytes apart, to one part of a column; in a symmetric front, to its lower triangle only. */
function addColumn(rows: Ints, length: i32, column: i32, values: usize, step: usize, offset: usize): void {
  const placeOf = places;
  const scale = rowScale;
  const first = Front.symmetric ? placeOf[column] : 0;
  const target = entry(0, placeOf[column]) + offset;
  const factor = columnScale[column];
  for (let i = 0; i < length; i++, values += step) {
    const row = rows[i];
    if (row < 0 || placeOf[row] < first) continue;
    addTo(target + (usize(placeOf[row]) << 3), load<f64>(values) * scale[row] * factor);
  }
}

function addPiece(piece: Piece): void {
  for (let j = 0; j < piece.width; j++) {
    const column = piece.columns[j];
    if (column < 0) continue;
    const shift = usize(j) * piece.columnStep;
    addColumn(piece.rows, piece.height, column, piece.re + shift, piece.rowStep, 0);
    if (piece.im) addColumn(piece.rows, piece.height, column, piece.im + shift, piece.rowStep, Front.imaginary);
  }
}

/** Adds the entries of a front, whose labels must still be listed. */
export function addOriginals(front: i32, from: i32, to: i32): void {
  addSparse(real, from, to, 0);
  if (changetype<usize>(imaginary)) addSparse(imaginary, from, to, Front.imaginary);
  for (let at: usize = pieces[front]; at; at = changetype<Piece>(at).next) addPiece(changetype<Piece>(at));
}
