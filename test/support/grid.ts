import { type Grid, type GridTerm, type SimulateOptions, simulate, simulateEnlarged } from "@anechoic/grid";
import type { Point } from "@anechoic/mesh";

export const ends = ["west", "east"];
export const around = [...ends, "south", "north"];
export const bell = (point: Point): number => Math.exp(-(Math.hypot(...point) ** 2));
export const distance = (a: Float64Array, b: Float64Array): number =>
  a.reduce((most, value, at) => Math.max(most, Math.abs(value - b[at])), 0);

/** The error of the boundaries alone. */
export async function echoOf(
  grid: Grid,
  terms: GridTerm[],
  field: string,
  options: Partial<SimulateOptions> = {},
): Promise<number> {
  const whole = { initial: { [field]: bell }, endTime: 7, ...options };
  const [run, reference] = [await simulate(grid, terms, whole), await simulateEnlarged(grid, terms, whole)];
  return distance(run.final.values(field), reference.final.values(field));
}
