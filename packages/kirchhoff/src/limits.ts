import { NumericalError } from "@anechoic/core";

/** With more pairs of points on the two surfaces, each step would take many seconds. */
const MOST_PAIRS = 1e9;
/** Of the nodes of the inner surface times those of a cell, which set-up visits. */
const MOST_SLOPES = 5e7;
/** With more nodes on the outside of a grid, each step would take many seconds. */
const MOST_NODES = 40_000;

/** Refuses two surfaces of elements, by their numbers of nodes, if the integral between them costs too much. */
export function requireFewPairs(outer: number, inner: number, order: number): void {
  if (outer * inner <= MOST_PAIRS && inner * (order + 1) ** 3 <= MOST_SLOPES) return;
  const message = `Kirchhoff's condition would join ${outer} to ${inner} nodes of order ${order} in each step. Use crbc or a layer.`;
  throw new NumericalError("too-large", message);
}

/** The same for a grid, by its numbers of nodes along the axes. */
export function requireSmallRim([x, y, z]: readonly number[]): void {
  const outermost = x * y * z - (x - 2) * (y - 2) * (z - 2);
  if (outermost <= MOST_NODES) return;
  const message = `Kirchhoff's integral would be taken at ${outermost} nodes, but ${MOST_NODES} is the most. Take larger cells.`;
  throw new NumericalError("too-large", message);
}
