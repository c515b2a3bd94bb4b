import { requireChoice } from "@anechoic/core";
import type { ComplexArray } from "@anechoic/math";
import { requireLength } from "../checks.ts";

/** Real or complex values. */
export type FieldValues = ComplexArray | Float64Array;

/** Which real quantity a picture shows of complex values. */
export type ComplexPart = "real" | "imaginary" | "modulus";

/** The components that a part needs, which are what is interpolated. A modulus has kinks, so it is taken last. */
export function components(what: string, values: FieldValues, part: ComplexPart, count: number): Float64Array[] {
  const [re, im] = "re" in values ? [values.re, values.im] : [values, undefined];
  requireLength(what, re, count);
  if (im) requireLength(what, im, count);
  if (part === "real") return [re];
  const imaginary = im ?? re.map((real) => 0 * real);
  return part === "imaginary" ? [imaginary] : [re, imaginary];
}

/** An array of NaN for each of the {@link components} of a part. */
export function emptyPlanes(part: ComplexPart, count: number): Float64Array[] {
  requireChoice("The part of a field", part, ["real", "imaginary", "modulus"]);
  return Array.from({ length: part === "modulus" ? 2 : 1 }, () => new Float64Array(count).fill(Number.NaN));
}

/** The part, from its {@link components}. */
export function combine([first, second]: readonly Float64Array[]): Float64Array {
  return second ? first.map((re, at) => Math.hypot(re, second[at])) : first;
}
