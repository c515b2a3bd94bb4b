import type { Warning } from "@anechoic/core";
import type { Complex } from "@anechoic/math";
import type { Point } from "@anechoic/mesh";
import type { Wave } from "./incident.ts";

/** A solution's continuation into a region that a boundary condition has removed. */
export interface Exterior extends Wave {
  /** Whether a point that no cell holds lies in that region. */
  contains(point: Point): boolean;
  /** @internal Whether a point is so far into that region that no cell can hold it. This only saves a search. */
  isClearOfMesh?(point: Point): boolean;
  /** F of `u ~ F exp(ikr)/√r` in the plane and `F exp(ikr)/r` in space, along a unit vector, if waves leave this way. */
  farField?(direction: Point): Complex;
  /** ∫ |F|² over all directions. */
  radiated?(): number;
  /** @internal If the continuation is a series: the greatest modulus on the boundary of its terms of each order. */
  readonly spectrum?: Float64Array;
}

/** What a term can tell once the system is solved. */
export interface Findings {
  readonly exterior?: Exterior;
  readonly warnings?: readonly Warning[];
}
