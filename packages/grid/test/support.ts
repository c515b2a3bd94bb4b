import type { Point } from "@anechoic/mesh";
import { atNodes, type GridFrame } from "../src/index.ts";

/** The greatest difference between a field and a function, at the nodes. */
export function errorOf(frame: GridFrame, field: string, exact: (point: Point) => number): number {
  const values = frame.values(field);
  return atNodes(frame.grid, exact).reduce((most, value, at) => Math.max(most, Math.abs(value - values[at])), 0);
}

/** The order at which an error falls when the number of cells is doubled. */
export async function orderOf(error: (cells: number) => Promise<number>, cells: number): Promise<number> {
  return Math.log2((await error(cells)) / (await error(2 * cells)));
}
