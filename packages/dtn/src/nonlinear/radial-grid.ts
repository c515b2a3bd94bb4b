/** One angular order of u − α⁻²∇²u = S outside a circle, on the nodes of a {@link RadialGrid}. */
export interface RadialMode {
  /** zₘ, by which ∂u/∂r = −zₘu + H on the circle: (38)-(40). */
  readonly impedance: number;
  /** The solution without a source that is 1 on the circle. */
  readonly profile: Float64Array;
  /** Replaces S, on the first `count` nodes, by the solution that is 0 on the circle. Returns its H, (41)-(43). */
  solve(values: Float64Array, count: number): number;
}

/** A discretisation of the radius, outwards from the circle. */
export interface RadialGrid {
  readonly radii: Float64Array;
  /** The nodes of each cell, less one. Fields are polynomials of this degree there. */
  readonly degree: number;
  /** The angular orders from 0 up. */
  readonly modes: readonly RadialMode[];
}

/** What a {@link RadialGrid} is made from. */
export interface RadialSetting {
  /** The ends of the cells. The first is the circle's radius. */
  readonly edges: Float64Array;
  /** α = 1/(c Δt √β). */
  readonly alpha: number;
  /** The highest angular order. */
  readonly highest: number;
}
