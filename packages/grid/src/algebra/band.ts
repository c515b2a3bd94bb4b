import type { Range } from "./box.ts";

/** The entries of a row. */
export type Row = readonly (readonly [column: number, weight: number])[];

/** A sum this much smaller than its parts is rounding error. */
export const CANCELLED = 2e-14;

/** The row with its columns in order, each once, and without zeros. */
function tidy(row: Row): Row {
  const sorted = row.toSorted((a, b) => a[0] - b[0]);
  const entries: [number, number][] = [];
  for (let at = 0; at < sorted.length; ) {
    const [column] = sorted[at];
    let sum = 0;
    let size = 0;
    for (; at < sorted.length && sorted[at][0] === column; at++) {
      sum += sorted[at][1];
      size += Math.abs(sorted[at][1]);
    }
    if (!(Math.abs(sum) <= CANCELLED * size)) entries.push([column, sum]);
  }
  return entries;
}

const scaleRow = (row: Row, factor: number): Row => row.map(([column, weight]) => [column, factor * weight]);

/** A sparse matrix that acts along one axis: a difference, a profile, a restriction, or a product of them. */
export class Band {
  readonly rows: readonly Row[];
  /** Products are kept, so that equal operators are one object, and their terms merge. */
  readonly #products = new WeakMap<Band, Band>();

  /** Entries in one place add up. */
  constructor(size: number, row: (index: number) => Row) {
    this.rows = Array.from({ length: size }, (_, index) => tidy(row(index)));
  }

  static diagonal(values: ArrayLike<number>): Band {
    return new Band(values.length, (node) => [[node, values[node]]]);
  }

  /** Keeps a range of nodes, and sets the others to zero. */
  static window([first, end]: Range): Band {
    return new Band(end, (node) => (node < first ? [] : [[node, 1]]));
  }

  /** The same weights at every node, from `offset` on. Rows that do not fit wrap round, or else are empty. */
  static stencil(size: number, weights: readonly number[], offset: number, isPeriodic: boolean): Band {
    return new Band(size, (node) =>
      isPeriodic || (node + offset >= 0 && node + offset + weights.length <= size)
        ? weights.map((weight, tap) => [(((node + offset + tap) % size) + size) % size, weight])
        : [],
    );
  }

  /** This after `first`. */
  times(first: Band): Band {
    let product = this.#products.get(first);
    if (!product) {
      product = new Band(this.rows.length, (index) =>
        this.rows[index].flatMap(([middle, weight]) => scaleRow(first.rows[middle] ?? [], weight)),
      );
      this.#products.set(first, product);
    }
    return product;
  }

  /** This + factor × other. */
  plus(other: Band, factor = 1): Band {
    return new Band(Math.max(this.rows.length, other.rows.length), (index) => [
      ...(this.rows[index] ?? []),
      ...scaleRow(other.rows[index] ?? [], factor),
    ]);
  }

  /** Aᵀ diag(weights) A, for this square matrix A. */
  gram(weights: ArrayLike<number>): Band {
    const rows: (readonly [number, number])[][] = this.rows.map(() => []);
    this.rows.forEach((row, index) => {
      for (const [column, weight] of row) rows[column].push(...scaleRow(row, weight * weights[index]));
    });
    return new Band(rows.length, (index) => rows[index]);
  }
}
