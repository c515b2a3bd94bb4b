import type { Solution } from "@anechoic/fem";
import type { Point } from "@anechoic/mesh";
import type { Obstacle, ScatteringProblem, ScatteringResult } from "../problem.ts";

/** A body in space. A spheroid's semi-axes are along its axis, z by default, and across it. */
export type SolidShape =
  | { readonly type: "sphere"; readonly center?: Point; readonly radius: number }
  | { readonly type: "spheroid"; readonly center?: Point; readonly semiAxes: readonly number[]; readonly axis?: Point };

/** A wave that meets spheres and spheroids. Directions, probes and sources have three coordinates. */
export interface SolidProblem extends Omit<ScatteringProblem, "obstacles" | "discretization"> {
  readonly obstacles?: readonly (Omit<Obstacle, "shape"> & { readonly shape: SolidShape })[];
  readonly discretization?: ScatteringProblem["discretization"] & {
    /** `false` asks for hexahedra where the bodies share an axis, and so would get the far cheaper meridian. */
    readonly axisymmetric?: boolean;
  };
}

/** A scattered field in space, whether it was solved for on solid cells or order by order on a meridian. */
export type SolidField = Pick<
  Solution,
  "at" | "totalAt" | "farField" | "crossSections" | "incident" | "unknowns" | "warnings"
>;

/** What `scatter` finds in space. */
export interface SolidResult extends Omit<ScatteringResult, "field"> {
  /** The scattered field, everywhere. */
  readonly field: SolidField;
}

/** Whether a problem lies in space. */
export function isSolid(problem: Pick<ScatteringProblem | SolidProblem, "mesh" | "obstacles">): boolean {
  const isBody = ({ shape }: { shape: object }): boolean => ["sphere", "spheroid"].includes(Object(shape).type);
  return problem.mesh?.dimension === 3 || Boolean(problem.obstacles?.some(isBody));
}
