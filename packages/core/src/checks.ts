import { InputError } from "./errors.ts";
import { suggestName } from "./names.ts";

function refuse(what: string, expected: string, value: unknown): never {
  throw new InputError("bad-value", `${what} must be ${expected}, but is ${String(value)}.`);
}

/** Returns `value`, or throws an {@link InputError} that names `what` if it is not a finite number. */
export function requireFinite(what: string, value: number): number {
  return Number.isFinite(value) ? value : refuse(what, "a finite number", value);
}

/** Returns `value`, or throws an {@link InputError} that names `what` if it is not finite and above zero. */
export function requirePositive(what: string, value: number): number {
  return Number.isFinite(value) && value > 0 ? value : refuse(what, "a positive number", value);
}

/** Returns `value`, or throws an {@link InputError} that names `what` if it is not a whole number in the range. */
export function requireInteger(what: string, value: number, least: number, most = Infinity): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  return refuse(
    what,
    `a whole number ${most === Infinity ? `of at least ${least}` : `from ${least} to ${most}`}`,
    value,
  );
}

/** Returns `choice`, or refuses it unless it is among `choices`. */
export function requireChoice<Choice extends string>(what: string, choice: Choice, choices: readonly Choice[]): Choice {
  if (choices.includes(choice)) return choice;
  throw new InputError("bad-value", `${what} cannot be "${choice}". ${suggestName(String(choice), choices)}`);
}
