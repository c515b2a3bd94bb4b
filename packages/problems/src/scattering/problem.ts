import type { Warning } from "@anechoic/core";
import { suggestName } from "@anechoic/core/internal";
import type { Coefficient, Incident, Material, Solution } from "@anechoic/fem";
import type { Complex, Scalar } from "@anechoic/math";
import type { Curve, Mesh, Point } from "@anechoic/mesh";
import { KeyError } from "../file/document.ts";
import type { ScatteringOpenBoundary } from "./open-boundary.ts";

/** What an obstacle does to the total field. */
export type ScatteringWall =
  | { readonly type: "soft" }
  | { readonly type: "hard" }
  | { readonly type: "impedance"; readonly value: Coefficient }
  | ({ readonly type: "penetrable" } & Material);

/** A condition, or just its type if it needs nothing more. */
export type Shorthand<Condition extends { readonly type: string }> =
  | Condition
  | (Condition extends unknown ? (Pick<Condition, "type"> extends Condition ? Condition["type"] : never) : never);

export function spelledOut<Condition extends { readonly type: string }>(condition: Shorthand<Condition>): Condition {
  return (typeof condition === "string" ? { type: condition } : condition) as Condition;
}

/** The same, if it is of one of some types. */
export function checked<Condition extends { readonly type: string }>(
  given: Shorthand<Condition>,
  types: readonly string[],
  path: PropertyKey[],
): Condition {
  const condition = spelledOut(given);
  if (types.includes(condition?.type)) return condition;
  throw new KeyError(
    path,
    "bad-value",
    `"${condition?.type}" is no condition here. ${suggestName(String(condition?.type), types)}`,
  );
}

/** A body in the plane. */
export interface Obstacle {
  readonly shape: Curve;
  /** The default is `"soft"`. An obstacle may lie inside a penetrable one. */
  readonly condition?: Shorthand<ScatteringWall>;
}

/** A wave that meets obstacles, or a mesh of the fluid round them. */
export interface ScatteringProblem {
  /** A positive imaginary part absorbs. */
  readonly wavenumber: Scalar;
  /** The default is a plane wave along x. */
  readonly incident?: Incident;
  readonly obstacles?: readonly Obstacle[];
  readonly mesh?: Mesh;
  /** With a mesh, the condition of each group. `outer` is open unless it says otherwise. */
  readonly boundaries?: Readonly<Record<string, Shorthand<ScatteringWall | ScatteringOpenBoundary>>>;
  /** The absolute error allowed in every output, for a unit incident wave. The default is 10⁻⁶. */
  readonly tolerance?: number;
  /** Overrides the automatic order of the elements, or the width of the cells. */
  readonly discretization?: { readonly order?: number; readonly size?: number };
  /** The values wanted. Without any, the tolerance holds for the far field and for a sample of the near field. */
  readonly output?: {
    readonly probes?: readonly Point[];
    /** Angles in radians, or direction vectors. */
    readonly farField?: readonly (number | Point)[];
  };
}

/** What `scatter` finds in the plane. */
export interface ScatteringResult {
  /** The scattered field at each probe; inside a penetrable obstacle, the total field. */
  readonly probes: readonly Complex[];
  readonly farField: readonly Complex[];
  /** The greatest error of any output, as judged from a second discretization. */
  readonly errorEstimate: number;
  readonly unknowns: number;
  readonly warnings: readonly Warning[];
  /** The scattered field, everywhere. */
  readonly field: Solution;
  /** What was chosen. */
  readonly discretization: { readonly order: number; readonly cells: number; readonly boundary: string };
}
