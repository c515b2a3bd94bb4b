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
      this.#grow(Math.max(count + extra, count < 2 ** 12 ? 4 * count + 16 : 2 * count));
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

/** For each row its first entry, and for each entry the next in its row. −1 stands for none. */
function chainRows({ rows, columns, rowIndex, columnIndex }: Triplets): [first: Int32Array, next: Int32Array] {
  const [first, next] = [new Int32Array(rows).fill(-1), new Int32Array(rowIndex.length)];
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
  return [first, next];
}

/** The compressed rows of some entries. Those at one place are summed in the order in which they come. */
export function compress(triplets: Triplets): CompressedRows {
  const { rows, columns, columnIndex: given, re: givenRe, im: givenIm } = triplets;
  const rowStart = new Int32Array(rows + 1);
  const columnIndex = new Int32Array(given.length);
  const re = new Float64Array(given.length);
  const im = givenIm && new Float64Array(given.length);
  if (given.length === 0) return { rows, columns, rowStart, columnIndex, re };
  const [first, next] = chainRows(triplets);
  // One more than the place of each column, in the last row that had it.
  const ends = new Int32Array(columns);
  let count = 0;
  for (let row = 0; row < rows; rowStart[++row] = count) {
    const start = count;
    let isSorted = true;
    for (let k = first[row]; k >= 0; k = next[k]) {
      const column = given[k];
      if (ends[column] > start) continue;
      if (count > start && columnIndex[count - 1] > column) isSorted = false;
      columnIndex[count] = column;
      ends[column] = ++count;
    }
    if (!isSorted) {
      columnIndex.subarray(start, count).sort();
      for (let at = start; at < count; at++) ends[columnIndex[at]] = at + 1;
    }
    for (let k = first[row]; k >= 0; k = next[k]) {
      re[ends[given[k]] - 1] += givenRe[k];
      if (im) im[ends[given[k]] - 1] += givenIm[k];
    }
  }
  return {
    rows,
    columns,
    rowStart,
    columnIndex: columnIndex.slice(0, count),
    re: re.slice(0, count),
    im: im?.slice(0, count),
  };
}
