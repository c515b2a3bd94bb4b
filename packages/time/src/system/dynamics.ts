import { InputError } from "@anechoic/core";
import { type SteppingKernels, steppingKernels, ThreadPool, threadCount } from "@anechoic/kernels";
import type { CompressedRows, SparseMatrix } from "@anechoic/linalg";
import type { Constraint, Force, TransientMatrices, TransientSystem } from "@anechoic/system";
import { Entries } from "./entries.ts";
import { type Stepping, StoredMatrix, StoredVector } from "./stored.ts";

/** A matrix, and the factor that each of its columns takes in a sum. */
export type Summand = readonly [matrix: SparseMatrix, factor: (column: number) => number];

/** With fewer, a thread would spend more time waiting for the others than it saves. */
const UNKNOWNS_PER_THREAD = 50_000;

/** −[K C], which takes a state to its load, without the diagonal of K. That is written apart. */
function splitLoad(stiffness: SparseMatrix, damping: SparseMatrix, diagonal: Float64Array): CompressedRows {
  const { rows } = stiffness;
  const rowStart = new Int32Array(rows + 1);
  const columnIndex = new Int32Array(stiffness.re.length + damping.re.length);
  const re = new Float64Array(columnIndex.length);
  let count = 0;
  for (let row = 0, k = 0, c = 0; row < rows; rowStart[++row] = count) {
    for (const end = stiffness.rowStart[row + 1]; k < end; k++) {
      if (stiffness.columnIndex[k] === row) diagonal[row] = -stiffness.re[k];
      else if (stiffness.re[k] !== 0) {
        columnIndex[count] = stiffness.columnIndex[k];
        re[count++] = -stiffness.re[k];
      }
    }
    for (const end = damping.rowStart[row + 1]; c < end; c++) {
      columnIndex[count] = damping.columnIndex[c] + rows;
      re[count] = -damping.re[c];
      if (re[count] !== 0) count++;
    }
  }
  return { rows, columns: 2 * rows, rowStart, columnIndex: columnIndex.subarray(0, count), re: re.subarray(0, count) };
}

/** A transient system, laid out for stepping: what explicit and implicit schemes share. A state holds u, then u̇. */
export class Dynamics {
  readonly system: TransientSystem;
  readonly size: number;
  readonly pool: ThreadPool<SteppingKernels>;
  readonly workspace: Stepping;
  /** M, C and the part of K that is not matrix-free. */
  readonly stored: TransientMatrices;
  /** The highest time derivative of each unknown that the equations hold. */
  readonly orders: Uint8Array;
  /** The prescribed unknowns, with those that are tied to one. */
  readonly fixed: Int32Array;
  /** Where {@link computeLoad} puts its result. */
  readonly load: StoredVector;
  /** The unknown that stands for each: itself, unless it is a copy. */
  readonly #originals: Int32Array;
  readonly #copies: Int32Array;
  readonly #isFixed: Uint8Array;
  readonly #constraints: (Constraint & { readonly scratch: Float64Array })[];
  /** −K's diagonal, the rest of −[K C], and the matrix-free parts. */
  readonly #diagonal: StoredVector;
  readonly #rest: StoredMatrix;
  readonly #matrixFree: ((u: number, load: number) => void)[];

  /** Close its pool when the run is over. */
  static async of(system: TransientSystem, threads?: number): Promise<Dynamics> {
    const useful = Math.min(threadCount(threads), Math.ceil(system.size / UNKNOWNS_PER_THREAD));
    return new Dynamics(system, await ThreadPool.start(steppingKernels, useful));
  }

  private constructor(system: TransientSystem, pool: ThreadPool<SteppingKernels>) {
    const { size } = system;
    const [mass, damping, stiffness] = [system.mass, system.damping, system.stiffness].map((part) => part.toSparse());
    if (mass.im || damping.im || stiffness.im) {
      throw new InputError("complex-matrix", "A term adds complex numbers to a transient system, which must be real.");
    }
    this.system = system;
    this.pool = pool;
    this.workspace = pool.workspace;
    this.size = size;
    this.stored = { mass, damping, stiffness };
    const { ties } = system;
    this.#originals = new Int32Array(size).map((_, unknown) => unknown);
    for (const [copy, original] of ties) this.#originals[copy] = original;
    this.#copies = Int32Array.from(ties.keys());
    this.#constraints = system.constraints.map(({ unknowns, values }) => ({
      unknowns: unknowns.map((unknown) => this.#originals[unknown]),
      values,
      scratch: new Float64Array(unknowns.length),
    }));
    this.#isFixed = new Uint8Array(size);
    const fixed = new Set(this.#constraints.flatMap(({ unknowns }) => [...unknowns]));
    for (const [copy, original] of ties) if (fixed.has(original)) fixed.add(copy);
    for (const unknown of fixed) this.#isFixed[unknown] = 1;
    this.fixed = Int32Array.from(fixed);
    this.orders = this.#findOrders();

    const diagonal = new Float64Array(size);
    this.#rest = new StoredMatrix(pool, splitLoad(stiffness, damping, diagonal));
    this.load = new StoredVector(this.workspace, diagonal);
    this.#diagonal = new StoredVector(this.workspace, diagonal);
    this.#matrixFree = system.matrixFree.map((part) => part.install(pool, size));
  }

  /** The unknowns of the main field, which come first. */
  get mainSize(): number {
    return [...this.system.fields.values()].reduce((rest, field) => rest - field.length, this.size);
  }

  /** Whether any prescribed value may differ from zero. */
  get isDriven(): boolean {
    return this.#constraints.some(({ values }) => values);
  }

  /** F − C u̇ − K u for a state in the workspace, with zero in the rows of fixed unknowns and of copies. */
  computeLoad(time: number, state: Float64Array, forces: readonly Force[]): void {
    const { address, values } = this.load;
    this.pool.run("multiplyEntries", address, this.#diagonal.address, state.byteOffset, this.size);
    for (let part = 0; part < this.#matrixFree.length; part++) this.#matrixFree[part](state.byteOffset, address);
    this.#rest.addProduct(state.byteOffset, address);
    for (let force = 0; force < forces.length; force++) forces[force].add(values, time, state);
    this.foldLoad();
  }

  /** Adds the load of each copy to that of its original, and clears it there and at the fixed unknowns. */
  foldLoad(): void {
    const { values } = this.load;
    for (let index = 0; index < this.#copies.length; index++) {
      const copy = this.#copies[index];
      values[this.#originals[copy]] += values[copy];
      values[copy] = 0;
    }
    for (let index = 0; index < this.fixed.length; index++) values[this.fixed[index]] = 0;
  }

  /** Writes the prescribed values at a time to their places in u. */
  prescribe(time: number, u: Float64Array): void {
    for (const { unknowns, values, scratch } of this.#constraints) {
      values?.(time, scratch);
      for (let index = 0; index < unknowns.length; index++) u[unknowns[index]] = scratch[index];
    }
    this.#repeat(u, 0);
  }

  /** Makes an initial state agree with the constraints. */
  settle(time: number, state: Float64Array): void {
    for (const { unknowns, values } of this.#constraints) {
      if (!values) for (const unknown of unknowns) state[this.size + unknown] = 0;
    }
    this.prescribe(time, state);
    this.#repeat(state, this.size);
  }

  /** A sum of matrices, in which a fixed unknown's row says xᵢ = bᵢ and a copy's row ties it to its original. */
  constrained(summands: readonly Summand[], isHeld?: (unknown: number) => boolean): SparseMatrix {
    const originals = this.#originals;
    const isKnown = isHeld
      ? this.#isFixed.map((isFixed, unknown) => isFixed || Number(isHeld(unknown)))
      : this.#isFixed;
    const entries = new Entries(summands.reduce((room, [{ re }]) => room + re.length, 2 * this.#copies.length));
    for (const [{ rowStart, columnIndex, re }, factor] of summands) {
      for (let row = 0, at = 0; at < re.length; at++) {
        while (at === rowStart[row + 1]) row++;
        if (!isKnown[row]) entries.add(originals[row], originals[columnIndex[at]], factor(columnIndex[at]) * re[at]);
      }
    }
    for (let known = isKnown.indexOf(1); known >= 0; known = isKnown.indexOf(1, known + 1))
      entries.add(known, known, 1);
    for (const copy of this.#copies.filter((unknown) => !isKnown[unknown])) {
      entries.add(copy, copy, 1);
      entries.add(copy, originals[copy], -1);
    }
    return entries.toSparse(this.size);
  }

  /** The matrix of the highest derivative of each unknown. Explicit steps need it to be regular. */
  leadingMatrix(): SparseMatrix {
    const { mass, damping, stiffness } = this.stored;
    return this.constrained(
      [stiffness, damping, mass].map((matrix, order) => [matrix, (column) => Number(this.orders[column] === order)]),
    );
  }

  #repeat(values: Float64Array, offset: number): void {
    for (const copy of this.#copies) values[offset + copy] = values[offset + this.#originals[copy]];
  }

  #findOrders(): Uint8Array {
    const orders = new Uint8Array(this.size);
    const originals = this.#originals;
    for (const [index, { columnIndex, re }] of [this.stored.damping, this.stored.mass].entries()) {
      for (let at = 0; at < re.length; at++) if (re[at] !== 0) orders[originals[columnIndex[at]]] = index + 1;
    }
    for (const unknown of this.fixed) orders[unknown] = 2;
    for (const copy of this.#copies) orders[copy] = orders[this.#originals[copy]];
    return orders;
  }
}
