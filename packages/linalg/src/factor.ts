import { InputError } from "@anechoic/core";
import { threadCount } from "@anechoic/kernels";
import { BlockMatrix } from "./block-matrix.ts";
import { requireIndices } from "./checks.ts";
import { condense } from "./condense.ts";
import { Factorization } from "./factorization.ts";
import { multifrontalSolver } from "./multifrontal/solver.ts";
import { Operator } from "./operator.ts";
import type { GivenParts } from "./parts.ts";
import { Refiner } from "./refiner.ts";
import type { SkeletonFactors, SolverOptions } from "./solver.ts";
import type { SparseMatrix } from "./sparse-matrix.ts";
import { survey } from "./survey.ts";

/** Options of {@link factor}. */
export interface FactorOptions extends SolverOptions {
  /** Dirichlet unknowns: their equations become xᵢ = bᵢ. */
  readonly fixed?: Int32Array;
}

/** A scaled pivot below this may be rounding error. */
const DOUBTFUL_PIVOT = 1e-6;

const NO_FACTORS: SkeletonFactors = {
  entries: 0,
  flops: 0,
  bytes: 0,
  delayedPivots: 0,
  smallestPivot: Infinity,
  solve(): void {},
  dispose(): void {},
};

function termsOf(matrix: SparseMatrix | BlockMatrix): GivenParts {
  if (matrix instanceof BlockMatrix) return matrix.given();
  if (matrix.rows === matrix.columns) return { size: matrix.rows, sparse: matrix, blocks: [], lowRank: [] };
  throw new InputError("wrong-size", `Only a square matrix can be factored, not ${matrix.rows} × ${matrix.columns}.`);
}

/**
 * Factors a real or complex matrix with pivoting: as L D Lᵀ if it is symmetric to rounding, and else as L U.
 * Unknowns that only one dense block knows are eliminated in that block. The matrix's arrays are used again by
 * each solve, and must not change. Rejects with a `NumericalError` if the matrix is singular or not finite.
 */
export async function factor(matrix: SparseMatrix | BlockMatrix, options: FactorOptions = {}): Promise<Factorization> {
  const { solver = multifrontalSolver, signal, onProgress, threads } = options;
  if (threads !== undefined) threadCount(threads);
  const terms = termsOf(matrix);
  requireIndices("A fixed unknown", options.fixed ?? [], terms.size);
  const fixed = new Int32Array(options.fixed ?? []);
  const operator = new Operator(terms);
  const findings = survey(operator, fixed);
  const { interiors, skeleton } = await condense(operator, findings, fixed, options);
  const factors = skeleton.size > 0 ? await solver.factor(skeleton, { signal, onProgress, threads }) : NO_FACTORS;
  try {
    const refiner = new Refiner({ operator, findings, fixed, interiors, unknowns: skeleton.unknowns, factors });
    if ((factors.smallestPivot ?? 0) < DOUBTFUL_PIVOT) await refiner.probe();
    return new Factorization(refiner, {
      unknowns: terms.size,
      skeleton: skeleton.size,
      symmetric: findings.symmetric,
      entries: Math.round(interiors.tally.entries + factors.entries),
      flops: Math.round(interiors.tally.flops + factors.flops),
      bytes: operator.workspace.bytes + factors.bytes,
      delayedPivots: factors.delayedPivots,
    });
  } catch (error) {
    factors.dispose();
    throw error;
  }
}
