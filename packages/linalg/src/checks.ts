import { InputError, NumericalError } from "@anechoic/core";

/** Throws an `InputError` unless the array has so many entries. */
export function requireLength(what: string, values: ArrayLike<number>, length: number): void {
  if (values.length === length) return;
  throw new InputError("wrong-size", `${what} must have ${length} entries, but has ${values.length}.`);
}

/** Throws an `InputError` unless `index` is a whole number from 0 to below `size`. */
export function requireIndex(what: string, index: number, size: number): void {
  if (index >= 0 && index < size && Number.isInteger(index)) return;
  throw new InputError("bad-index", `${what} is ${index}, but must be a whole number from 0 to below ${size}.`);
}

/** `requireIndex` for each entry. */
export function requireIndices(what: string, indices: ArrayLike<number>, size: number): void {
  for (let k = 0; k < indices.length; k++) requireIndex(what, indices[k], size);
}

/** The error for a matrix that does not determine an unknown. */
export function singularAt(unknown: number): NumericalError {
  return new NumericalError(
    "singular-matrix",
    `The matrix is singular to working precision: unknown ${unknown} is not determined. ` +
      "Look for a missing boundary condition, an unknown that nothing uses, or a frequency at a resonance.",
  );
}

/** The error for a matrix with an infinite or NaN entry in the row of an unknown. */
export function notFiniteAt(unknown: number): NumericalError {
  return new NumericalError(
    "non-finite-matrix",
    `The matrix has an infinite or NaN entry at unknown ${unknown}. Check the coefficients and the geometry there.`,
  );
}
