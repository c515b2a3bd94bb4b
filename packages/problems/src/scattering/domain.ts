import type { Warning } from "@anechoic/core";
import { impedance, penetrable, soundHard, soundSoft, type Term } from "@anechoic/fem";
import { complex } from "@anechoic/math";
import type { Mesh, Point } from "@anechoic/mesh";
import type { Enclosure } from "./enclosure.ts";
import type { Level } from "./level.ts";
import type { ScatteringOpenBoundary, Site, Truncation } from "./open-boundary.ts";
import type { ScatteringWall } from "./problem.ts";

/** The name that every domain gives its circle. */
export const TRUNCATION = "truncation";

/** The part of the plane that is meshed: what lies between the walls and one circle. */
export interface Domain {
  readonly center: Point;
  readonly radius: number;
  /** Everything that scatters lies within this distance of the centre. */
  readonly reach: number;
  /** The scattered field, continued inward, is expected to be regular beyond this distance. */
  readonly singularReach: number;
  /** Set if the mesh ends on this ellipse, which lies inside the circle. */
  readonly ellipse?: Enclosure;
  /** Set if there are several circles, each with its mesh. The one described above is then the largest. */
  readonly parts?: readonly Domain[];
  /** The width of the widest cell, in the surrounding medium's terms, if the mesh is given and can only be halved. */
  readonly cellSize?: number;
  /** Set if the mesh is a ring that hugs a disc. */
  readonly isThin?: boolean;
  /** Set if no wall has a corner, which saves looking for one. */
  readonly isSmooth?: boolean;
  /** The condition of each named boundary, or region if it is penetrable. */
  readonly walls: ReadonlyMap<string, ScatteringWall>;
  readonly open: ScatteringOpenBoundary;
  readonly warnings: readonly Warning[];
  /** The number of quads that the mesh of a level costs as much as. It is a forecast, which needs no mesh. */
  cost(level: Level): number;
  /** The mesh of a level, before any grading toward corners. */
  mesh(level: Level): Mesh;
  /** The exact map on its rim, if that is not one circle or ellipse. */
  exactMap?(open: ScatteringOpenBoundary, site: Site): Truncation;
  /** What is at a point. Points on a wall are in the fluid. */
  mediumAt(point: Point): "fluid" | "penetrable" | "solid";
}

export function wallTerm(name: string, wall: ScatteringWall): Term {
  switch (wall.type) {
    case "soft":
      return soundSoft(name);
    case "hard":
      return soundHard(name);
    case "impedance":
      return impedance(name, wall.value);
    case "penetrable":
      return penetrable(name, wall);
  }
}

/** How many times shorter than in the surrounding medium the waves in a wall's material are, at worst among some points. */
export function shortening(wall: ScatteringWall, points: () => readonly Point[]): number {
  if (wall.type !== "penetrable") return 1;
  const { index = 1 } = wall;
  const values = typeof index === "function" ? points().map((point) => index(point)) : [index];
  return values.reduce<number>((most, value) => Math.max(most, complex(value).abs() || 0), 1);
}
