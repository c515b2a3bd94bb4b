// A sparse matrix, packed for products. The blocks of auxiliary fields lie along diagonals. So four consecutive rows
// are kept as a band of diagonals, for vector instructions, if that is cheaper than their entries one by one.
import { Doubles, Ints } from "../common/arrays";
import { allocate, free } from "../common/heap";
import { addProduct } from "../common/simd";
import { shareStart } from "../common/threads";

const BAND = 4;
const NONE = i32.MAX_VALUE;

/** Rows or bands. `heads` holds the first row of each and the end of its `columns`, which have one value or four. */
@unmanaged
class Runs {
  count: i32;
  length: i32;
  heads: Ints;
  columns: Ints;
  values: Doubles;

  /** Until there is room, runs are only counted. */
  makeRoom(width: i32): void {
    this.heads = changetype<Ints>(allocate(8.0 * this.count));
    this.columns = changetype<Ints>(allocate(4.0 * this.length));
    this.values = changetype<Doubles>(allocate(8.0 * width * this.length));
    this.count = this.length = 0;
  }

  close(row: i32): void {
    if (this.heads) {
      this.heads[2 * this.count] = row;
      this.heads[2 * this.count + 1] = this.length;
    }
    this.count++;
  }
}

/** The bands of a packed matrix come first, and then its other rows. */
const rowsOf = (packed: usize): Runs => changetype<Runs>(packed + offsetof<Runs>());

/** Compressed rows, and the next entry in each row of a band. */
@unmanaged
class Source {
  width: i32;
  rowStart: Ints;
  columnIndex: Ints;
  values: Doubles;
  next: Ints;

  /** The column at which the diagonal of a lane's next entry meets the band's first row. */
  @inline
  diagonalAt(row: i32, lane: i32): i32 {
    return this.next[lane] < this.rowStart[row + lane + 1] ? this.columnIndex[this.next[lane]] - lane : NONE;
  }

  /** The number of diagonals of the band from a row on, which are written to any `bands`. NONE if one sticks out. */
  diagonals(row: i32, bands: Runs | null): i32 {
    this.next.copy(this.rowStart.from(row), BAND);
    let count = 0;
    for (; ; count++) {
      let column = NONE;
      for (let lane = 0; lane < BAND; lane++) column = min(column, this.diagonalAt(row, lane));
      if (column === NONE) break;
      if (column < 0 || column + BAND > this.width) return NONE;
      if (bands) bands.columns[bands.length + count] = column;
      for (let lane = 0; lane < BAND; lane++) {
        const isOn = this.diagonalAt(row, lane) === column;
        if (bands) bands.values[BAND * (bands.length + count) + lane] = isOn ? this.values[this.next[lane]] : 0;
        if (isOn) this.next[lane] = this.next[lane] + 1;
      }
    }
    return count;
  }

  divide(height: i32, bands: Runs, rows: Runs): void {
    for (let first = 0; first < height; first += BAND) {
      const end = min(first + BAND, height);
      const entries = this.rowStart[end] - this.rowStart[first];
      const diagonals = entries > 0 && end - first === BAND ? this.diagonals(first, null) : NONE;
      // A diagonal costs as much as two entries, and so does the start of a row.
      if (diagonals <= entries / 2 + min(entries / 2, BAND)) {
        if (bands.heads) this.diagonals(first, bands);
        bands.length += diagonals;
        bands.close(first);
      } else for (let row = first; row < end; row++) this.copyRow(row, rows);
    }
  }

  copyRow(row: i32, rows: Runs): void {
    if (this.rowStart[row] === this.rowStart[row + 1]) return;
    for (let at = this.rowStart[row]; at < this.rowStart[row + 1]; at++, rows.length++) {
      if (!rows.heads) continue;
      rows.columns[rows.length] = this.columnIndex[at];
      rows.values[rows.length] = this.values[at];
    }
    rows.close(row);
  }
}

/** Packs a matrix in compressed rows, and returns its address. */
export function packMatrix(height: i32, width: i32, rowStart: Ints, columnIndex: Ints, values: Doubles): usize {
  const source = changetype<Source>(allocate(offsetof<Source>() + 4 * BAND));
  source.width = width;
  source.rowStart = rowStart;
  source.columnIndex = columnIndex;
  source.values = values;
  source.next = changetype<Ints>(changetype<usize>(source) + offsetof<Source>());
  const packed = allocate(2 * offsetof<Runs>());
  memory.fill(packed, 0, 2 * offsetof<Runs>());
  const bands = changetype<Runs>(packed);
  source.divide(height, bands, rowsOf(packed));
  bands.makeRoom(BAND);
  rowsOf(packed).makeRoom(1);
  source.divide(height, bands, rowsOf(packed));
  free(changetype<usize>(source));
  return packed;
}

/** Where the columns of a run start. */
const startOf = (heads: Ints, run: i32): i32 => (run > 0 ? heads[2 * run - 1] : 0);

function addRows(first: i32, last: i32, heads: Ints, columns: Ints, values: Doubles, x: Doubles, y: Doubles): void {
  for (let row = first, at = startOf(heads, first); row < last; row++) {
    const end = heads[2 * row + 1];
    let even = y[heads[2 * row]];
    let odd = 0.0;
    for (; at + 1 < end; at += 2) {
      even += values[at] * x[columns[at]];
      odd += values[at + 1] * x[columns[at + 1]];
    }
    if (at < end) even += values[at] * x[columns[at++]];
    y[heads[2 * row]] = even + odd;
  }
}

function addBands(first: i32, last: i32, heads: Ints, columns: Ints, values: usize, x: usize, y: usize): void {
  let at = startOf(heads, first);
  values += usize(at) * 8 * BAND;
  for (let band = first; band < last; band++) {
    const target = y + (usize(heads[2 * band]) << 3);
    const end = heads[2 * band + 1];
    let upper = v128.load(target);
    let lower = v128.load(target, 16);
    let oddUpper = f64x2.splat(0);
    let oddLower = oddUpper;
    for (; at + 1 < end; at += 2, values += 64) {
      const source = x + (usize(columns[at]) << 3);
      const oddSource = x + (usize(columns[at + 1]) << 3);
      upper = addProduct(upper, v128.load(values), v128.load(source));
      lower = addProduct(lower, v128.load(values, 16), v128.load(source, 16));
      oddUpper = addProduct(oddUpper, v128.load(values, 32), v128.load(oddSource));
      oddLower = addProduct(oddLower, v128.load(values, 48), v128.load(oddSource, 16));
    }
    if (at < end) {
      const source = x + (usize(columns[at++]) << 3);
      upper = addProduct(upper, v128.load(values), v128.load(source));
      lower = addProduct(lower, v128.load(values, 16), v128.load(source, 16));
      values += 32;
    }
    v128.store(target, f64x2.add(upper, oddUpper));
    v128.store(target, f64x2.add(lower, oddLower), 16);
  }
}

/** y += A x, for a packed matrix. Each thread takes an equal share of the bands, and of the other rows. */
export function addPackedProduct(thread: i32, threads: i32, packed: usize, x: usize, y: usize): void {
  const bands = changetype<Runs>(packed);
  const rows = rowsOf(packed);
  addBands(
    shareStart(bands.count, thread, threads),
    shareStart(bands.count, thread + 1, threads),
    bands.heads,
    bands.columns,
    changetype<usize>(bands.values),
    x,
    y,
  );
  addRows(
    shareStart(rows.count, thread, threads),
    shareStart(rows.count, thread + 1, threads),
    rows.heads,
    rows.columns,
    rows.values,
    changetype<Doubles>(x),
    changetype<Doubles>(y),
  );
}
