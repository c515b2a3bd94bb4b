import type { Triplets } from "./sparse-matrix.ts";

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
    const k = this.#count++;
    if (k === this.#row.length) this.#grow(k < 2 ** 16 ? 4 * k + 16 : 2 * k);
    this.#row[k] = row;
    this.#column[k] = column;
    this.#re[k] = re;
    if (im === 0) return;
    this.#im ??= new Float64Array(this.#re.length);
    this.#im[k] = im;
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

/** The indices of `keys` by rising key. Ties keep the order of `ties`, or else their own. */
export function sortByKey(keys: ArrayLike<number>, keyCount: number, ties?: Int32Array): Int32Array {
  if (keys.length === 0) return new Int32Array(0);
  const next = runStarts(keys, keyCount);
  const sorted = new Int32Array(keys.length);
  for (let k = 0; k < sorted.length; k++) {
    const index = ties ? ties[k] : k;
    sorted[next[keys[index]]++] = index;
  }
  return sorted;
}

/** Writes the compressed rows of some entries, given their `sorted` order, and returns the place of each in them. */
export function mergePlaces(
  rows: ArrayLike<number>,
  columns: ArrayLike<number>,
  sorted: Int32Array,
  rowStart: Int32Array,
  columnIndex: Int32Array,
): Int32Array {
  const places = new Int32Array(sorted.length);
  for (let i = 0, k = 0, count = 0; i + 1 < rowStart.length; rowStart[++i] = count) {
    for (; k < sorted.length && rows[sorted[k]] === i; k++) {
      const column = columns[sorted[k]];
      if (count === rowStart[i] || columnIndex[count - 1] !== column) columnIndex[count++] = column;
      places[sorted[k]] = count - 1;
    }
  }
  return places;
}

/** The sum of the values that go to each of so many places. */
export function sumsAt(places: Int32Array, values: ArrayLike<number>, count: number): Float64Array {
  const sums = new Float64Array(count);
  for (let k = 0; k < places.length; k++) sums[places[k]] += values[k];
  return sums;
}
