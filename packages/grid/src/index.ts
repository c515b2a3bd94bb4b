/**
 * Finite differences on structured grids, for flows and hyperbolic systems.
 * @module grid
 */

export {
  type GriddedObstacle,
  type GridScatteringProblem,
  type GridScatteringResult,
  scatterOnGrids,
} from "./curvilinear/scatter.ts";
export type { InitialFields } from "./data.ts";
export { compact } from "./differences/compact.ts";
export type { Differences } from "./differences/differences.ts";
export { central, drp } from "./differences/explicit.ts";
export { fourier } from "./differences/fourier.ts";
export { type ElasticityOptions, elasticity } from "./equations/elasticity.ts";
export { type LinearizedEulerOptions, linearizedEuler } from "./equations/euler.ts";
export { type HyperbolicSystemOptions, hyperbolicSystem } from "./equations/first-order.ts";
export { type MaxwellOptions, maxwell } from "./equations/maxwell.ts";
export { type NavierStokesOptions, navierStokes } from "./equations/navier-stokes.ts";
export {
  type ScalarWaveOptions,
  type ShallowWaterOptions,
  scalarWave,
  shallowWater,
  type WaterLayer,
} from "./equations/waves.ts";
export { type BoxGridOptions, boxGrid, type Grid, type GridAxis } from "./grid.ts";
export { type SimulateEnlargedOptions, simulateEnlarged } from "./run/enlarged.ts";
export { atNodes, GridFrame } from "./run/frame.ts";
export { type GridDiscretization, type SimulateOptions, type SimulateResult, simulate } from "./run/simulate.ts";
export { type GridSpectrumOptions, gridSpectrum } from "./run/spectrum.ts";
export type { GridScheme } from "./run/steppers.ts";
export { disturbance, source } from "./sources.ts";
export type { GridBoundary, GridEquation, GridSource, GridTerm } from "./terms.ts";
export { type Sides, type UpwindOptions, upwind, wall } from "./walls.ts";
