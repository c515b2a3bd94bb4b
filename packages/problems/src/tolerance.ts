import { NumericalError, type Warning } from "@anechoic/core";

/** The tolerance was not met. The best result that was reached comes with the error. */
export class ToleranceError<Result = unknown> extends NumericalError {
  override name = "ToleranceError";
  readonly result: Result;

  constructor(message: string, result: Result) {
    super("tolerance-not-met", message);
    this.result = result;
  }
}

/** The result of some work, even if it missed its tolerance, and then why. */
export async function bestEffort<Result>(work: Promise<Result>): Promise<{ result: Result; failure?: string }> {
  try {
    return { result: await work };
  } catch (error) {
    if (error instanceof ToleranceError) return { result: error.result, failure: error.message };
    throw error;
  }
}

/** What a boundary guesses of its own error. The error estimate knows better, so these only explain a failure. */
const GUESSES = ["layer-too-thin", "symbol-not-met"];

/** Some warnings, and then that of a missed tolerance if there is one. */
export function withFailure(warnings: readonly Warning[], failure: readonly Warning[]): Warning[] {
  return [...warnings.filter(({ code }) => failure.length > 0 || !GUESSES.includes(code)), ...failure];
}
