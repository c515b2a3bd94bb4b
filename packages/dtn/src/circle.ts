import { InputError, type Warning } from "@anechoic/core";
import type { Modes, Trace } from "@anechoic/fem";
import { type Facet, fitCircle, formatPoint, type Point } from "@anechoic/mesh";

/** How far, over the radius, a vertex may be from the circle; and how far a side may sag between vertices. */
const VERTEX_MISFIT = 1e-5;
const SAG = 0.1;

/** A boundary that is a whole circle. */
export class CircularBoundary {
  readonly center: Point;
  readonly radius: number;
  /** Whether the mesh lies inside it, so that the map stands for the unbounded outside. */
  readonly isOuter: boolean;
  /** How far the cells' sides stray from it, over its radius. */
  readonly sag: number = 0;
  readonly #trace: Trace;

  constructor(trace: Trace) {
    const { center, radius, misfit } = fitCircle(trace.space.mesh, trace.name);
    this.#trace = trace;
    this.center = center;
    this.radius = radius;
    if (!(misfit <= VERTEX_MISFIT * radius))
      this.#refuse(`its vertices are up to ${misfit.toPrecision(2)} off any circle`);
    let turns = 0;
    for (const rule of trace.quadrature(trace.space.order + 2)) {
      for (let index = 0; index < rule.count; index++) {
        const point = rule.point(index);
        turns += (rule.weights[index] * this.#signedAngleRate(point, rule.normal(index))) / (2 * Math.PI);
        this.sag = Math.max(this.sag, Math.abs(this.distanceTo(point) / radius - 1));
      }
    }
    if (this.sag > SAG) this.#refuse(`its sides stray from the circle by ${Math.round(100 * this.sag)}% of the radius`);
    if (Math.abs(Math.abs(turns) - 1) > 1e-3) this.#refuse(`it covers ${(360 * Math.abs(turns)).toFixed(1)}° of 360°`);
    this.isOuter = turns > 0;
  }

  /** From the centre. */
  distanceTo([x, y]: Point): number {
    return Math.hypot(x - this.center[0], y - this.center[1]);
  }

  /** dθ/ds. Integrals are taken against dθ, in which the modes are orthogonal even if the sides are chords. */
  angleRate(point: Point, normal: Point): number {
    return Math.abs(this.#signedAngleRate(point, normal));
  }

  /** Gauss points enough for a mode of the given order times a shape function. Fewer would make more modes worse. */
  gaussPoints(highest: number): (facet: Facet) => number {
    const { mesh, order } = this.#trace.space;
    return (facet) => {
      const [a, b] = mesh.cornersOfFacet(facet).map((vertex) => mesh.vertices.subarray(2 * vertex, 2 * vertex + 2));
      const angle = 2 * Math.asin(Math.min(1, Math.hypot(a[0] - b[0], a[1] - b[1]) / (2 * this.radius)));
      const phase = (highest * angle) / 2;
      // Rounded up, so that facets share their rules.
      return 4 * Math.ceil(Math.max(order + 2, (order + phase) / 2 + 3 * Math.cbrt(phase) + 6) / 4);
    };
  }

  /** The orthonormal functions 1/√2π, cos θ/√π, sin θ/√π, cos 2θ/√π, … up to an order. */
  modes(highest: number): Modes {
    return {
      count: 2 * highest + 1,
      evaluate: (point, normal, values) => {
        const angle = Math.atan2(point[1] - this.center[1], point[0] - this.center[0]);
        const [turnCos, turnSin] = [Math.cos(angle), Math.sin(angle)];
        let cos = this.angleRate(point, normal) / Math.sqrt(Math.PI);
        let sin = 0;
        values[0] = cos / Math.SQRT2;
        for (let n = 1; n <= highest; n++) {
          values[2 * n - 1] = cos * turnCos - sin * turnSin;
          sin = values[2 * n] = sin * turnCos + cos * turnSin;
          cos = values[2 * n - 1];
        }
      },
    };
  }

  /** A warning if the mesh itself, and not just its interpolation, departs from the circle. */
  warnings(): Warning[] {
    const { space, facets, name } = this.#trace;
    if (this.sag < 1e-9 || space.order === 1 || facets.every(({ cell }) => space.mesh.degree(cell) === Infinity))
      return [];
    const message =
      `The sides of "${name}" stray from its circle by ${this.sag.toPrecision(2)} of the radius, which limits the ` +
      "accuracy. snapBoundary() bends them onto it.";
    return [{ code: "boundary-off-circle", message }];
  }

  #signedAngleRate([x, y]: Point, normal: Point): number {
    const [dx, dy] = [x - this.center[0], y - this.center[1]];
    return (dx * normal[0] + dy * normal[1]) / (dx * dx + dy * dy);
  }

  #refuse(reason: string): never {
    const near = formatPoint(this.#trace.point(0));
    throw new InputError(
      "not-a-circle",
      `A DtN map needs a whole circle, but boundary "${this.#trace.name}" through ${near} is none: ${reason}.`,
    );
  }
}
