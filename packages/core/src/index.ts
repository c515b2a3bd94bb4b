export { requireChoice, requireFinite, requireInteger, requirePositive } from "./checks.ts";
export { AnechoicError, InputError, NumericalError, type Warning } from "./errors.ts";
export { escapeMarkup } from "./markup.ts";
export { isNear, suggestName } from "./names.ts";
export { Pacer, type Progress, type TaskOptions } from "./task.ts";
