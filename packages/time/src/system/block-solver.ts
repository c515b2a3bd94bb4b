import { type Factorization, factor, type SolverOptions, type SparseMatrix } from "@anechoic/linalg";
import type { Soon } from "../stepper.ts";
import { triangularBlocks } from "./components.ts";
import { Entries } from "./entries.ts";
import { Inverter } from "./inverter.ts";
import { type SteppingPool, StoredMatrix, StoredVector } from "./stored.ts";

/** Solves with the matrix of a time step. */
export interface StepSolver {
  /** Writes the solution at the address `out`, and may spoil the load. */
  solve(load: StoredVector, out: number): Soon<void>;
  dispose(): void;
}

/** Blocks that read only those of earlier levels, and so are solved together. */
interface Level {
  /** Minus the entries that read earlier levels. */
  readonly coupling: StoredMatrix;
  /** The inverses of the small blocks. */
  readonly inverses: StoredMatrix;
  readonly large?: { readonly rows: Int32Array; readonly factors: Factorization; readonly values: Float64Array };
}

/** Whether a block is small or full enough for its inverse to be the fastest way. */
function isInverted({ rowStart }: SparseMatrix, block: Int32Array): boolean {
  const entries = block.reduce((sum, row) => sum + rowStart[row + 1] - rowStart[row], 0);
  return block.length <= 64 || (block.length <= 1200 && entries > block.length ** 2 / 40);
}

function groupByLevel({ rows, rowStart, columnIndex }: SparseMatrix, blocks: Int32Array[]): Int32Array[][] {
  const depthOf = new Int32Array(rows);
  const levels: Int32Array[][] = [];
  for (const block of blocks) {
    let level = 0;
    for (const row of block) {
      for (let at = rowStart[row]; at < rowStart[row + 1]; at++) level = Math.max(level, depthOf[columnIndex[at]]);
    }
    for (const row of block) depthOf[row] = level + 1;
    levels[level] ??= [];
    levels[level].push(block);
  }
  return levels;
}

/** Visits the entries within some rows by their places among those, and gives the others, negated, to `coupling`. */
function splitRows(
  { rowStart, columnIndex, re }: SparseMatrix,
  rows: Int32Array,
  coupling: Entries,
  visit: (row: number, column: number, value: number) => void,
): void {
  const places = new Map<number, number>();
  for (let place = 0; place < rows.length; place++) places.set(rows[place], place);
  rows.forEach((row, place) => {
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
      const column = places.get(columnIndex[at]);
      if (column === undefined) coupling.add(row, columnIndex[at], -re[at]);
      else visit(place, column, re[at]);
    }
  });
}

function invertBlocks(matrix: SparseMatrix, blocks: readonly Int32Array[], coupling: Entries, inverses: Entries): void {
  const inverter = new Inverter();
  for (const block of blocks) {
    const size = block.length;
    const dense = new Float64Array(size * size);
    splitRows(matrix, block, coupling, (row, column, value) => {
      dense[row * size + column] = value;
    });
    const inverse = inverter.inverseOf(block, dense);
    for (let at = 0; at < inverse.length; at++)
      inverses.add(block[Math.floor(at / size)], block[at % size], inverse[at]);
  }
}

/**
 * Solves by the block triangular form of a matrix. The mass of spectral elements is diagonal but for small blocks at
 * open boundaries, which are inverted once; any large block is factored.
 */
export class BlockSolver implements StepSolver {
  readonly #pool: SteppingPool;
  readonly #size: number;
  /** The reciprocal of each entry that is alone in its row and its column, and 1 in the rows of the blocks. */
  readonly reciprocals: StoredVector;
  /** The rows of the blocks, and a vector that holds their solution while it is found, and is otherwise zero. */
  readonly #blockRows: { readonly address: number; readonly count: number };
  readonly #solved: number;
  readonly #levels: Level[] = [];

  /** With `inverts` off, every block but single entries is factored, which is more accurate if it is ill-conditioned. */
  static async of(
    pool: SteppingPool,
    matrix: SparseMatrix,
    { inverts = true, ...options }: SolverOptions & { readonly inverts?: boolean },
  ): Promise<BlockSolver> {
    const isAlone = new Uint8Array(matrix.rows);
    const { rows, rowStart, columnIndex, re } = matrix;
    for (let row = 0; row < rows; row++) isAlone[row] = Number(rowStart[row + 1] === rowStart[row] + 1);
    for (let row = 0; row < rows; row++) {
      for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
        if (columnIndex[at] !== row || re[at] === 0) isAlone[row] = isAlone[columnIndex[at]] = 0;
      }
    }
    const solver = new BlockSolver(pool, matrix, isAlone);
    for (const blocks of groupByLevel(matrix, triangularBlocks(matrix, isAlone))) {
      const isSmall = (block: Int32Array): boolean => block.length === 1 || (inverts && isInverted(matrix, block));
      await solver.#addLevel(matrix, blocks, isSmall, options);
    }
    return solver;
  }

  private constructor(pool: SteppingPool, { rows, rowStart, re }: SparseMatrix, isAlone: Uint8Array) {
    const reciprocals = new Float64Array(rows);
    const blockRows: number[] = [];
    for (let row = 0; row < rows; row++) {
      reciprocals[row] = isAlone[row] ? 1 / re[rowStart[row]] : 1;
      if (!isAlone[row]) blockRows.push(row);
    }
    const { workspace } = pool;
    this.#pool = pool;
    this.#size = rows;
    this.reciprocals = new StoredVector(workspace, reciprocals);
    this.#blockRows = { address: workspace.copy(Int32Array.from(blockRows)), count: blockRows.length };
    this.#solved = workspace.copy(reciprocals.fill(0));
  }

  /** Whether it never waits for a factorisation. */
  get isImmediate(): boolean {
    return this.#levels.every(({ large }) => !large);
  }

  /** Solves the blocks in place. The solution is then the load times the {@link reciprocals}, entry by entry. */
  solveBlocks(load: StoredVector): Soon<void> {
    return this.#sweep(load, 0);
  }

  async solve(load: StoredVector, out: number): Promise<void> {
    await this.solveBlocks(load);
    this.#pool.workspace.kernels.multiplyEntries(0, 1, out, this.reciprocals.address, load.address, this.#size);
  }

  dispose(): void {
    for (const { large } of this.#levels) large?.factors.dispose();
  }

  #sweep(load: StoredVector, first: number): Soon<void> {
    for (let index = first; index < this.#levels.length; index++) {
      const { coupling, inverses, large } = this.#levels[index];
      coupling.addProduct(this.#solved, load.address);
      inverses.addProduct(load.address, this.#solved);
      if (large) return this.#sweepAfter(large, load, index);
    }
    const { address, count } = this.#blockRows;
    this.#pool.workspace.kernels.moveEntries(address, count, this.#solved, load.address, false);
  }

  async #sweepAfter(large: NonNullable<Level["large"]>, load: StoredVector, index: number): Promise<void> {
    const { rows, factors, values } = large;
    const loads = load.values;
    for (let place = 0; place < rows.length; place++) values[place] = loads[rows[place]];
    await factors.solveReal(values, values);
    const solved = this.#pool.workspace.doubles(this.#solved, this.#size);
    for (let place = 0; place < rows.length; place++) solved[rows[place]] = values[place];
    return this.#sweep(load, index + 1);
  }

  async #addLevel(
    matrix: SparseMatrix,
    blocks: readonly Int32Array[],
    isSmall: (block: Int32Array) => boolean,
    options: SolverOptions,
  ): Promise<void> {
    const [coupling, inverses, inner] = [new Entries(), new Entries(), new Entries()];
    invertBlocks(matrix, blocks.filter(isSmall), coupling, inverses);
    const rows = Int32Array.from(blocks.flatMap((block) => (isSmall(block) ? [] : [...block])));
    splitRows(matrix, rows, coupling, (row, column, value) => inner.add(row, column, value));
    const factors = rows.length > 0 ? await factor(inner.toSparse(rows.length), options) : undefined;
    this.#levels.push({
      coupling: new StoredMatrix(this.#pool, coupling.toSparse(this.#size)),
      inverses: new StoredMatrix(this.#pool, inverses.toSparse(this.#size)),
      large: factors && { rows, factors, values: new Float64Array(rows.length) },
    });
  }
}
