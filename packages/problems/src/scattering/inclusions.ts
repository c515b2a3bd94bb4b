import {
  areaInside,
  type Curve,
  contains,
  enclosingCircle,
  type Interface,
  type NamedCurve,
  type Point,
} from "@anechoic/mesh";
import { shortening } from "./domain.ts";
import type { ScatteringWall } from "./problem.ts";

/** Points spread evenly over a disc, along the golden angle. */
export function spiral(center: Point, radius: number, count: number): Point[] {
  return Array.from({ length: count }, (_, index) => {
    const r = radius * Math.sqrt((index + 0.5) / count);
    const angle = index * Math.PI * (3 - Math.sqrt(5));
    return [center[0] + r * Math.cos(angle), center[1] + r * Math.sin(angle)];
  });
}

/** Points spread over the inside of a curve. */
function pointsInside(curve: Curve): Point[] {
  const { center, radius } = enclosingCircle([curve]);
  return spiral(center, radius, 400).filter((point) => contains(curve, point));
}

const isMaterial = (wall: { readonly type: string }): wall is ScatteringWall => wall.type === "penetrable";

/** Plane obstacles as the mesher sees them: holes, and materials whose cells shrink as their waves do. */
export class Inclusions {
  readonly holes: readonly NamedCurve[];
  readonly #materials: readonly (NamedCurve & { readonly shortening: number })[];

  constructor(bodies: readonly (NamedCurve & { readonly wall: { readonly type: string } })[]) {
    this.holes = bodies.filter(({ wall }) => wall.type !== "penetrable");
    this.#materials = bodies.flatMap(({ name, curve, wall }) =>
      isMaterial(wall) ? { name, curve, shortening: shortening(wall, () => pointsInside(curve)) } : [],
    );
  }

  /** What `triangulate` takes, for a size of cells in the surrounding medium. */
  at(size: number): { holes: readonly NamedCurve[]; interfaces: Interface[] } {
    return {
      holes: this.holes,
      interfaces: this.#materials.map((body) => ({ ...body, size: size / body.shortening })),
    };
  }

  /** The area of the surrounding medium that would hold the cells which the materials add. */
  excessArea(): number {
    if (this.#materials.length === 0) return 0;
    const bodies = [...this.#materials, ...this.holes.map((hole) => ({ ...hole, shortening: 1 }))]
      .map((body) => ({ ...body, area: areaInside(body.curve) }))
      .sort((a, b) => a.area - b.area);
    return bodies.reduce((sum, { curve, area, shortening }) => {
      const host = bodies.find((other) => other.area > area && contains(other.curve, curve.pieces[0].outline[0]));
      return sum + area * (shortening ** 2 - (host?.shortening ?? 1) ** 2);
    }, 0);
  }
}
