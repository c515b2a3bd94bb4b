import type { Modes, Trace } from "@anechoic/fem";
import { legendreFunctions, sphericalHarmonics } from "@anechoic/math";
import type { Projection } from "@anechoic/system";
import { azimuthalOrders, type Family, strandModes, strandsOf } from "./family.ts";
import { QuadricBoundary } from "./quadric.ts";

/** The associated Legendre functions of each azimuthal order that a sphere has. */
export function legendreFamilies(sphere: QuadricBoundary, highest: number): Family[] {
  return azimuthalOrders(sphere, highest).map((m) => ({
    azimuthalOrder: m,
    lowest: m,
    angular: (theta) => legendreFunctions(m, highest, theta),
  }));
}

/**
 * The real spherical harmonics up to a degree, orthonormal under dω: in space as `sphericalHarmonics` gives them, and
 * on a meridian Pₙᵐ(cos θ)/√2π about the x axis, for n from m.
 */
export function harmonicModes(sphere: QuadricBoundary, highest: number): Modes {
  const { center } = sphere;
  if (center.length === 2) return strandModes(sphere, strandsOf(sphere, legendreFamilies(sphere, highest)), highest);
  return {
    count: (highest + 1) ** 2,
    evaluate(point, normal, values) {
      sphericalHarmonics(highest, [point[0] - center[0], point[1] - center[1], point[2] - center[2]], values);
      const rate = sphere.angleRate(point, normal);
      for (let mode = 0; mode < values.length; mode++) values[mode] *= rate;
    },
  };
}

/** A boundary that is a whole sphere, or the meridian of one. */
export class SphericalBoundary extends QuadricBoundary {
  constructor(trace: Trace) {
    super(trace, { shape: "sphere" });
  }

  get radius(): number {
    return this.along;
  }

  /** ∫ Y v dω for each of the {@link harmonicModes}. */
  project(highest: number): Projection {
    return this.trace.project(harmonicModes(this, highest), this.trace.quadrature(this.gaussPoints(highest)));
  }
}
