// What the papers on grids share: norms of fields, and of their errors.
import type { GridFrame } from "@anechoic/grid";

/** The four sides of a rectangle. */
export const around = ["west", "east", "south", "north"];

/** Its two ends along x. */
export const ends = ["west", "east"];

/** `count` multiples of a step, from the first on. */
export const every = (step: number, count: number): number[] =>
  Array.from({ length: count }, (_, at) => step * (at + 1));

export const peak = (values: Float64Array): number =>
  values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

export const rms = (values: Float64Array): number =>
  Math.sqrt(values.reduce((sum, value) => sum + value ** 2, 0) / values.length);

export const minus = (values: Float64Array, others: Float64Array): Float64Array =>
  values.map((value, at) => value - others[at]);

/** A field of one frame, less that of another. */
export const errorOf = (field: string, frame: GridFrame, reference: GridFrame): Float64Array =>
  minus(frame.values(field), reference.values(field));

/** The error of a field in the 2-norm, relative to the reference. */
export const relativeError = (field: string, frame: GridFrame, reference: GridFrame): number =>
  rms(errorOf(field, frame, reference)) / rms(reference.values(field));
