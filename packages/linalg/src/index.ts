export { type Block, BlockMatrix } from "./block-matrix.ts";
export { type DenseProduct, multiplyDense, solveDense, solveDenseComplex } from "./dense.ts";
export { type FactorOptions, factor } from "./factor.ts";
export type { Factorization, FactorStatistics, Solution } from "./factorization.ts";
export { multifrontalSolver } from "./multifrontal/solver.ts";
export type { LinearSolver, Skeleton, SkeletonFactors } from "./solver.ts";
export { type CompressedRows, SparseMatrix, type Triplets } from "./sparse-matrix.ts";
export { assembleTerms, type LowRank, type SquareBlock, type Terms } from "./terms.ts";
