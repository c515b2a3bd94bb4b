// What must be known of a matrix before it is factored: that it is finite, whether it is symmetric, and its scale.
import { balance } from "./balance.ts";
import { notFiniteAt, singularAt } from "./checks.ts";
import type { Operator } from "./operator.ts";
import { current } from "./parts.ts";
import { type SparseMatrix, SYMMETRY_TOLERANCE } from "./sparse-matrix.ts";

/** The findings. Sizes are those of the terms before they are summed, so that cancellation shows as a small pivot. */
export interface Survey {
  readonly symmetric: boolean;
  /** Factors that bring the largest entry of each row and column near 1. They are 0 for fixed unknowns. */
  readonly rowScale: Float64Array;
  readonly columnScale: Float64Array;
  /** The largest absolute row sum, to which a low-rank term gives its diagonal only. */
  readonly norm: number;
}

/** Scaling stops once the rows' largest entries were within this factor; its last step takes the square root. */
const SPREAD = 1e3;
const MOST_STEPS = 16;
/** Lines whose largest entries differ by this factor are taken to be in different units. */
const MIXED_UNITS = 1e6;

function measureSparse(
  matrix: SparseMatrix,
  byColumn: boolean,
  scale: Float64Array,
  most: Float64Array,
  sums: Float64Array,
): void {
  const { rows, rowStart, columnIndex, re, im } = matrix;
  for (let i = 0, k = 0; i < rows; i++) {
    let sum = 0;
    for (const end = rowStart[i + 1]; k < end; k++) {
      const size = Math.abs(re[k]) + (im ? Math.abs(im[k]) : 0);
      const own = byColumn ? columnIndex[k] : i;
      const scaled = size * scale[byColumn ? i : columnIndex[k]];
      if (scaled > most[own]) most[own] = scaled;
      sum += size;
    }
    sums[i] += sum;
  }
}

/** Σₘ |wₘ| vₘᵢ² over the low-rank terms. The entry (i, j) is at most the geometric mean of the i-th and the j-th. */
function lowRankDiagonal(operator: Operator): Float64Array {
  const { workspace, terms } = operator;
  const address = workspace.copy(new Float64Array(terms.size));
  operator.eachSlice(({ size, modes, labels, vectors, weights }) => {
    const pairs = workspace.doubles(weights, 2 * modes);
    for (let m = 0; m < modes; m++) {
      workspace.kernels.addSquares(
        address,
        labels,
        vectors + 8 * m * size,
        size,
        Math.hypot(pairs[2 * m], pairs[2 * m + 1]),
      );
    }
  });
  const diagonal = workspace.doubles(address, terms.size).slice();
  workspace.free(address);
  return diagonal;
}

/** Passes over the matrix, each of which measures the rows or the columns. */
class Ruler {
  /** Whether all blocks seen so far are symmetric. */
  blocksAreSymmetric = true;
  /** The absolute row sums, once the rows are measured. */
  sums = new Float64Array(0);
  readonly #operator: Operator;
  readonly #diagonal: Float64Array | null;

  constructor(operator: Operator) {
    this.#operator = operator;
    this.#diagonal = operator.terms.lowRank.length > 0 ? lowRankDiagonal(operator) : null;
  }

  /** The largest entry of each row, when the columns are scaled; or the reverse. */
  measure(byColumn: boolean, scale: Float64Array): Float64Array {
    const { workspace, terms } = this.#operator;
    const size = terms.size;
    const most = new Float64Array(size);
    const sums = new Float64Array(size);
    if (terms.blocks.length > 0) {
      const addresses = [scale, most, sums].map((values) => workspace.copy(values));
      this.#measureBlocks(byColumn, addresses);
      most.set(workspace.doubles(addresses[1], size));
      sums.set(workspace.doubles(addresses[2], size));
      for (const address of addresses) workspace.free(address);
    }
    if (terms.sparse.re.length > 0) measureSparse(terms.sparse, byColumn, scale, most, sums);
    if (this.#diagonal) this.#measureLowRank(this.#diagonal, scale, most, sums);
    if (this.sums.length === 0) this.sums = sums;
    return most;
  }

  #measureBlocks(byColumn: boolean, [scale, most, sums]: number[]): void {
    const { workspace, groups, values } = this.#operator;
    const { kernels } = workspace;
    const isFirst = this.sums.length === 0;
    for (const { size, re, im, members } of groups) {
      const local = this.#operator.local.reserve(8 * (3 * size + 2));
      for (let part = 0; part < (im ? 2 : 1); part++) {
        const address = values.hold(part && im ? im : current(re));
        if (isFirst) this.blocksAreSymmetric &&= kernels.isSymmetric(address, size, SYMMETRY_TOLERANCE) !== 0;
        for (let m = 0; m < members.length; m++) {
          const { labels } = members[m];
          if (kernels.gatherScale(local, labels, size, scale) || m === 0)
            kernels.measureBlock(local, address, size, byColumn);
          kernels.scatterMeasures(local, labels, size, most, sums);
        }
      }
    }
  }

  #measureLowRank(diagonal: Float64Array, scale: Float64Array, most: Float64Array, sums: Float64Array): void {
    for (const { unknowns } of this.#operator.terms.lowRank) {
      for (const i of unknowns) most[i] = Math.max(most[i], diagonal[i] * scale[i]);
    }
    for (let i = 0; i < sums.length; i++) sums[i] += diagonal[i];
  }
}

/** One step of Ruiz (2001): divides by the root of the largest scaled entry. Returns the spread of those entries. */
function rescale(scale: Float64Array, most: Float64Array): number {
  let least = Infinity;
  let largest = 0;
  for (let i = 0; i < scale.length; i++) {
    if (scale[i] === 0) continue;
    if (most[i] === 0) throw singularAt(i);
    const size = most[i] * scale[i];
    if (size < least) least = size;
    if (size > largest) largest = size;
    scale[i] /= Math.sqrt(size);
  }
  return largest / least;
}

function normOf(sums: Float64Array, scale: Float64Array): number {
  let norm = 0;
  for (let i = 0; i < sums.length; i++) {
    if (!(sums[i] < Infinity)) throw notFiniteAt(i);
    if (sums[i] > norm && scale[i] > 0) norm = sums[i];
  }
  return norm;
}

/** Rescales until the largest entries of all lines are alike. Returns their spread at the start. */
function equilibrate(ruler: Ruler, rowScale: Float64Array, columnScale: Float64Array, measured: Float64Array): number {
  let first = 0;
  for (let step = 1, inRows = measured; ; step++) {
    const columnSpread = columnScale === rowScale ? 0 : rescale(columnScale, ruler.measure(true, rowScale));
    const spread = Math.max(rescale(rowScale, inRows), columnSpread);
    first ||= spread;
    if (spread < SPREAD || step === MOST_STEPS) return first;
    inRows = ruler.measure(false, columnScale);
  }
}

/** The logarithm of what a scaling multiplies the determinant by. With entries up to 1, more is further from singular. */
function logVolume({ rowScale, columnScale }: Survey): number {
  return rowScale.reduce((sum, scale, i) => sum + (scale && Math.log(scale) + Math.log(columnScale[i])), 0);
}

/** Throws a `NumericalError` for a matrix that is not finite, or has a free row or column of zeros. */
export function survey(operator: Operator, fixed: Int32Array): Survey {
  const { size, sparse, blocks } = operator.terms;
  const rowScale = new Float64Array(size).fill(1);
  for (const unknown of fixed) rowScale[unknown] = 0;
  const ruler = new Ruler(operator);
  const inRows = ruler.measure(false, rowScale);
  const norm = normOf(ruler.sums, rowScale);
  const symmetric = ruler.blocksAreSymmetric && sparse.isSymmetric();
  const columnScale = symmetric ? rowScale : rowScale.slice();
  const plain = { symmetric, rowScale, columnScale, norm };
  if (equilibrate(ruler, rowScale, columnScale, inRows) < MIXED_UNITS || blocks.length > 0) return plain;
  const rows = rowScale.slice();
  const columns = symmetric ? rows : columnScale.slice();
  balance(sparse, rows, columns);
  equilibrate(ruler, rows, columns, ruler.measure(false, columns));
  const balanced = { ...plain, rowScale: rows, columnScale: columns };
  // Entries that are rounding errors mislead the balance, which then falls short by far more than this.
  return logVolume(balanced) > logVolume(plain) - size ? balanced : plain;
}
