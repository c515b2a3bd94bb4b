export { Band } from "./algebra/band.ts";
export { combinations, type IndexBox } from "./algebra/box.ts";
export { Expression, type Matrix, type StateField } from "./algebra/expression.ts";
export { type Assignment, nextOf } from "./algebra/program.ts";
export {
  type GriddedObstacle,
  type GridScatteringProblem,
  type GridScatteringResult,
  scatterOnGrids,
} from "./curvilinear/scatter.ts";
export type { InitialFields, Shape } from "./data.ts";
export { compact, threePointDerivative } from "./differences/compact.ts";
export type { Differences } from "./differences/differences.ts";
export { central, dissipation, drp } from "./differences/explicit.ts";
export { fourier } from "./differences/fourier.ts";
export { type ElasticityOptions, elasticity } from "./equations/elasticity.ts";
export { type LinearizedEulerOptions, linearizedEuler } from "./equations/euler.ts";
export { type HyperbolicSystemOptions, hyperbolicSystem } from "./equations/first-order.ts";
export { type MaxwellOptions, maxwell } from "./equations/maxwell.ts";
export { type NavierStokesOptions, navierStokes } from "./equations/navier-stokes.ts";
export { type ScalarWaveOptions, type ShallowWaterOptions, scalarWave, shallowWater } from "./equations/waves.ts";
export {
  type BoxGridOptions,
  boxGrid,
  type Grid,
  type GridAxis,
  isUniform,
  SIDES,
  type Side,
} from "./grid.ts";
export {
  characteristics,
  diagonalMatrix,
  inverseMatrix,
  matrixFunction,
  matrixProduct,
  matrixSum,
  realEigenvalues,
} from "./matrices.ts";
export type { Model } from "./model.ts";
export { type SimulateEnlargedOptions, simulateEnlarged } from "./run/enlarged.ts";
export { atNodes, GridFrame, requireInside } from "./run/frame.ts";
export { type GridDiscretization, type SimulateOptions, type SimulateResult, simulate } from "./run/simulate.ts";
export { type GridSpectrumOptions, gridSpectrum } from "./run/spectrum.ts";
export { DAMPED_STEPS, type GridScheme, type SchemeName } from "./run/steppers.ts";
export { disturbance, type Pulsation, pulsating, source } from "./sources.ts";
export type {
  BoundaryPlan,
  Dynamics,
  FirstOrderSystem,
  GridBoundary,
  GridEquation,
  GridSource,
  GridTerm,
  Need,
  WaveSystem,
} from "./terms.ts";
export { requireSystem, type Sides, type UpwindOptions, upwind, wall } from "./walls.ts";
