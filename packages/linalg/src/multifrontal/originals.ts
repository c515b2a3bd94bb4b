// Loads the entries of a system into a workspace, each for the front that eliminates the first of its unknowns.
// The records that are written here are declared in the kernels' frontal/originals.ts.
import { complex } from "@anechoic/math";
import type { Frontal } from "../batch.ts";
import type { LowRank, SquareBlock } from "../parts.ts";
import { SharedValues } from "../shared-values.ts";
import type { Skeleton } from "../solver.ts";
import type { SparseMatrix } from "../sparse-matrix.ts";
import type { Analysis } from "./analysis.ts";

/** The words of a `Piece`. */
const PIECE = 9;

/** The number of a symmetric pattern's entries that lie on or below its diagonal, at most. */
const halfOf = ({ rows, re }: SparseMatrix): number => Math.min(re.length, Math.ceil((re.length + rows) / 2));

/** Places for the values of the blocks in one array, in which shared ones stand once. */
export interface BlockValues {
  /** For each block: where its real and its imaginary part start, or −1. */
  readonly starts: Float64Array;
  readonly length: number;
}

export function placeValues(blocks: readonly SquareBlock[]): BlockValues {
  const starts = new Float64Array(2 * blocks.length).fill(-1);
  const known = [new SharedValues<number>(), new SharedValues<number>()];
  let length = 0;
  for (let k = 0; k < starts.length; k++) {
    const values = k % 2 ? blocks[k >> 1].im : blocks[k >> 1].re;
    if (!values) continue;
    starts[k] = known[k % 2].get(values) ?? length;
    if (starts[k] < length) continue;
    known[k % 2].set(values, length);
    length += values.length;
  }
  return { starts, length };
}

/** The bytes that {@link Originals} takes. */
export function originalBytes({ size, sparse, blocks, lowRank, symmetric }: Skeleton, values: BlockValues): number {
  let bytes = 48 * size + halfOf(sparse) * (symmetric ? 12 : 20) * (sparse.im ? 2 : 1) + 8 * values.length;
  for (const { rows } of blocks) bytes += 4 * (PIECE + rows.length);
  return lowRank.reduce((sum, { vectors }) => sum + vectors.byteLength, bytes);
}

/** A system in a workspace, under the labels of an analysis. */
export class Originals {
  /** Addresses: the scale of each label, the sparse parts, the row of each label, and each front's first piece. */
  readonly rowScale: number;
  readonly columnScale: number;
  readonly real: number;
  readonly imaginary: number;
  readonly rowOf: number;
  readonly firstPieces: number;
  readonly #workspace: Frontal;
  readonly #system: Skeleton;
  readonly #labelOf: Int32Array;
  readonly #frontOf: Int32Array;
  readonly #heads: Int32Array;
  readonly #pieces: Int32Array;
  readonly #piecesAddress: number;
  #pieceWords = 0;
  /** What to free once all fronts are assembled. */
  readonly #held: number[] = [];

  constructor(workspace: Frontal, system: Skeleton, values: BlockValues, { labelOf, hasImaginary, widths }: Analysis) {
    const { sparse, blocks, lowRank, symmetric } = system;
    this.#workspace = workspace;
    this.#system = system;
    this.#labelOf = labelOf;
    this.rowScale = this.#loadScale(system.rowScale);
    this.columnScale = symmetric ? this.rowScale : this.#loadScale(system.columnScale);

    const rowOf = new Int32Array(labelOf.length);
    for (let i = 0; i < labelOf.length; i++) rowOf[labelOf[i]] = i;
    this.rowOf = this.#hold(rowOf);
    const transpose = symmetric ? sparse : sparse.transpose();
    this.real = this.#loadSparse(transpose.re, sparse.re);
    this.imaginary = sparse.im && transpose.im ? this.#loadSparse(transpose.im, sparse.im, hasImaginary) : 0;

    const count = lowRank.reduce((sum, term) => sum + 2 * term.unknowns.length + term.weights.re.length, blocks.length);
    this.#pieces = new Int32Array(PIECE * count);
    this.#piecesAddress = this.#reserve(this.#pieces.byteLength);
    this.#heads = new Int32Array(widths.length);
    this.#frontOf = rowOf;
    for (let f = 0, label = 0; f < widths.length; f++) for (let k = 0; k < widths[f]; k++) this.#frontOf[label++] = f;
    this.#loadBlocks(values);
    let first = system.size;
    for (const term of lowRank) {
      this.#loadBorder(term, labelOf.subarray(first, first + term.weights.re.length));
      first += term.weights.re.length;
    }
    workspace.ints(this.#piecesAddress, this.#pieces.length).set(this.#pieces);
    this.firstPieces = this.#hold(this.#heads);
  }

  release(): void {
    for (const address of this.#held) this.#workspace.free(address);
  }

  #reserve(bytes: number): number {
    const address = this.#workspace.allocate(bytes);
    this.#held.push(address);
    return address;
  }

  #hold(values: Float64Array | Int32Array): number {
    const address = this.#workspace.copy(values);
    this.#held.push(address);
    return address;
  }

  /** Gives the front of a label a piece: its rows, height, columns, width, re, im, row step and column step. */
  #attach(label: number, piece: readonly number[]): void {
    const front = this.#frontOf[label];
    const first = this.#pieceWords;
    this.#pieces[first] = this.#heads[front];
    for (let k = 1; k < PIECE; k++) this.#pieces[first + k] = piece[k - 1];
    this.#heads[front] = this.#piecesAddress + 4 * first;
    this.#pieceWords += PIECE;
  }

  /** A border unknown is scaled by √|w|, which gives its diagonal entry a modulus of 1. */
  #loadScale(scale: Float64Array): number {
    const labelOf = this.#labelOf;
    const address = this.#workspace.allocate(8 * labelOf.length);
    const byLabel = this.#workspace.doubles(address, labelOf.length);
    let i = 0;
    for (; i < scale.length; i++) byLabel[labelOf[i]] = scale[i];
    for (const { weights } of this.#system.lowRank) {
      for (const [m, re] of weights.re.entries()) byLabel[labelOf[i++]] = Math.sqrt(Math.hypot(re, weights.im[m]));
    }
    return address;
  }

  /** Loads a `SparsePart`, from the values of the transpose and of the matrix; if asked, of some rows only. */
  #loadSparse(inColumns: Float64Array, inRows: Float64Array, isWanted?: Uint8Array): number {
    const workspace = this.#workspace;
    const labelOf = this.#labelOf;
    const { size, sparse, symmetric } = this.#system;
    const { rowStart, columnIndex } = sparse;
    const most = halfOf(sparse) + 1;
    const sizes = [4 * (labelOf.length + 1), 4 * most, 8 * most, symmetric ? 0 : 8 * most];
    const addresses = sizes.map((bytes) => this.#reserve(bytes));
    const start = workspace.ints(addresses[0], labelOf.length + 1);
    const labels = workspace.ints(addresses[1], most);
    const lower = workspace.doubles(addresses[2], most);
    const upper = symmetric ? null : workspace.doubles(addresses[3], most);
    start[0] = 0;
    for (let row = 0, count = 0; row < labelOf.length; start[++row] = count) {
      if (row >= size || isWanted?.[row] === 0) continue;
      const label = labelOf[row];
      for (let k = rowStart[row], end = rowStart[row + 1]; k < end; k++) {
        const other = labelOf[columnIndex[k]];
        labels[count] = other;
        lower[count] = inColumns[k];
        if (upper) upper[count] = inRows[k];
        // The entry is kept unless `other` comes first. A branch here would be guessed wrong half the time.
        count += (label - 1 - other) >>> 31;
      }
    }
    return this.#hold(new Int32Array(addresses));
  }

  #loadValues({ starts, length }: BlockValues): number {
    const { blocks } = this.#system;
    const address = this.#reserve(8 * length);
    const all = this.#workspace.doubles(address, length);
    for (let k = 0, done = 0; k < starts.length; k++) {
      const values = k % 2 ? blocks[k >> 1].im : blocks[k >> 1].re;
      if (!values || starts[k] < done) continue;
      all.set(values, done);
      done += values.length;
    }
    return address;
  }

  #loadBlocks(places: BlockValues): void {
    const labelOf = this.#labelOf;
    const { blocks, symmetric } = this.#system;
    const values = this.#loadValues(places);
    const addressOf = (k: number): number => (places.starts[k] < 0 ? 0 : values + 8 * places.starts[k]);
    const length = blocks.reduce((sum, { rows }) => sum + rows.length, 0);
    const address = this.#reserve(4 * length);
    const all = this.#workspace.ints(address, length);
    let offset = 0;
    for (let b = 0; b < blocks.length; b++) {
      const { rows } = blocks[b];
      const size = rows.length;
      const labels = address + 4 * offset;
      let first = labelOf.length;
      for (let k = 0; k < size; k++) {
        const label = rows[k] < 0 ? -1 : labelOf[rows[k]];
        if (label >= 0 && label < first) first = label;
        all[offset++] = label;
      }
      if (first === labelOf.length) continue;
      // A symmetric block is read along its rows.
      const steps = symmetric ? [8, 8 * size] : [8 * size, 8];
      this.#attach(first, [labels, size, labels, size, addressOf(2 * b), addressOf(2 * b + 1), steps[0], steps[1]]);
    }
  }

  /** Each unknown brings its column of Vᵀ, and each mode its diagonal entry. */
  #loadBorder({ unknowns, vectors, weights }: LowRank, modeLabels: Int32Array): void {
    const modes = modeLabels.length;
    const labels = unknowns.map((unknown) => (unknown < 0 ? -1 : this.#labelOf[unknown]));
    const diagonal = Array.from(weights.re, (re, m) => complex(-1).div(complex(re, weights.im[m])));
    const parts = Float64Array.from(diagonal.flatMap(({ re, im }) => [re, im]));
    const [atModes, atLabels, atVectors, atParts] = [modeLabels, labels, vectors, parts].map((array) =>
      this.#hold(array),
    );
    const step = 8 * unknowns.length;
    for (let k = 0; k < labels.length; k++) {
      if (labels[k] < 0) continue;
      this.#attach(labels[k], [atModes, modes, atLabels + 4 * k, 1, atVectors + 8 * k, 0, step, 0]);
      if (this.#system.symmetric) continue;
      this.#attach(labels[k], [atLabels + 4 * k, 1, atModes, modes, atVectors + 8 * k, 0, 0, step]);
    }
    for (let m = 0; m < modes; m++) {
      const im = weights.im[m] === 0 ? 0 : atParts + 16 * m + 8;
      this.#attach(modeLabels[m], [atModes + 4 * m, 1, atModes + 4 * m, 1, atParts + 16 * m, im, 0, 0]);
    }
  }
}
