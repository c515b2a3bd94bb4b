/**
 * Sparse and dense matrices, orderings and a multifrontal direct solver.
 * @module linalg
 */

export { type Block, BlockMatrix } from "./block-matrix.ts";
export { type DenseProduct, multiplyDense, solveDense, solveDenseComplex } from "./dense.ts";
export { type FactorOptions, factor } from "./factor.ts";
export type { Factorization, FactorStatistics, SolvedVector } from "./factorization.ts";
export { type EigenOptions, lowestEigenpairs } from "./lanczos.ts";
export { multifrontalSolver } from "./multifrontal/solver.ts";
export { assembleParts, type LowRank, type MatrixParts, type SquareBlock } from "./parts.ts";
export type { LinearSolver, Skeleton, SkeletonFactors, SolverOptions, ThreadOptions } from "./solver.ts";
export { type CompressedRows, SparseMatrix, type Triplets } from "./sparse-matrix.ts";
export { type Eigenpairs, symmetricEigenpairs } from "./symmetric-eigen.ts";
