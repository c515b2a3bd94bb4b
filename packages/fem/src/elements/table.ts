/** The entries of a table that are not zero, row by row. */
export interface SparseRows {
  readonly start: Int32Array;
  readonly nodes: Int32Array;
  readonly values: Float64Array;
}

/**
 * The shape functions of an element at some points of its unit cell. It has one row for each part (the value, then
 * the derivative along each axis) and point, in that order, and one column for each node.
 */
export class Table {
  readonly count: number;
  readonly size: number;
  readonly entries: Float64Array;
  #sparse: SparseRows | undefined;

  constructor(count: number, size: number, entries: Float64Array) {
    this.count = count;
    this.size = size;
    this.entries = entries;
  }

  get rows(): number {
    return this.entries.length / this.size;
  }

  /** At the nodes of a spectral element nearly all entries vanish, and loops over these rows are sum-factorised. */
  get sparse(): SparseRows {
    this.#sparse ??= compress(this.entries, this.size);
    return this.#sparse;
  }

  /** Adds the transpose times `weights`, which may stop short of the last row, to the given places of `target`. */
  scatter(weights: Float64Array, places: Int32Array, target: Float64Array): void {
    const { start, nodes, values } = this.sparse;
    for (let row = 0; row < weights.length; row++) {
      const weight = weights[row];
      if (weight === 0) continue;
      for (let at = start[row], end = start[row + 1]; at < end; at++) target[places[nodes[at]]] += weight * values[at];
    }
  }
}

function compress(entries: Float64Array, size: number): SparseRows {
  const rows = entries.length / size;
  const start = new Int32Array(rows + 1);
  const nodes = new Int32Array(entries.length);
  const values = new Float64Array(entries.length);
  let filled = 0;
  for (let row = 0; row < rows; row++) {
    for (let node = 0; node < size; node++) {
      if (entries[row * size + node] === 0) continue;
      nodes[filled] = node;
      values[filled++] = entries[row * size + node];
    }
    start[row + 1] = filled;
  }
  return { start, nodes: nodes.slice(0, filled), values: values.slice(0, filled) };
}

/** Remembers what a function gave for each object, for as long as the object lives. */
export function remembered<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    let value = known.get(key);
    if (value === undefined) {
      value = compute(key);
      known.set(key, value);
    }
    return value;
  };
}
