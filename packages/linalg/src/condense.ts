// Static condensation: unknowns that only one block knows are eliminated inside it.
import type { TaskOptions } from "@anechoic/core";
import { Pacer } from "@anechoic/core/internal";
import { ThreadPool } from "@anechoic/kernels";
import { Elimination, PIVOT_THRESHOLD } from "./elimination.ts";
import type { BlockGroup, Operator } from "./operator.ts";
import { current, type GivenParts, lasting, type MatrixParts, type SquareBlock } from "./parts.ts";
import type { Skeleton } from "./solver.ts";
import { SparseMatrix } from "./sparse-matrix.ts";
import type { Survey } from "./survey.ts";

/** A pivot below this share of its block's largest entry is left to the global solver, which can judge it. */
const LEAST_PIVOT = 1e-6;
/** Past so many bytes of factors, blocks are passed on whole: the solver may have more room than a workspace. */
const MOST_BYTES = 2.5 * 2 ** 30;

/** A block with its interior eliminated. */
interface Reduced {
  /** The address of its chain of panels. */
  readonly panels: number;
  /** The rows of the block that are left. */
  readonly kept: Int32Array;
  readonly re: Float64Array;
  readonly im: Float64Array | null;
}

/** For each unknown, 1 if it is in just one row of one block, and nowhere else. */
function countUses({ size, sparse, blocks, lowRank }: GivenParts, fixed: Int32Array): Int32Array {
  const uses = new Int32Array(size);
  if (blocks.length === 0) return uses;
  const add = (unknowns: Int32Array, count: number): void => {
    for (let k = 0; k < unknowns.length; k++) uses[unknowns[k]] += count;
  };
  for (const { rows } of blocks) add(rows, 1);
  for (const unknowns of [fixed, sparse.columnIndex, ...lowRank.map((term) => term.unknowns)]) add(unknowns, 2);
  if (sparse.re.length === 0) return uses;
  for (let i = 0; i < size; i++) if (sparse.rowStart[i + 1] > sparse.rowStart[i]) uses[i] += 2;
  return uses;
}

/** Writes the rows of a block with those of its interior first, and returns their number. */
function interiorFirst(rows: Int32Array, uses: Int32Array, order: Int32Array): number {
  let interior = 0;
  for (let i = 0; i < rows.length; i++) if (uses[rows[i]] === 1) order[interior++] = i;
  for (let i = 0, k = interior; i < rows.length; i++) if (uses[rows[i]] !== 1) order[k++] = i;
  return interior;
}

function pick(values: Int32Array, indices: Int32Array): Int32Array {
  const picked = new Int32Array(indices.length);
  for (let k = 0; k < indices.length; k++) picked[k] = values[indices[k]];
  return picked;
}

/** Eliminates the interiors of blocks, and keeps what is left of them. */
class Condenser {
  /** The pairs that `Elimination` takes. */
  readonly steps: number[] = [];
  readonly blocks: SquareBlock[] = [];
  /** 1 for each unknown that is eliminated or fixed. */
  readonly isGone: Uint8Array;
  readonly #operator: Operator;
  readonly #symmetric: boolean;
  readonly #uses: Int32Array;
  readonly #order: Int32Array;
  readonly #labels: number;

  constructor(operator: Operator, symmetric: boolean, fixed: Int32Array) {
    const { workspace, terms, groups } = operator;
    const largest = groups.reduce((most, { size }) => Math.max(most, size), 0);
    this.#operator = operator;
    this.#symmetric = symmetric;
    this.#uses = countUses(terms, fixed);
    this.#order = new Int32Array(largest);
    this.#labels = workspace.allocate(4 * largest);
    this.isGone = new Uint8Array(terms.size);
    for (const unknown of fixed) this.isGone[unknown] = 1;
    workspace.kernels.beginFactors(0, 1);
  }

  /** Members whose interiors are the same rows share one elimination. */
  add(group: BlockGroup): void {
    const variants = new Map<string, Reduced>();
    const order = this.#order;
    let whole: Float64Array | undefined;
    const isFull = this.#operator.workspace.bytes > MOST_BYTES;
    for (const { rows, labels } of group.members) {
      const interior = interiorFirst(rows, this.#uses, order);
      if (interior === 0 || isFull) {
        whole ??= lasting(group.re);
        this.blocks.push({ rows, re: whole, im: group.im });
        continue;
      }
      const key = group.members.length > 1 ? order.subarray(0, interior).join() : "";
      const reduced = variants.get(key) ?? this.#reduce(group, interior);
      variants.set(key, reduced);
      this.steps.push(reduced.panels, labels);
      const kept = pick(rows, reduced.kept);
      for (let k = 0; k < interior; k++) this.isGone[rows[order[k]]] = 1;
      for (let k = 0; k < interior - (rows.length - kept.length); k++) this.isGone[kept[k]] = 0;
      if (kept.length > 0) this.blocks.push({ rows: kept, re: reduced.re, im: reduced.im });
    }
  }

  #reduce({ size, re, im }: BlockGroup, interior: number): Reduced {
    const { workspace, values } = this.#operator;
    const { kernels } = workspace;
    workspace.ints(this.#labels, size).set(this.#order.subarray(0, size));
    const address = values.hold(current(re), im);
    const largest = kernels.openDense(size, this.#labels, address, im ? address + im.byteLength : 0, this.#symmetric);
    kernels.allowPivots(interior, PIVOT_THRESHOLD, LEAST_PIVOT * largest);
    const done = kernels.eliminateFront();
    const panels = kernels.takeChain();

    const kept = workspace.ints(this.#labels, size).slice(done);
    const schur = (imaginary: boolean): Float64Array => {
      kernels.storeSchur(address, imaginary);
      return workspace.doubles(address, kept.length ** 2).slice();
    };
    return { panels, kept, re: schur(false), im: im && schur(true) };
  }
}

/** The rows and columns whose new number is not −1. */
function restrict(
  { rows, rowStart, columnIndex, re, im }: SparseMatrix,
  numbers: Int32Array,
  size: number,
): SparseMatrix {
  const starts = new Int32Array(size + 1);
  const columns = new Int32Array(re.length);
  const keptRe = new Float64Array(re.length);
  const keptIm = im && new Float64Array(re.length);
  let count = 0;
  for (let i = 0; i < rows; i++) {
    if (numbers[i] < 0) continue;
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      if (numbers[columnIndex[k]] < 0) continue;
      columns[count] = numbers[columnIndex[k]];
      if (keptIm && im) keptIm[count] = im[k];
      keptRe[count++] = re[k];
    }
    starts[numbers[i] + 1] = count;
  }
  const values = { re: keptRe.subarray(0, count), im: keptIm?.subarray(0, count) };
  return new SparseMatrix({
    rows: size,
    columns: size,
    rowStart: starts,
    columnIndex: columns.subarray(0, count),
    ...values,
  });
}

function skeletonOf(terms: MatrixParts, isGone: Uint8Array, { symmetric, rowScale, columnScale }: Survey): Skeleton {
  const numbers = new Int32Array(terms.size);
  const all = new Int32Array(terms.size);
  let size = 0;
  for (let i = 0; i < terms.size; i++) {
    numbers[i] = isGone[i] ? -1 : size;
    if (!isGone[i]) all[size++] = i;
  }
  const unknowns = all.subarray(0, size);
  if (size === terms.size) return { ...terms, symmetric, unknowns, rowScale, columnScale };
  const scaleOf = (scale: Float64Array): Float64Array => {
    const picked = new Float64Array(size);
    for (let k = 0; k < size; k++) picked[k] = scale[unknowns[k]];
    return picked;
  };
  const inRows = scaleOf(rowScale);
  return {
    size,
    symmetric,
    unknowns,
    rowScale: inRows,
    columnScale: symmetric ? inRows : scaleOf(columnScale),
    sparse: restrict(terms.sparse, numbers, size),
    blocks: terms.blocks.map(({ rows, re, im }) => ({ rows: pick(numbers, rows), re, im })),
    lowRank: terms.lowRank.map((term) => ({ ...term, unknowns: pick(numbers, term.unknowns) })),
  };
}

/** The factors of the interiors, in the operator's workspace, and the system that is left. */
export async function condense(
  operator: Operator,
  findings: Survey,
  fixed: Int32Array,
  options: TaskOptions,
): Promise<{ interiors: Elimination; skeleton: Skeleton }> {
  const { workspace, groups, terms } = operator;
  const pacer = new Pacer("condensing", options);
  const condenser = new Condenser(operator, findings.symmetric, fixed);
  for (let g = 0; g < groups.length; g++) {
    condenser.add(groups[g]);
    if (pacer.due()) await pacer.pause(g / groups.length);
  }
  const { steps } = condenser;
  const interiors = new Elimination(new ThreadPool(workspace), workspace.copy(new Int32Array(steps)), steps.length / 2);
  const skeleton = skeletonOf({ ...terms, blocks: condenser.blocks }, condenser.isGone, findings);
  return { interiors, skeleton };
}
