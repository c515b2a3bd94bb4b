// The matrix Bᵀ G B of one cell, from a table B of shape functions and a small matrix G at each point of a rule.
// A table has a row for each part (the value, then each derivative) and point, and a column for each node.
export { combineMatrices } from "./combine";
export { denseCellMatrix, packTable } from "./dense";
export { dubinerTable } from "./dubiner";
export { findRanges, interpolateParts } from "./interpolate";
export { areSymmetric, invertJacobians, pullBackTensors } from "./jacobians";
export { quadCellMatrix, sparseCellMatrix } from "./sparse";
