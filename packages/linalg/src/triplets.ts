import type { Triplets } from "./sparse-matrix.ts";

function enlarged<T extends Int32Array | Float64Array>(old: T, larger: T): T {
  larger.set(old);
  return larger;
}

/** A growing list of entries. */
export class TripletList {
  #count = 0;
  #row = new Int32Array(16);
  #column = new Int32Array(16);
  #re = new Float64Array(16);
  #im: Float64Array | null = null;

  add(row: number, column: number, re: number, im: number): void {
    const k = this.#count++;
    if (k === this.#row.length) this.#grow(2 * k);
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
