import type { ComplexArray } from "@anechoic/math";
import { multiplyDense } from "./dense.ts";
import { SparseMatrix } from "./sparse-matrix.ts";
import { TripletList } from "./triplets.ts";

/** A dense, row-major matrix on some unknowns. */
export interface SquareBlock {
  /** The unknown of each row, and of each column. In a skeleton, −1 leaves that row and column out. */
  readonly rows: Int32Array;
  readonly re: Float64Array;
  readonly im: Float64Array | null;
}

/** Makes the values of a real block anew, in an array that holds until it is next called. */
export type Recipe = () => Float64Array;

/** A block whose values may be cheaper to make than to keep. */
export interface GivenBlock extends Omit<SquareBlock, "re"> {
  readonly re: Float64Array | Recipe;
}

/** The values of a block, for use at once. */
export const current = (values: Float64Array | Recipe): Float64Array =>
  typeof values === "function" ? values() : values;

/** The values of a block, to keep. */
export const lasting = (values: Float64Array | Recipe): Float64Array =>
  typeof values === "function" ? values().slice() : values;

/** Σₘ wₘ vₘ vₘᵀ, with real vectors and complex weights. */
export interface LowRank {
  /** The unknown of each entry of a vector. In a skeleton, −1 leaves that entry out. */
  readonly unknowns: Int32Array;
  /** One row of length `unknowns.length` for each mode. */
  readonly vectors: Float64Array;
  readonly weights: ComplexArray;
}

/** A square matrix, as the sum of its parts. */
export interface MatrixParts {
  readonly size: number;
  readonly sparse: SparseMatrix;
  readonly blocks: readonly SquareBlock[];
  readonly lowRank: readonly LowRank[];
}

/** The same, as it was given. */
export interface GivenParts extends Omit<MatrixParts, "blocks"> {
  readonly blocks: readonly GivenBlock[];
}

/** The given modes of a term. */
export function selectModes({ unknowns, vectors, weights }: LowRank, modes: readonly number[]): LowRank {
  const size = unknowns.length;
  const selected = new Float64Array(modes.length * size);
  for (const [k, m] of modes.entries()) selected.set(vectors.subarray(m * size, (m + 1) * size), k * size);
  const pick = (part: Float64Array): Float64Array => Float64Array.from(modes, (m) => part[m]);
  return { unknowns, vectors: selected, weights: { re: pick(weights.re), im: pick(weights.im) } };
}

/** A low-rank term, multiplied out. */
export function denseForm(term: LowRank): SquareBlock {
  const size = term.unknowns.length;
  const sum = (part: "re" | "im"): Float64Array => {
    const modes = [...term.weights[part].keys()].filter((m) => term.weights[part][m] !== 0);
    const { vectors, weights } = selectModes(term, modes);
    const weighted = new Float64Array(vectors.length);
    for (const [m, weight] of weights[part].entries()) {
      for (let k = m * size; k < (m + 1) * size; k++) weighted[k] = weight * vectors[k];
    }
    return multiplyDense({ rows: size, columns: size, depth: modes.length, a: weighted, b: vectors, transposeA: true });
  };
  return { rows: term.unknowns, re: sum("re"), im: term.weights.im.some((w) => w !== 0) ? sum("im") : null };
}

/** The sum as one matrix. Low-rank terms become dense: pass `{ ...parts, lowRank: [] }` to keep them apart. */
export function assembleParts({ size, sparse, blocks, lowRank }: MatrixParts): SparseMatrix {
  if (blocks.length + lowRank.length === 0) return sparse;
  const list = new TripletList();
  sparse.forEach((i, j, re, im) => {
    list.add(i, j, re, im);
  });
  for (const { rows, re, im } of [...blocks, ...lowRank.map(denseForm)]) {
    for (let i = 0, k = 0; i < rows.length; i++) {
      for (let j = 0; j < rows.length; j++, k++) {
        if (rows[i] >= 0 && rows[j] >= 0) list.add(rows[i], rows[j], re[k], im ? im[k] : 0);
      }
    }
  }
  return SparseMatrix.fromTriplets(list.view(size, size));
}
