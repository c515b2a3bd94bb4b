export { AdamsBashforth } from "./adams-bashforth.ts";
export {
  type Checkpoint,
  type CheckpointOptions,
  checkpointing,
  damagedCheckpoint,
  readCheckpoint,
  writeCheckpoint,
} from "./checkpoint.ts";
export { type HyperbolicEvolution, LaxWendroff } from "./lax-wendroff.ts";
export { type DiscreteEvolution, Leapfrog, type LeapfrogStart } from "./leapfrog.ts";
export { BlowUpError, type Marched, type MarchOptions, march, type Snapshot, type Snapshots } from "./march.ts";
export { rungeKuttaTableau } from "./methods.ts";
export { type FusedEvolution, LOW_DISPERSION, NestedRungeKutta, nestedTableau } from "./nested.ts";
export { RungeKutta } from "./runge-kutta.ts";
export { checkTimes, fitStep } from "./schedule.ts";
export { spectralRadius, stableStep } from "./stability.ts";
export type { Evolution, Soon, Stepper } from "./stepper.ts";
export { energyMeter } from "./system/energy.ts";
export type { NewmarkParameters } from "./system/newmark.ts";
export {
  type ExplicitScheme,
  type PreparedStepper,
  prepareStepper,
  type Scheme,
  type SchemeOptions,
} from "./system/scheme.ts";
export { orderOf, stabilityPolynomial, type Tableau } from "./tableau.ts";
export { type Multiple, stateVectors, Vectors } from "./vectors.ts";
