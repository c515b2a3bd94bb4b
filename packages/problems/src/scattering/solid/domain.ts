import { NumericalError } from "@anechoic/core";
import type { Incident, SolverOptions } from "@anechoic/fem";
import type { Complex } from "@anechoic/math";
import type { Point } from "@anechoic/mesh";
import { KeyError } from "../../file/document.ts";
import type { Domain } from "../domain.ts";
import type { Enclosure } from "../enclosure.ts";
import type { Level } from "../level.ts";
import type { ScatteringOpenBoundary } from "../open-boundary.ts";
import type { SolidField } from "./problem.ts";

/** What lights the obstacles, and what stands for the outside. */
export interface Setting {
  readonly wavenumber: Complex;
  readonly incident: Incident;
  /** Where the incident wave is singular, if anywhere. */
  readonly source?: Point;
  readonly open: ScatteringOpenBoundary;
  /** A level that suits the tolerance everywhere, by which to size the boundary. */
  readonly first: Level;
}

/** The field of one level. */
export interface SolidTrial {
  readonly field: SolidField;
  /** The fields of any other waves that the estimate must hold for. */
  readonly others?: readonly SolidField[];
  readonly cells: number;
  /** For the summary. */
  readonly boundary: string;
  /** The error that the boundary is allowed, which a difference of two levels may hide. */
  readonly allowance?: number;
}

/** A way to solve a problem in space. */
export interface SolidDomain extends Pick<Domain, "mediumAt"> {
  /** Its elements lie inside these. */
  readonly balls: readonly { readonly center: Point; readonly radius: number }[];
  /** Set if the cells are given: the highest order at which they would fit. */
  readonly highestOrder?: number;
  /** The level at which to start, if it is not the one that suits the plane. `isFixed` says which parts must stay. */
  adapt?(level: Level, isFixed: { readonly order: boolean; readonly size: boolean }): Level;
  /** Refuses a level that is too large, before it is meshed. Only one that has passed is solved. */
  requireRoom(level: Level, open: ScatteringOpenBoundary, options: SolverOptions): void;
  solve(level: Level, open: ScatteringOpenBoundary, options: SolverOptions): Promise<SolidTrial>;
}

/** The most radians of phase, or the highest degree, that a meridian is solved for. */
const MOST_PHASE = 1500;

/** Refuses a body or a boundary that is too many wavelengths round, before it is meshed. */
export function requirePhase(phase: number): void {
  if (phase <= MOST_PHASE) return;
  const need = `The field needs degrees up to ${Number(phase.toPrecision(2))}, and the limit in space is ${MOST_PHASE}.`;
  throw new NumericalError("too-large", `${need} Lower the wavenumber or the accuracy.`);
}

/** The sphere round some bodies: of the user's radius, or else with a gap. */
export function sphereRound(center: Point, reach: number, gap: number, open: ScatteringOpenBoundary): Enclosure {
  const given = "radius" in open ? open.radius : undefined;
  const radius = given ?? reach + gap;
  if (given !== undefined && !(radius > reach * (1 + 1e-3))) {
    throw new KeyError(
      ["boundaries", "outer", "radius"],
      "boundary-too-small",
      `The open boundary's radius is ${radius}, but the obstacles reach to ${reach.toPrecision(6)}.`,
    );
  }
  const axis = center.map((_, index) => (index === 0 ? 1 : 0));
  return { center, axis, along: radius, across: radius, reach, singularReach: reach };
}
