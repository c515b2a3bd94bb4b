import { InputError, requireInteger, requirePositive } from "@anechoic/core";
import { onCircle, requirePoint } from "../curves/plane.ts";
import type { Mesh, Point } from "../mesh.ts";
import { type CellOptions, gridLines, meshBlock, requireBlockSize, within } from "./grid.ts";

/** A number of equal cells, or the ascending grid lines themselves, ends included. */
export type Division = number | readonly number[];

/** See {@link rectangle}. */
export interface RectangleOptions extends CellOptions {
  /** The two ends, or without `cells` all the grid lines. */
  readonly x: readonly number[];
  readonly y: readonly number[];
  readonly cells?: readonly [Division, Division];
}

/** The grid lines of a range, which is either two ends to be parted into `cells` or all the lines. */
export function linesOver(what: string, range: readonly number[], cells: Division | undefined): number[] {
  const ends = gridLines(what, range, 0, 0);
  if (cells === undefined) return ends;
  const lines = gridLines(what, cells, ends[0], ends[1]);
  const miss = Math.abs(lines[0] - ends[0]) + Math.abs(lines[lines.length - 1] - ends[1]);
  if (ends.length === 2 && miss <= 1e-12 * (ends[1] - ends[0])) return lines;
  throw new InputError(
    "bad-value",
    `The range of ${what}, [${range.join(", ")}], must be the two ends of its grid lines.`,
  );
}

/** A rectangle with the boundaries west, east, south and north. */
export function rectangle(options: RectangleOptions): Mesh {
  requireBlockSize(options, ...(options.cells ?? []));
  const x = linesOver("x", options.x, options.cells?.[0]);
  const y = linesOver("y", options.y, options.cells?.[1]);
  return meshBlock({
    ...options,
    columns: x.length - 1,
    rows: y.length - 1,
    names: ["west", "east", "south", "north"],
    curved: false,
    at: (column, row, u, v) => [within(x, column, u), within(y, row, v)],
  });
}

/** See {@link annulus}. */
export interface AnnulusOptions extends CellOptions {
  /** The two radii. */
  readonly inner: number;
  readonly outer: number;
  /** Across the annulus (a count, or all the radii), and round it. */
  readonly cells: readonly [Division, number];
  readonly center?: Point;
  /** Whether cells follow the exact polar map, as they do by default, or are straight. */
  readonly curved?: boolean;
}

/** An annulus with the boundaries inner and outer, and vertices at angle 0. */
export function annulus(options: AnnulusOptions): Mesh {
  const center = requirePoint("The centre of an annulus", options.center ?? [0, 0]);
  requirePositive("The inner radius of an annulus", options.inner);
  requirePositive("The outer radius of an annulus less its inner radius", options.outer - options.inner);
  requireBlockSize(options, ...options.cells);
  const radii = linesOver("radius", [options.inner, options.outer], options.cells[0]);
  const rows = requireInteger("The number of cells round an annulus", options.cells[1], 3);
  return meshBlock({
    ...options,
    columns: radii.length - 1,
    rows,
    wraps: true,
    names: ["inner", "outer"],
    curved: options.curved ?? true,
    at: (column, row, u, v) => onCircle({ center, radius: within(radii, column, u) }, (2 * Math.PI * (row + v)) / rows),
  });
}
