// The entries of the system, each handed to the front that eliminates the first of its unknowns.
import { complex } from "@anechoic/math";
import { type Frontal, Scratch } from "../batch.ts";
import type { Skeleton } from "../solver.ts";
import type { LowRank, SquareBlock } from "../terms.ts";
import type { Analysis } from "./analysis.ts";

/** Some entries that belong to one front. */
interface Piece {
  readonly complex: boolean;
  /** The labels that it touches, besides the front's own pivots: an address and a length. */
  readonly labels: number;
  readonly size: number;
  /** Adds it to the open front. */
  add(): void;
}

/** Loads a system into a workspace, under the labels of an analysis, and assembles it front by front. */
export class Originals {
  /** Addresses of the scale of each label. */
  readonly rowScale: number;
  readonly columnScale: number;
  readonly #workspace: Frontal;
  readonly #labelOf: Int32Array;
  readonly #symmetric: boolean;
  readonly #values: Scratch;
  readonly #frontOf: Int32Array;
  readonly #pieces: (Piece[] | undefined)[];
  /** What to free once all fronts are assembled. */
  readonly #held: number[] = [];

  constructor(workspace: Frontal, system: Skeleton, { labelOf, widths }: Analysis) {
    this.#workspace = workspace;
    this.#labelOf = labelOf;
    this.#symmetric = system.symmetric;
    this.#values = new Scratch(workspace);
    this.#pieces = new Array(widths.length);
    this.#frontOf = new Int32Array(labelOf.length);
    for (let f = 0, first = 0; f < widths.length; first += widths[f++]) this.#frontOf.fill(f, first, first + widths[f]);

    this.rowScale = this.#loadScale(system.rowScale, system.lowRank);
    this.columnScale = system.symmetric ? this.rowScale : this.#loadScale(system.columnScale, system.lowRank);
    workspace.kernels.useLabels(this.#hold(new Int32Array(labelOf.length).fill(-1)), this.rowScale, this.columnScale);
    this.#loadSparse(system);
    this.#loadBlocks(system.blocks);
    let first = system.size;
    for (const term of system.lowRank) {
      this.#loadBorder(term, labelOf.subarray(first, first + term.weights.re.length));
      first += term.weights.re.length;
    }
  }

  /** Lists the pivots of a front and the labels that its entries touch, and tells whether any entry is complex. */
  list(front: number, from: number, to: number): boolean {
    const { kernels } = this.#workspace;
    let isComplex = kernels.listPivots(from, to) !== 0;
    for (const piece of this.#pieces[front] ?? []) {
      kernels.listLabels(piece.labels, piece.size);
      isComplex ||= piece.complex;
    }
    return isComplex;
  }

  /** Adds a front's entries to the open front. */
  add(front: number, from: number, to: number): void {
    this.#workspace.kernels.addPivots(from, to);
    for (const piece of this.#pieces[front] ?? []) piece.add();
  }

  release(): void {
    this.#values.release();
    for (const address of this.#held) this.#workspace.free(address);
  }

  #hold(values: Float64Array | Int32Array | null): number {
    if (!values) return 0;
    const address = this.#workspace.copy(values);
    this.#held.push(address);
    return address;
  }

  #attach(label: number, piece: Piece): void {
    const front = this.#frontOf[label];
    this.#pieces[front] ??= [];
    this.#pieces[front].push(piece);
  }

  /** A border unknown is scaled by √|w|, which gives its diagonal entry a modulus of 1. */
  #loadScale(scale: Float64Array, lowRank: readonly LowRank[]): number {
    const labelOf = this.#labelOf;
    const byLabel = new Float64Array(labelOf.length);
    let i = 0;
    for (; i < scale.length; i++) byLabel[labelOf[i]] = scale[i];
    for (const { weights } of lowRank) {
      for (const [m, re] of weights.re.entries()) byLabel[labelOf[i++]] = Math.sqrt(Math.hypot(re, weights.im[m]));
    }
    return this.#workspace.copy(byLabel);
  }

  #loadSparse({ size, sparse, symmetric }: Skeleton): void {
    const labelOf = this.#labelOf;
    // The unknowns of borders share one more row, which is empty.
    const rowOf = new Int32Array(labelOf.length).fill(size);
    for (let i = 0; i < size; i++) rowOf[labelOf[i]] = i;
    const rowStart = new Int32Array(size + 2).fill(sparse.re.length);
    rowStart.set(sparse.rowStart);
    const columns = this.#hold(sparse.columnIndex);
    const labels = this.#workspace.ints(columns, sparse.re.length);
    for (let k = 0; k < labels.length; k++) labels[k] = labelOf[labels[k]];

    const re = this.#hold(sparse.re);
    const im = this.#hold(sparse.im);
    const transpose = symmetric ? undefined : sparse.transpose();
    const [otherRe, otherIm] = transpose ? [this.#hold(transpose.re), this.#hold(transpose.im)] : [re, im];
    this.#workspace.kernels.useSparse(this.#hold(rowStart), columns, this.#hold(rowOf), re, im, otherRe, otherIm);
  }

  #loadBlocks(blocks: readonly SquareBlock[]): void {
    const { kernels } = this.#workspace;
    const labelOf = this.#labelOf;
    const all = new Int32Array(blocks.reduce((sum, { rows }) => sum + rows.length, 0));
    const address = this.#hold(all);
    let offset = 0;
    for (const { rows, re, im } of blocks) {
      const size = rows.length;
      const labels = address + 4 * offset;
      let first = labelOf.length;
      for (let k = 0; k < size; k++) {
        const label = rows[k] < 0 ? -1 : labelOf[rows[k]];
        if (label >= 0 && label < first) first = label;
        all[offset++] = label;
      }
      const add = (): void => {
        kernels.addBlock(labels, size, labels, size, this.#values.hold(re), false);
        if (im) kernels.addBlock(labels, size, labels, size, this.#values.hold(im), true);
      };
      if (first < labelOf.length) this.#attach(first, { complex: im !== null, labels, size, add });
    }
    this.#workspace.ints(address, all.length).set(all);
  }

  /** Each unknown brings its column of Vᵀ, and the first mode brings the diagonal. */
  #loadBorder({ unknowns, vectors, weights }: LowRank, modeLabels: Int32Array): void {
    const { kernels } = this.#workspace;
    const size = modeLabels.length;
    const labels = this.#hold(modeLabels);
    const values = this.#hold(vectors);
    const step = 8 * unknowns.length;
    for (const [k, unknown] of unknowns.entries()) {
      if (unknown < 0) continue;
      const label = this.#labelOf[unknown];
      const add = (): void => {
        kernels.addColumn(labels, size, label, values + 8 * k, step, false);
        if (!this.#symmetric) kernels.addRow(label, labels, size, values + 8 * k, step);
      };
      this.#attach(label, { complex: false, labels, size, add });
    }

    const diagonal = Array.from(weights.re, (re, m) => complex(-1).div(complex(re, weights.im[m])));
    const parts = this.#hold(Float64Array.from(diagonal.flatMap(({ re, im }) => [re, im])));
    const isComplex = diagonal.some(({ im }) => im !== 0);
    const add = (): void => {
      for (const [m, label] of modeLabels.entries()) {
        kernels.addColumn(labels + 4 * m, 1, label, parts + 16 * m, 0, false);
        if (isComplex) kernels.addColumn(labels + 4 * m, 1, label, parts + 16 * m + 8, 0, true);
      }
    };
    this.#attach(modeLabels[0], { complex: isComplex, labels, size, add });
  }
}
