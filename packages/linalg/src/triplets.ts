import { requireIndex } from "./checks.ts";
import type { CompressedRows, Triplets } from "./sparse-matrix.ts";

function enlarged<T extends Int32Array | Float64Array>(old: T, larger: T): T {
  larger.set(old);
  return larger;
}

/** A growing list of entries. */
export class TripletList {
  #count = 0;
  #row: Int32Array;
  #column: Int32Array;
  #re: Float64Array;
  #im: Float64Array | null = null;

  constructor(room = 16) {
    this.#row = new Int32Array(room);
    this.#column = new Int32Array(room);
    this.#re = new Float64Array(room);
  }

  add(row: number, column: number, re: number, im: number): void {
    if (this.#count === this.#row.length) this.reserve(1);
    const k = this.#count++;
    this.#row[k] = row;
    this.#column[k] = column;
    this.#re[k] = re;
    if (im === 0) return;
    this.#im ??= new Float64Array(this.#re.length);
    this.#im[k] = im;
  }

  /** Makes room for so many more. */
  reserve(extra: number): void {
    const count = this.#count;
    if (count + extra > this.#row.length)
      this.#grow(Math.max(count + extra, count < 2 ** 16 ? 4 * count + 16 : 2 * count));
  }

  /** The entries so far, without a copy. */
  view(rows: number, columns: number): Triplets {
    const count = this.#count;
    return {
      rows,
      columns,
      rowIndex: this.#row.subarray(0, count),
      columnIndex: this.#column.subarray(0, count),
      re: this.#re.subarray(0, count),
      im: this.#im?.subarray(0, count),
    };
  }

  #grow(capacity: number): void {
    this.#row = enlarged(this.#row, new Int32Array(capacity));
    this.#column = enlarged(this.#column, new Int32Array(capacity));
    this.#re = enlarged(this.#re, new Float64Array(capacity));
    this.#im &&= enlarged(this.#im, new Float64Array(capacity));
  }
}

/** Where each key's run starts, and the last one ends, once `keys` are sorted. */
export function runStarts(keys: ArrayLike<number>, keyCount: number): Int32Array {
  const starts = new Int32Array(keyCount + 1);
  for (let k = 0; k < keys.length; k++) starts[keys[k] + 1]++;
  for (let key = 0; key < keyCount; key++) starts[key + 1] += starts[key];
  return starts;
}

/** The indices of `keys` by rising key. Ties keep their order. */
export function sortByKey(keys: ArrayLike<number>, keyCount: number): Int32Array {
  if (keys.length === 0) return new Int32Array(0);
  const next = runStarts(keys, keyCount);
  const sorted = new Int32Array(keys.length);
  for (let k = 0; k < sorted.length; k++) sorted[next[keys[k]]++] = k;
  return sorted;
}

/** Links each entry to the next in its row, and writes the first of each row. −1 stands for none. */
function chainRows({ rows, columns, rowIndex, columnIndex }: Triplets, first: Int32Array, next: Int32Array): void {
  for (let k = rowIndex.length - 1; k >= 0; k--) {
    const row = rowIndex[k];
    const column = columnIndex[k];
    if (!(row >>> 0 === row && row < rows && column >>> 0 === column && column < columns)) {
      requireIndex("A row index", row, rows);
      requireIndex("A column index", column, columns);
    }
    next[k] = first[row];
    first[row] = k;
  }
}

/** Chained entries, on their way into compressed rows. */
interface Gathering {
  readonly given: ArrayLike<number>;
  readonly next: Int32Array;
  readonly columnIndex: Int32Array;
  /** One more than the place of each column, in the last row that had it. */
  readonly ends: Int32Array;
  /** The place of each entry. */
  readonly places: Int32Array;
}

/** Lists the columns of the row that starts with an entry, from a place on, and returns where they end. */
function gatherRow({ given, next, columnIndex, ends, places }: Gathering, first: number, start: number): number {
  let end = start;
  let isSorted = true;
  for (let k = first; k >= 0; k = next[k]) {
    const column = given[k];
    if (ends[column] <= start) {
      if (end > start && columnIndex[end - 1] > column) isSorted = false;
      columnIndex[end] = column;
      ends[column] = ++end;
    }
    places[k] = ends[column] - 1;
  }
  if (isSorted) return end;
  columnIndex.subarray(start, end).sort();
  for (let at = start; at < end; at++) ends[columnIndex[at]] = at + 1;
  for (let k = first; k >= 0; k = next[k]) places[k] = ends[given[k]] - 1;
  return end;
}

/** Turns the first entry of each row into the place where that row starts. */
function gatherRows(gathering: Gathering, rowStart: Int32Array): void {
  for (let row = 0, start = 0; row < rowStart.length; row++) {
    const first = rowStart[row];
    rowStart[row] = start;
    if (first >= 0) start = gatherRow(gathering, first, start);
  }
}

function addAt(places: Int32Array, values: ArrayLike<number>, sums: Float64Array): Float64Array {
  for (let k = 0; k < places.length; k++) sums[places[k]] += values[k];
  return sums;
}

/** The compressed rows of some entries. Those at one place are summed in the order in which they come. */
export function compress(triplets: Triplets): CompressedRows {
  const { rows, columns, columnIndex: given, re, im } = triplets;
  const rowStart = new Int32Array(rows + 1);
  const [next, columnIndex, places] = [0, 1, 2].map(() => new Int32Array(given.length));
  if (given.length > 0) {
    chainRows(triplets, rowStart.fill(-1), next);
    gatherRows({ given, next, columnIndex, ends: new Int32Array(columns), places }, rowStart);
  }
  const sumsOf = (values: ArrayLike<number>): Float64Array => addAt(places, values, new Float64Array(rowStart[rows]));
  return {
    rows,
    columns,
    rowStart,
    columnIndex: columnIndex.slice(0, rowStart[rows]),
    re: sumsOf(re),
    im: im && sumsOf(im),
  };
}
