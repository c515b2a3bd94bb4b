// A low-rank term V W Vᵀ stays low-rank: each mode is one more unknown, y = √W Vᵀ x, of the symmetric system
//   [A  V √W; √W Vᵀ  −I] [x; y] = [b; 0].
import type { LowRank, Skeleton, SquareBlock } from "@anechoic/linalg";
import { complex } from "@anechoic/math";

/** A part is sent once it has so many entries. */
const PART_ENTRIES = 2 ** 18;

/** Some entries of a matrix. Those that are repeated add up. */
export class Part {
  count = 0;
  readonly #indices: Int32Array;
  readonly #values: Float64Array;
  readonly #upperOnly: boolean;

  constructor(capacity: number, upperOnly: boolean) {
    this.#indices = new Int32Array(2 * capacity);
    this.#values = new Float64Array(2 * capacity);
    this.#upperOnly = upperOnly;
  }

  /** Pairs of a row and a column, and pairs of a real and an imaginary part. */
  get arrays(): [Int32Array, Float64Array] {
    return [this.#indices.subarray(0, 2 * this.count), this.#values.subarray(0, 2 * this.count)];
  }

  add(row: number, column: number, re: number, im: number): void {
    if (row < 0 || column < (this.#upperOnly ? row : 0) || (re === 0 && im === 0)) return;
    const at = 2 * this.count++;
    this.#indices[at] = row;
    this.#indices[at + 1] = column;
    this.#values[at] = re;
    this.#values[at + 1] = im;
  }
}

function addBlockRow(part: Part, { rows, re, im }: SquareBlock, row: number): void {
  for (let column = 0, k = row * rows.length; column < rows.length; column++, k++) {
    part.add(rows[row], rows[column], re[k], im ? im[k] : 0);
  }
}

function addMode(part: Part, { unknowns, vectors, weights }: LowRank, mode: number, border: number): void {
  const { re, im } = complex(weights.re[mode], weights.im[mode]).sqrt();
  unknowns.forEach((unknown, k) => {
    const value = vectors[mode * unknowns.length + k];
    part.add(unknown, border, re * value, im * value);
    part.add(border, unknown, re * value, im * value);
  });
  part.add(border, border, -1, 0);
}

/** The number of unknowns with those of the modes. */
export function borderedSize({ size, lowRank }: Skeleton): number {
  return lowRank.reduce((sum, { weights }) => sum + weights.re.length, size);
}

/**
 * The entries of the bordered matrix, or of its upper triangle if it is symmetric, and the share of the blocks that
 * is done. One part is filled again and again, so the whole is never held here.
 */
export function* partsOf(skeleton: Skeleton): Generator<[Part, number]> {
  const { size, sparse, blocks, lowRank, symmetric } = skeleton;
  const longest = [...blocks.map(({ rows }) => rows), ...lowRank.map(({ unknowns }) => unknowns)].reduce(
    (most, { length }) => Math.max(most, length),
    0,
  );
  const part = new Part(PART_ENTRIES + 2 * longest + 1, symmetric);
  function* flush(share: number): Generator<[Part, number]> {
    yield [part, share];
    part.count = 0;
  }
  for (let row = 0; row < size; row++) {
    for (let k = sparse.rowStart[row]; k < sparse.rowStart[row + 1]; k++) {
      part.add(row, sparse.columnIndex[k], sparse.re[k], sparse.im ? sparse.im[k] : 0);
      if (part.count >= PART_ENTRIES) yield* flush(0);
    }
  }
  for (const [index, block] of blocks.entries()) {
    for (let row = 0; row < block.rows.length; row++) {
      addBlockRow(part, block, row);
      if (part.count >= PART_ENTRIES) yield* flush(index / blocks.length);
    }
  }
  let border = size;
  for (const term of lowRank) {
    for (let mode = 0; mode < term.weights.re.length; mode++) {
      addMode(part, term, mode, border++);
      if (part.count >= PART_ENTRIES) yield* flush(1);
    }
  }
  yield* flush(1);
}
