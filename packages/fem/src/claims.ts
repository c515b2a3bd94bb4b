import type { Scalar } from "@anechoic/math";
import type { Point } from "@anechoic/mesh";
import type { Trace } from "./space/trace.ts";

/** A wave along a line, plane, circle or sphere, with the time factor exp(−iωt). */
export interface BoundaryMode {
  /** Its eigenvalue of −Δ along the boundary: (n/R)² on a circle, n(n + 1)/R² on a sphere, (mπ/width)² in a guide. */
  readonly eigenvalue: number;
  /** ω. A time-harmonic term has its wavenumber already, and need not read this. */
  readonly frequency: number;
}

/** A function on a boundary, and the flux that a condition answers it with. */
export interface BoundaryResponse {
  value(point: Point): Scalar;
  /** −∂u/∂n, with n the normal out of the mesh. */
  flux(point: Point, normal: Point): Scalar;
}

/**
 * What an open boundary says of itself as it is assembled. `checkBoundary` of `@anechoic/study` holds it to this.
 * It gives a symbol if it treats each mode of the boundary's Laplacian apart, and otherwise some responses.
 */
export interface BoundaryClaims {
  /** Where it acts. For a layer, that is the side which faces the rest of the mesh. */
  readonly trace: Trace;
  /** The region, if it is a layer. */
  readonly layer?: string;
  /** Whether the matrices that it adds equal their transposes, auxiliary fields included. */
  readonly symmetric: boolean;
  /** Whether no field on the boundary draws energy from it: the symbol's imaginary part is never positive. */
  readonly passive: boolean;
  /**
   * The factor of ∫ v u dS that the term adds to the weak form, once its auxiliary fields are eliminated. That is
   * −(∂u/∂n) / u, times the square of the speed in time. Sommerfeld's condition has −ik.
   */
  symbol?(mode: BoundaryMode): Scalar;
  /** Smooth functions whose flux it knows, such as its own modes or the field of a source that it encloses. */
  responses?(frequency: number): readonly BoundaryResponse[];
}
