/**
 * Errors, warnings, progress and cancellation, shared by every anechoic package.
 * @module core
 */

export { requireChoice, requireFinite, requireInteger, requirePositive } from "./checks.ts";
export { AnechoicError, InputError, NumericalError, type Warning } from "./errors.ts";
export type { Progress, TaskOptions } from "./task.ts";
