import { type CellShape, referenceCells } from "@anechoic/mesh";

/** A node of an evenly spaced element, in whole steps of 1 / order along each axis of the unit cell. */
export type LatticePoint = readonly number[];

/** The corners of a cell whose edges are `order` steps long. */
export function latticeCorners(shape: CellShape, order: number): LatticePoint[] {
  return referenceCells[shape].corners.map((corner) => corner.map((coordinate) => coordinate * order));
}

/** Carries points of an edge or a face into a cell. Its axes run from `origin` to each of `ends`. */
export function carry(
  points: readonly LatticePoint[],
  order: number,
  origin: LatticePoint,
  ...ends: LatticePoint[]
): LatticePoint[] {
  return points.map((point) =>
    origin.map((start, axis) =>
      ends.reduce((sum, end, own) => sum + (point[own] * (end[axis] - start)) / order, start),
    ),
  );
}

/** The points strictly inside a line, in order. */
export function insideLine(order: number): LatticePoint[] {
  return Array.from({ length: order - 1 }, (_, step) => [step + 1]);
}

/** Moves points one step along every axis, which puts a smaller cell inside a larger one. */
export function inset(points: readonly LatticePoint[]): LatticePoint[] {
  return points.map((point) => point.map((coordinate) => coordinate + 1));
}

/** Every point of `fast` joined to every point of `slow`, with the first varying fastest. */
export function product(fast: readonly LatticePoint[], slow: readonly LatticePoint[]): LatticePoint[] {
  return slow.flatMap((outer) => fast.map((inner) => [...inner, ...outer]));
}

/** Reads "01 12" as [[0, 1], [1, 2]]. */
export function cornerLists(digits: string): number[][] {
  return (digits.match(/\d+/g) ?? []).map((word) => [...word].map(Number));
}

/** The coordinates of lattice points in the unit cell, one point after another. */
export function unitCoordinates(points: readonly LatticePoint[], order: number): Float64Array {
  return Float64Array.from(points.flat(), (steps) => steps / order);
}
