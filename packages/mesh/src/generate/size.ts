import { InputError, requirePositive } from "@anechoic/core";
import { formatPoint, type Varying } from "../mesh.ts";

/** The length of edge wanted at a place. */
export type SizeField = (x: number, y: number) => number;

/** The length of edge wanted: one number, or a function of place. `Infinity` leaves it to the curves. */
export type CellSize = Varying<number>;

/** A size as a function that refuses values which are not positive. */
export function sizeField(size: CellSize): SizeField {
  if (typeof size !== "function") {
    if (size !== Infinity) requirePositive("The size of cells", size);
    return () => size;
  }
  return (x, y) => {
    const value = size([x, y]);
    if (value > 0) return value;
    throw new InputError("bad-value", `The size of cells must be positive, but is ${value} at ${formatPoint([x, y])}.`);
  };
}

/** The most that an edge may turn. Beyond a right angle an edge need not be a graph over its chord. */
export function requireResolution(resolution = 0.7): number {
  return Math.min(Math.PI / 2, requirePositive("The resolution", resolution));
}
