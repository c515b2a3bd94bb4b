import { InputError, NumericalError, requireInteger } from "@anechoic/core";
import { frontalKernels, ThreadPool, Workspace } from "@anechoic/kernels";
import { type ComplexArray, complexArray } from "@anechoic/math";
import { Batch, type Frontal } from "./batch.ts";
import { notFiniteAt, requireLength, singularAt } from "./checks.ts";
import { Elimination, identity } from "./elimination.ts";

/** out[rows × columns] = A[rows × depth] · B[depth × columns], all real and row-major. */
export interface DenseProduct {
  readonly rows: number;
  readonly columns: number;
  readonly depth: number;
  readonly a: Float64Array;
  readonly b: Float64Array;
  /** `a` holds Aᵀ: depth × rows. */
  readonly transposeA?: boolean;
  /** `b` holds Bᵀ: columns × depth. */
  readonly transposeB?: boolean;
  readonly out?: Float64Array;
  /** Adds the product to `out`. */
  readonly accumulate?: boolean;
}

/** The shared workspace is dropped after a call that took more bytes than this. */
const KEPT_BYTES = 2 ** 24;
const SLICE_LINES = 64;

let shared: Frontal | undefined;

/** An empty workspace, which is the caller's until it returns. */
function sharedWorkspace(): Frontal {
  shared ??= new Workspace(frontalKernels);
  shared.clear();
  return shared;
}

function dropIfLarge(workspace: Frontal): void {
  if (workspace.bytes > KEPT_BYTES) shared = undefined;
}

/** The start of an array that may be longer than needed. */
function leading(what: string, values: Float64Array, length: number): Float64Array {
  if (values.length <= length) requireLength(what, values, length);
  return values.length === length ? values : values.subarray(0, length);
}

/** A real matrix product on the SIMD kernels. Returns `out`, or a new array. The arrays may be longer than needed. */
export function multiplyDense(product: DenseProduct): Float64Array {
  const rows = requireInteger("The number of rows", product.rows, 0);
  const columns = requireInteger("The number of columns", product.columns, 0);
  const depth = requireInteger("The depth of a product", product.depth, 0);
  const out = product.out ?? new Float64Array(rows * columns);
  const a = leading("The first factor", product.a, rows * depth);
  const b = leading("The second factor", product.b, depth * columns);
  const c = leading("The product", out, rows * columns);

  const workspace = sharedWorkspace();
  const { kernels } = workspace;
  const scratch = workspace.allocate(kernels.multiplyScratch());
  const atA = workspace.copy(a);
  const atC = workspace.allocate(c.byteLength);
  if (product.accumulate) workspace.doubles(atC, c.length).set(c);
  else workspace.doubles(atC, c.length).fill(0);
  const [aRow, aDepth] = product.transposeA ? [8, 8 * rows] : [8 * depth, 8];
  // B passes through the workspace a few of its stored lines at a time.
  const [lines, length] = product.transposeB ? [columns, depth] : [depth, columns];
  const atB = workspace.allocate(8 * Math.min(lines, SLICE_LINES) * length);
  for (let first = 0; first < lines; first += SLICE_LINES) {
    const count = Math.min(SLICE_LINES, lines - first);
    workspace.doubles(atB, count * length).set(b.subarray(first * length, (first + count) * length));
    if (product.transposeB) {
      kernels.multiply(rows, count, depth, atA, aRow, aDepth, atB, 8 * depth, 8, atC + 8 * first, 8 * columns, scratch);
    } else {
      kernels.multiply(
        rows,
        columns,
        count,
        atA + first * aDepth,
        aRow,
        aDepth,
        atB,
        8,
        8 * columns,
        atC,
        8 * columns,
        scratch,
      );
    }
  }
  c.set(workspace.doubles(atC, c.length));
  dropIfLarge(workspace);
  return out;
}

/** Factors that bring the largest entry of each row, and then of each column, to 1. */
function equilibrate(size: number, re: Float64Array, im: Float64Array | null): Float64Array {
  const scales = new Float64Array(2 * size);
  const magnitude = (k: number): number => Math.abs(re[k]) + (im ? Math.abs(im[k]) : 0);
  for (let i = 0; i < size; i++) {
    let most = 0;
    for (let j = 0; j < size; j++) most = Math.max(most, magnitude(i * size + j));
    if (!(most < Infinity)) throw notFiniteAt(i);
    scales[i] = most > 0 ? 1 / most : 1;
    for (let j = 0; j < size; j++) scales[size + j] = Math.max(scales[size + j], magnitude(i * size + j) * scales[i]);
  }
  for (let j = size; j < 2 * size; j++) scales[j] = scales[j] > 0 ? 1 / scales[j] : 1;
  return scales;
}

/** Solves in place, for `values` that are laid out as a batch of `count` vectors. */
function solveInBatch(
  size: number,
  re: Float64Array,
  im: Float64Array | null,
  count: number,
  values: Float64Array,
): void {
  const scales = equilibrate(size, re, im);
  const workspace = sharedWorkspace();
  const { kernels } = workspace;
  const rowScale = workspace.copy(scales);
  const labels = workspace.copy(identity(size));
  const scaled = (part: Float64Array): number => {
    const address = workspace.copy(part);
    const copy = workspace.doubles(address, part.length);
    for (let i = 0, k = 0; i < size; i++)
      for (let j = 0; j < size; j++, k++) copy[k] = part[k] * scales[i] * scales[size + j];
    return address;
  };
  kernels.beginFactors(0, 1);
  kernels.openDense(size, labels, scaled(re), im ? scaled(im) : 0, false);
  kernels.allowPivots(size, 1, 4 * size * Number.EPSILON);
  const done = kernels.eliminateFront();
  const batch = new Batch(workspace, size).reset(count);
  dropIfLarge(workspace);
  if (done < size) throw singularAt(workspace.ints(labels, size)[done]);
  const elimination = new Elimination(
    new ThreadPool(workspace),
    workspace.copy(Int32Array.of(kernels.takeChain(), 0)),
    1,
  );

  batch.values.set(values);
  kernels.scaleRows(batch.address, size, rowScale);
  elimination.substitute(batch, false);
  elimination.substitute(batch, true);
  kernels.scaleRows(batch.address, size, rowScale + 8 * size);
  if (batch.norms().some(Number.isNaN)) {
    throw new NumericalError("non-finite-solution", "The solution is not finite. Check the right-hand sides.");
  }
  values.set(batch.values);
}

/** The number of right-hand sides. */
function widthOf(size: number, a: Float64Array, b: Float64Array): number {
  requireLength("The matrix", a, requireInteger("The size of a matrix", size, 0) ** 2);
  if (b.length === 0 || b.length % size === 0) return b.length && b.length / size;
  throw new InputError("wrong-size", `The right-hand sides must have ${size} rows, but have ${b.length} entries.`);
}

/** A⁻¹ B by LU with partial pivoting, as a new array. All are row-major; B has `size` rows and any number of columns. */
export function solveDense(size: number, a: Float64Array, b: Float64Array): Float64Array {
  const width = widthOf(size, a, b);
  // Two real columns travel as one complex column.
  const step = width + (width % 2);
  const values = new Float64Array(size * step);
  for (let i = 0; i < size; i++) values.set(b.subarray(i * width, (i + 1) * width), i * step);
  solveInBatch(size, a, null, step / 2, values);
  if (step === width) return values;
  for (let i = 1; i < size; i++) values.copyWithin(i * width, i * step, i * step + width);
  return values.slice(0, b.length);
}

/** {@link solveDense} for complex matrices. */
export function solveDenseComplex(size: number, a: ComplexArray, b: ComplexArray): ComplexArray {
  const width = widthOf(size, a.re, b.re);
  requireLength("The matrix's imaginary part", a.im, a.re.length);
  requireLength("The imaginary part of the right-hand sides", b.im, b.re.length);
  const values = new Float64Array(2 * b.re.length);
  for (let k = 0; k < b.re.length; k++) {
    values[2 * k] = b.re[k];
    values[2 * k + 1] = b.im[k];
  }
  solveInBatch(size, a.re, a.im, width, values);
  const x = complexArray(b.re.length);
  for (let k = 0; k < b.re.length; k++) {
    x.re[k] = values[2 * k];
    x.im[k] = values[2 * k + 1];
  }
  return x;
}
