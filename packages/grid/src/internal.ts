// What other anechoic packages need and users do not. Any release may change it.

export { Band } from "./algebra/band.ts";
export { combinations, type IndexBox } from "./algebra/box.ts";
export { Expression, type Matrix, type StateField } from "./algebra/expression.ts";
export { type Assignment, nextOf } from "./algebra/program.ts";
export { ambientOf } from "./data.ts";
export { threePointDerivative } from "./differences/compact.ts";
export { dissipation } from "./differences/explicit.ts";
export { isUniform, SIDES, type Side, widthAt } from "./grid.ts";
export {
  balancingScales,
  characteristics,
  diagonalMatrix,
  inverseMatrix,
  matrixFunction,
  matrixProduct,
  matrixSum,
  realEigenvalues,
  rescaled,
} from "./matrices.ts";
export type { Model } from "./model.ts";
export { requireInside, resample } from "./run/frame.ts";
export { DAMPED_STEPS } from "./run/steppers.ts";
export { pulsating } from "./sources.ts";
export type { BoundaryPlan, Dynamics, FirstOrderSystem, Layer } from "./terms.ts";
export { requireSystem } from "./walls.ts";
