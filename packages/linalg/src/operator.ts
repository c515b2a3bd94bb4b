import { InputError } from "@anechoic/core";
import { frontalKernels, Scratch } from "@anechoic/kernels";
import type { ComplexArray } from "@anechoic/math";
import { Batch, type Frontal } from "./batch.ts";
import { requireLength } from "./checks.ts";
import { Recycler } from "./memory.ts";
import { current, type GivenBlock, type GivenParts } from "./parts.ts";
import { SharedValues } from "./shared-values.ts";
import type { SparseMatrix } from "./sparse-matrix.ts";

/** The blocks that share their values. */
export interface BlockGroup {
  readonly size: number;
  readonly re: GivenBlock["re"];
  /** Null if it is absent or all zero. */
  readonly im: Float64Array | null;
  /** For each block: its rows, and the address of their copy. */
  readonly members: { readonly rows: Int32Array; readonly labels: number }[];
}

/** Some modes of a low-rank term, by the addresses of their arrays. */
interface Slice {
  readonly size: number;
  readonly modes: number;
  readonly labels: number;
  readonly vectors: number;
  readonly weights: number;
}

const SLICE_MODES = 32;

const recycler = new Recycler(frontalKernels);

const hasNonzero = (values: Float64Array | null): boolean => values?.some((value) => value !== 0) ?? false;

function groupBlocks(workspace: Frontal, blocks: readonly GivenBlock[]): BlockGroup[] {
  const total = blocks.reduce((sum, { rows }) => sum + rows.length, 0);
  const address = workspace.allocate(4 * total);
  const labels = workspace.ints(address, total);
  const groups: BlockGroup[] = [];
  const byValues = new SharedValues<{ im: Float64Array | null; group: BlockGroup }>();
  let offset = 0;
  for (const { rows, re, im } of blocks) {
    let known = byValues.get(im ?? re);
    if (known?.im !== im || known.group.re !== re) {
      known = { im, group: { size: rows.length, re, im: hasNonzero(im) ? im : null, members: [] } };
      byValues.set(im ?? re, known);
      groups.push(known.group);
    }
    labels.set(rows, offset);
    known.group.members.push({ rows, labels: address + 4 * offset });
    offset += rows.length;
  }
  return groups;
}

function subtractSparse(matrix: SparseMatrix, x: Float64Array, y: Float64Array, step: number): void {
  const { rows, rowStart, columnIndex, re, im } = matrix;
  for (let i = 0; i < rows; i++) {
    const end = rowStart[i + 1];
    for (let offset = 0; offset < step && rowStart[i] < end; offset += 2) {
      let sumRe = 0;
      let sumIm = 0;
      for (let k = rowStart[i]; k < end; k++) {
        const at = columnIndex[k] * step + offset;
        const imaginary = im ? im[k] : 0;
        sumRe += re[k] * x[at] - imaginary * x[at + 1];
        sumIm += re[k] * x[at + 1] + imaginary * x[at];
      }
      y[i * step + offset] -= sumRe;
      y[i * step + offset + 1] -= sumIm;
    }
  }
}

/** An unassembled matrix, ready to be applied to batches. Blocks pass through its workspace one at a time. */
export class Operator {
  readonly workspace: Frontal = recycler.take();
  readonly terms: GivenParts;
  readonly groups: readonly BlockGroup[];
  /** Where the values of a block are held while it is worked on. */
  readonly values: Scratch = new Scratch(this.workspace);
  readonly isComplex: boolean;
  /** Room for the rows of one block or slice. */
  readonly local: Scratch = new Scratch(this.workspace);
  /** The addresses of the unknowns and the weights of each low-rank term. */
  readonly #lowRank: readonly { labels: number; weights: number }[];
  #pair: readonly [Batch, Batch] | undefined;

  constructor(terms: GivenParts) {
    const { workspace } = this;
    this.terms = terms;
    this.groups = groupBlocks(workspace, terms.blocks);
    this.#lowRank = terms.lowRank.map(({ unknowns, weights: { re, im } }) => ({
      labels: workspace.copy(unknowns),
      weights: workspace.copy(new Float64Array(2 * re.length).map((_, k) => (k % 2 ? im : re)[k >> 1])),
    }));
    this.isComplex =
      terms.sparse.im !== null ||
      this.groups.some(({ im }) => im !== null) ||
      terms.lowRank.some(({ weights }) => hasNonzero(weights.im));
  }

  /** Passes the workspace on. Nothing may use it, or this operator, again. */
  dispose(): void {
    recycler.give(this.workspace);
  }

  requireReal(): void {
    if (this.isComplex) throw new InputError("complex-matrix", "A complex matrix needs complex vectors { re, im }.");
  }

  /** y −= A x. Blocks outside `groups` are skipped, for callers who know that x is zero on them. */
  subtract(x: Batch, y: Batch, groups: readonly BlockGroup[] = this.groups): void {
    const { kernels } = this.workspace;
    const rowBytes = 16 * x.count;
    if (this.terms.sparse.re.length > 0) subtractSparse(this.terms.sparse, x.values, y.values, 2 * x.count);
    for (const { size, re, im, members } of groups) {
      const local = this.local.reserve(2 * size * rowBytes);
      for (let part = 0; part < (im ? 2 : 1); part++) {
        const values = this.values.hold(part && im ? im : current(re));
        for (const { labels } of members) {
          kernels.subtractBlock(values, labels, size, part === 1, x.address, y.address, local);
        }
      }
    }
    this.eachSlice(({ size, modes, labels, vectors, weights }) => {
      const local = this.local.reserve((size + modes) * rowBytes);
      kernels.subtractLowRank(vectors, weights, modes, labels, size, x.address, y.address, local);
    });
  }

  /** Passes the low-rank terms through the workspace, a few modes at a time. */
  eachSlice(visit: (slice: Slice) => void): void {
    for (const [t, { unknowns, vectors, weights }] of this.terms.lowRank.entries()) {
      const stored = this.#lowRank[t];
      const size = unknowns.length;
      for (let first = 0; first < weights.re.length; first += SLICE_MODES) {
        const modes = Math.min(SLICE_MODES, weights.re.length - first);
        const address = this.values.hold(vectors.subarray(first * size, (first + modes) * size));
        visit({ size, modes, labels: stored.labels, vectors: address, weights: stored.weights + 16 * first });
      }
    }
  }

  multiply(vector: ComplexArray): ComplexArray {
    const { size } = this.terms;
    requireLength("The vector", vector.re, size);
    requireLength("The vector's imaginary part", vector.im, size);
    this.#pair ??= [new Batch(this.workspace, size), new Batch(this.workspace, size)];
    const [x, y] = this.#pair.map((batch) => batch.reset(1));
    x.write(0, 0, vector.re);
    x.write(0, 1, vector.im);
    const negated = x.values;
    for (let k = 0; k < negated.length; k++) negated[k] = -negated[k];
    this.subtract(x, y);
    return y.vector(0);
  }
}
