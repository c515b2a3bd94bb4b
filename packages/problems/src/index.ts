/**
 * Whole problems to a stated tolerance, sweeps, comparisons and problem files.
 * @module problems
 */

export { type CompareOptions, compare } from "./compare/compare.ts";
export type { Comparison, Measurement, Standing } from "./compare/contest.ts";
export { comparisonChart, comparisonTable } from "./compare/report.ts";
export type { CustomBoundary } from "./custom-boundary.ts";
export type { ProblemFileOptions, ProblemFileResult } from "./file/kind.ts";
export { compareProblemFile, problemFileSchema, runProblemFile } from "./file/run.ts";
export type { FlowCondition } from "./flow/conditions.ts";
export { solveFlow } from "./flow/index.ts";
export type { FlowOptions, FlowProblem, FlowResult } from "./flow/problem.ts";
export type { LayerSettings } from "./layer.ts";
export type { PlaneDomain } from "./outlines.ts";
export type { ScatteringOpenBoundary } from "./scattering/open-boundary.ts";
export type { Obstacle, ScatteringProblem, ScatteringResult, ScatteringWall, Shorthand } from "./scattering/problem.ts";
export { readScatteringFile } from "./scattering/read.ts";
export { scatter } from "./scattering/scatter.ts";
export type { SolidField, SolidProblem, SolidResult, SolidShape } from "./scattering/solid/problem.ts";
export type { SweepOptions, SweepResult } from "./sweep/jobs.ts";
export { factorizeScattering, type Scatterer } from "./sweep/scatterer.ts";
export {
  type ScatteringSweep,
  type ScatteringSweepResult,
  type Swept,
  type SweptScattering,
  sweepScattering,
} from "./sweep/scattering.ts";
export { type SweptWaveguide, sweepWaveguide, type WaveguideSweepResult } from "./sweep/waveguide.ts";
export { ToleranceError } from "./tolerance.ts";
export type { TransientDtn } from "./transient/exact-maps.ts";
export type { TransientOpenBoundary } from "./transient/open-boundary.ts";
export type {
  MeshedSphere,
  PropagateOptions,
  TimeSeries,
  TransientDomain,
  TransientProblem,
  TransientResult,
  TransientWall,
} from "./transient/problem.ts";
export { propagate } from "./transient/propagate.ts";
export type { WaveguideCondition, WaveguideProblem, WaveguideResult } from "./waveguide/problem.ts";
export { solveWaveguide } from "./waveguide/waveguide.ts";
