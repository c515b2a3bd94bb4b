/**
 * Time stepping: Runge-Kutta, Newmark, the run loop and checkpoints.
 * @module time
 */

export { type CheckpointOptions, checkpointing } from "./checkpoint.ts";
export { BlowUpError, type MarchOptions, type MarchResult, march, type Snapshot, type Snapshots } from "./march.ts";
export { rungeKuttaTableau } from "./methods.ts";
export { RungeKutta } from "./runge-kutta.ts";
export type { Evolution, Soon, Stepper } from "./stepper.ts";
export type { NewmarkParameters } from "./system/newmark.ts";
export {
  type ExplicitScheme,
  type PreparedStepper,
  prepareStepper,
  type Scheme,
  type SchemeOptions,
} from "./system/scheme.ts";
export { orderOf, type Tableau } from "./tableau.ts";
export { stateVectors } from "./vectors.ts";
