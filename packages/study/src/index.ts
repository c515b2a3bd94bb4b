/**
 * Checks of open boundaries, their reflection and spectra, and tables of convergence.
 * @module study
 */

export { type BoundaryReport, type CheckBoundaryOptions, checkBoundary } from "./check.ts";
export { type Convergence, type ConvergenceOptions, convergence } from "./convergence.ts";
export { type LinearSystem, linearSystem } from "./linear-system.ts";
export { type Reflection, type ReflectionOptions, reflection } from "./reflection.ts";
export type { BoundarySetting } from "./specimen.ts";
export { spectrum } from "./spectrum.ts";
