import type { BoundaryClaims, BoundaryResponse, Modes } from "@anechoic/fem";
import { type Complex, complex } from "@anechoic/math";
import type { Point } from "@anechoic/mesh";
import type { LocalCondition } from "./modifier.ts";
import type { QuadricBoundary } from "./quadric.ts";
import type { Mode } from "./separation.ts";

/** How many of its lowest modes a map answers for, if it has no symbol. */
const RESPONSES = 6;

/** The lowest modes, each with its flux −g (∂u/∂ρ) dω/dS. */
function responsesOf(boundary: QuadricBoundary, shapes: Modes, modes: readonly Mode[]): BoundaryResponse[] {
  const values = new Float64Array(shapes.count);
  const weighted = (place: number, point: Point, normal: Point): number => {
    shapes.evaluate(point, normal, values);
    return values[place];
  };
  return modes.slice(0, RESPONSES).map(({ slope }, place) => ({
    value(point) {
      const outward = point.map((x, i) => x - boundary.center[i]);
      return weighted(place, point, outward) / boundary.angleRate(point, outward);
    },
    flux: (point, normal) => slope.mul(-(boundary.across ** (boundary.dimension - 1)) * weighted(place, point, normal)),
  }));
}

/** What a map says of itself. The slopes of the `kept` modes are along the normal out of the mesh. */
export function mapClaims(
  boundary: QuadricBoundary,
  local: LocalCondition,
  kept: readonly Mode[],
  responding: () => { shapes: Modes; modes: readonly Mode[] },
): BoundaryClaims {
  const { trace, along: radius, dimension } = boundary;
  const claims = { trace, symmetric: local.symmetric, passive: local.passive };
  if (!boundary.isRound) {
    const responses = (): BoundaryResponse[] => {
      const { shapes, modes } = responding();
      return responsesOf(boundary, shapes, modes);
    };
    return { ...claims, responses };
  }
  const half = (dimension - 2) / 2;
  const slopeOf = (eigenvalue: number): Complex => {
    const degree = Math.round(Math.sqrt(eigenvalue + half * half) - half);
    return kept.find((mode) => mode.degree === degree)?.slope ?? local.slope({ eigenvalue, azimuthalOrder: 0 });
  };
  return { ...claims, symbol: ({ eigenvalue }) => complex(0).sub(slopeOf(Math.max(0, eigenvalue) * radius ** 2)) };
}
