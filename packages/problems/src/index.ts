export { type CompareOptions, compare } from "./compare/compare.ts";
export type { Comparison, Measurement, Standing } from "./compare/contest.ts";
export { comparisonChart, comparisonTable } from "./compare/report.ts";
export type { CustomBoundary } from "./custom-boundary.ts";
export type { Outcome, RunOptions } from "./file/kind.ts";
export { documentLimits } from "./file/limits.ts";
export { compareProblem, problemSchema, runProblem, sweepJobs } from "./file/run.ts";
export type { FlowCondition } from "./flow/conditions.ts";
export { simulateFlow } from "./flow/index.ts";
export type { FlowOptions, FlowProblem, FlowResult } from "./flow/problem.ts";
export type { LayerSettings } from "./layer.ts";
export type { OpenBoundary } from "./scattering/open-boundary.ts";
export type { Obstacle, ScatteringProblem, ScatteringResult, Short, Wall } from "./scattering/problem.ts";
export { readScattering } from "./scattering/read.ts";
export { scatter } from "./scattering/scatter.ts";
export type { Solid, SolidField, SolidProblem, SolidResult } from "./scattering/solid/problem.ts";
export type { SweepOptions, SweepResult, SweepWorker } from "./sweep/jobs.ts";
export { factorizeScattering, type Scatterer } from "./sweep/scatterer.ts";
export {
  type ScatteringSweep,
  type ScatteringSweepResult,
  type SweptScattering,
  sweepScattering,
} from "./sweep/scattering.ts";
export { type SweptWaveguide, sweepWaveguide, type WaveguideSweepResult } from "./sweep/waveguide.ts";
export { ToleranceError } from "./tolerance.ts";
export type { TransientOpenBoundary } from "./transient/open-boundary.ts";
export type {
  History,
  MeshedSphere,
  PropagateOptions,
  TransientDomain,
  TransientProblem,
  TransientResult,
  TransientWall,
} from "./transient/problem.ts";
export { propagate } from "./transient/propagate.ts";
export type { GuideCondition, WaveguideProblem, WaveguideResult } from "./waveguide/problem.ts";
export { waveguide } from "./waveguide/waveguide.ts";
