/** The base of every error that the library throws on purpose. Its message names the cause, the place and a remedy. */
export class AnechoicError extends Error {
  override name = "AnechoicError";
  /** A stable, kebab-case name for the cause, such as `singular-matrix`. */
  readonly code: string;

  constructor(code: string, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }
}

/** What was asked for is malformed or ill-posed. The command exits with status 2. */
export class InputError extends AnechoicError {
  override name = "InputError";
}

/** The input was sound, but the computation failed or would not fit. The command exits with status 3. */
export class NumericalError extends AnechoicError {
  override name = "NumericalError";
}

/** A doubt about a result. The library prints nothing: warnings are data on what it returns. */
export interface Warning {
  /** A stable, kebab-case name for the cause. */
  readonly code: string;
  readonly message: string;
}
