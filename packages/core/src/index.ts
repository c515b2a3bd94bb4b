export { requireChoice, requireFinite, requireInteger, requirePositive } from "./checks.ts";
export { AnechoicError, InputError, NumericalError, type Warning } from "./errors.ts";
export type { Progress, TaskOptions } from "./task.ts";
