// The limit on the size of a run. It is set on a forecast, so that a refusal needs no mesh.
import { NumericalError } from "@anechoic/core";
import { measure } from "@anechoic/mesh";
import type { Level } from "../scattering/level.ts";
import type { Region } from "./region.ts";

/** The most nodes, counted cell by cell, that the vectors of a run have room for. */
const MOST_NODES = 2.5e7;

/** How far a mesh may pass the limit that its forecast met, by the cells at corners, in gaps and in layers. */
const HEADROOM = 1.25;

/** The cells across a layer whose depth is not stated, about. */
const USUAL_DEPTH = 3;

function requireNodes(cells: number, { rough }: Region, { order }: Pick<Level, "order">, most: number): void {
  if (cells * (order + 1) ** rough.dimension <= most) return;
  const count = Number(Math.min(cells || Infinity, 1e15).toPrecision(2));
  const message = `${count} cells or more, of order ${order}, would not fit in memory.`;
  throw new NumericalError("too-large", `${message} Ask for larger cells, smoother data or less accuracy.`);
}

/** The facets that some sides will have at a level, about. */
export function facetsOn({ rough, keepsSize }: Region, sides: readonly string[], { size }: Level): number {
  const on = (boundary: string): number =>
    Math.max(
      rough.boundary(boundary).length,
      keepsSize ? 0 : measure(rough, { boundary }) / size ** (rough.dimension - 1),
    );
  return sides.reduce((sum, side) => sum + on(side), 0);
}

/** Refuses a level before it is meshed, if its cells and those of any layers would not fit. */
export function requireRoom(region: Region, level: Level): void {
  const layers = region.opens.map(({ open, sides }) =>
    open.type === "pml" ? (open.cells ?? USUAL_DEPTH) * facetsOn(region, sides, level) : 0,
  );
  const cells = layers.reduce((sum, own) => sum + own, region.cellsAt(level));
  requireNodes(cells, region, level, MOST_NODES);
}

/** Refuses a user's mesh that would not fit even undivided, before the seconds that its survey takes. */
export function requireRoomAsGiven(region: Region, order: number): void {
  requireNodes(region.rough.cellCount, region, { order }, MOST_NODES);
}

/** Refuses a mesh that has far more cells than were forecast. */
export function requireFit(cells: number, region: Region, level: Level): void {
  requireNodes(cells, region, level, HEADROOM * MOST_NODES);
}
