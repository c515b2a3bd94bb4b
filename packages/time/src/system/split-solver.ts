// Steps in which the main field and the auxiliary ones are solved for apart: Givoli, Neta and Patlashenko (2003),
// (81)-(90), and Givoli and Patlashenko (2004), (58)-(68).
import { NumericalError } from "@anechoic/core";
import type { SolverOptions, SparseMatrix } from "@anechoic/linalg";
import type { Splitting } from "@anechoic/system/internal";
import { BlockSolver, type StepSolver } from "./block-solver.ts";
import { Entries } from "./entries.ts";
import { type SteppingPool, StoredMatrix, StoredVector } from "./stored.ts";

/** The cycles over which the growth of an error is measured. */
const TRIAL_CYCLES = 40;

/** The entries of a matrix that pass a test, times a factor. */
function entriesOf(matrix: SparseMatrix, passes: (row: number, column: number) => boolean, factor = 1): Entries {
  const entries = new Entries();
  matrix.forEach((row, column, value) => {
    if (passes(row, column)) entries.add(row, column, factor * value);
  });
  return entries;
}

/** The step's matrix as L + U, where U holds what each field reads of those that are solved after it. */
interface Parts {
  readonly pool: SteppingPool;
  readonly matrix: SparseMatrix;
  readonly ranks: Int32Array;
  readonly options: SolverOptions;
}

/** Block Gauss-Seidel, x ← L⁻¹(b − Ux) from x = 0, which stands for the predicted values. */
async function cycledSolver({ pool, matrix, ranks, options }: Parts, cycles: number): Promise<StepSolver> {
  const size = matrix.rows;
  const isLater = (row: number, column: number): boolean => ranks[column] > ranks[row];
  const lower = await BlockSolver.of(pool, entriesOf(matrix, (...at) => !isLater(...at)).toSparse(size), options);
  const upper = new StoredMatrix(pool, entriesOf(matrix, isLater, -1).toSparse(size));
  const start = new Float64Array(size).map((_, unknown) => Math.sin(unknown ** 2 + 1));
  const [rest, error] = [0, 1].map(() => new StoredVector(pool.workspace, start));

  let logGrowth = 0;
  for (let cycle = -TRIAL_CYCLES; cycle < TRIAL_CYCLES && logGrowth > -Infinity; cycle++) {
    rest.values.fill(0);
    upper.addProduct(error.address, rest.address);
    await lower.solve(rest, error.address);
    const growth = error.values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    error.values.set(error.values.map((value) => value / growth));
    if (cycle >= 0 || growth === 0) logGrowth += Math.log(growth) / TRIAL_CYCLES;
  }
  if (logGrowth >= 0) {
    lower.dispose();
    throw new NumericalError(
      "split-diverges",
      `Each cycle of the split step multiplies the error by ${Math.exp(logGrowth).toPrecision(3)}, so no number of ` +
        "them converges. Leave the number out, and the fields are eliminated exactly.",
    );
  }
  return {
    async solve(load, out) {
      for (let cycle = 0; cycle < cycles; cycle++) {
        rest.values.set(load.values);
        if (cycle > 0) upper.addProduct(out, rest.address);
        await lower.solve(rest, out);
      }
    },
    dispose: () => lower.dispose(),
  };
}

/** Exact elimination of the fields. The main field keeps a matrix of its own size: the Schur complement. */
async function eliminatingSolver({ pool, matrix, ranks, options }: Parts): Promise<StepSolver> {
  const size = matrix.rows;
  const isField = (unknown: number): boolean => ranks[unknown] > 0;
  const ownPart = entriesOf(matrix, (row, column) => isField(row) && isField(column));
  for (let unknown = 0; unknown < size; unknown++) if (!isField(unknown)) ownPart.add(unknown, unknown, 1);
  const fields = await BlockSolver.of(pool, ownPart.toSparse(size), options);
  const feedsBack = (row: number, column: number): boolean => !isField(row) && isField(column);
  const feedback = new StoredMatrix(pool, entriesOf(matrix, feedsBack, -1).toSparse(size));
  const [rest, response] = [0, 1].map(() => new StoredVector(pool.workspace, new Float64Array(size)));
  /** Takes from the main rows of a vector what the fields answer to the load in `rest`. */
  const eliminate = async (target: StoredVector): Promise<void> => {
    await fields.solve(rest, response.address);
    feedback.addProduct(response.address, target.address);
  };

  const reduced = entriesOf(matrix, (...at) => !feedsBack(...at));
  const drives = entriesOf(matrix, (row, column) => feedsBack(column, row))
    .toSparse(size)
    .transpose();
  const change = new StoredVector(pool.workspace, new Float64Array(size));
  for (let column = 0; column < size; column++) {
    const [first, end] = drives.rowStart.subarray(column, column + 2);
    if (first === end) continue;
    for (const vector of [rest, change]) vector.values.fill(0);
    for (let at = first; at < end; at++) rest.values[drives.columnIndex[at]] = drives.re[at];
    await eliminate(change);
    for (const [row, value] of change.values.entries()) if (value !== 0) reduced.add(row, column, value);
  }
  const main = await BlockSolver.of(pool, reduced.toSparse(size), options);
  return {
    async solve(load, out) {
      rest.values.set(load.values);
      await eliminate(load);
      await main.solve(load, out);
    },
    dispose() {
      fields.dispose();
      main.dispose();
    },
  };
}

/** The solver of a step's matrix that keeps some fields apart from the rest. */
export function splitSolver(
  pool: SteppingPool,
  matrix: SparseMatrix,
  { fields, cycles }: Splitting,
  options: SolverOptions,
): Promise<StepSolver> {
  const ranks = new Int32Array(matrix.rows);
  for (const [index, field] of fields.entries()) for (const unknown of field) ranks[unknown] = index + 1;
  const parts = { pool, matrix, ranks, options };
  return cycles === undefined ? eliminatingSolver(parts) : cycledSolver(parts, cycles);
}
