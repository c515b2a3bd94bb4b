import { InputError, type Warning } from "@anechoic/core";
import type { Trace } from "@anechoic/fem";
import { type Facet, formatPoint, type Point } from "@anechoic/mesh";
import { cross, dot, fitQuadric, type Quadric, scaleAt } from "./quadric-fit.ts";

/** How far a side may sag between its vertices, in units of the semi-axes. */
const SAG = 0.1;

/** What a boundary must be. */
export interface Demands {
  /** Only a circle, or only a sphere, will do. */
  readonly shape?: "circle" | "sphere";
  /** It is the half on one side of a line or plane of symmetry. */
  readonly isHalf?: boolean;
}

/**
 * A boundary that is a circle, an ellipse, a sphere or a spheroid, or the meridian of one. Scaled by its semi-axes it
 * is the unit circle or sphere, whose angles θ and φ are its coordinates and whose measure is dω.
 */
export class QuadricBoundary implements Quadric {
  readonly trace: Trace;
  readonly center: Point;
  readonly axis: Point;
  readonly along: number;
  readonly across: number;
  /** 2 in the plane, and 3 in space or on a meridian. */
  readonly dimension: number;
  /** The axis, and then unit vectors across it. */
  readonly frame: readonly Point[];
  /** Whether the mesh lies inside it, so that the map stands for the unbounded outside. */
  readonly isOuter: boolean;
  /** How far the cells' sides stray from it, in units of the semi-axes. */
  readonly sag: number = 0;
  /** If it is a half, the unit normal of the line or plane that cuts it. */
  readonly mirror: Point | undefined;
  readonly #demands: Demands;

  constructor(trace: Trace, demands: Demands = {}) {
    const { space } = trace;
    this.trace = trace;
    this.#demands = demands;
    this.dimension = space.physicalDimension;
    const meridian = space.azimuthalOrder !== undefined;
    const quadric =
      fitQuadric(space.mesh, trace.name, { meridian, facets: trace.facets }) ??
      this.#refuse("its vertices lie on none");
    ({ center: this.center, axis: this.axis, along: this.along, across: this.across } = quadric);
    this.frame = frameOf(this.axis);
    if (demands.shape && demands.shape !== this.shape) this.#refuse(`it is this: ${this.description}`);
    let angle = 0;
    const area = this.center.map(() => 0);
    for (const rule of trace.quadrature(space.order + 2)) {
      for (let index = 0; index < rule.count; index++) {
        const point = rule.point(index);
        const normal = rule.normal(index);
        angle += rule.weights[index] * this.#signedAngleRate(point, normal);
        for (let i = 0; i < (meridian ? 1 : area.length); i++) area[i] += rule.weights[index] * normal[i];
        this.sag = Math.max(this.sag, Math.abs(scaleAt(this, point) - 1));
      }
    }
    if (this.sag > SAG) this.#refuse(`its sides stray from the ${this.shape} by ${Math.round(100 * this.sag)}%`);
    const share = Math.abs(angle) / (2 * Math.PI * (this.dimension - 1));
    if (Math.abs(share - (demands.isHalf ? 0.5 : 1)) > 5e-3)
      this.#refuse(`it covers ${(100 * share).toFixed(1)}% of the ${this.shape}`);
    this.isOuter = angle > 0;
    this.mirror = demands.isHalf ? this.#checkedMirror(area.map((x) => x / Math.hypot(...area))) : undefined;
  }

  get isRound(): boolean {
    return this.along === this.across;
  }

  get shape(): "circle" | "ellipse" | "sphere" | "prolate spheroid" | "oblate spheroid" {
    if (this.dimension === 2) return this.isRound ? "circle" : "ellipse";
    return this.isRound ? "sphere" : this.along > this.across ? "prolate spheroid" : "oblate spheroid";
  }

  get description(): string {
    return `${this.shape} with semi-axes ${formatPoint([this.along, this.across])}`;
  }

  /** The square of the distance from the centre to a focus, negative if the boundary is oblate. */
  get focalSquare(): number {
    return (this.along - this.across) * (this.along + this.across);
  }

  /** The components in the {@link frame} of the vector from the centre to a point. */
  offsetOf(point: Point): number[] {
    const offset = this.center.map((middle, i) => point[i] - middle);
    return this.frame.map((direction) => dot(direction, offset));
  }

  /** The point of the unit circle or sphere, in the {@link frame}, that a point on or near the boundary stands for. */
  unitOf(point: Point): number[] {
    const scale = scaleAt(this, point);
    return this.offsetOf(point).map((x, i) => x / (scale * (i === 0 ? this.along : this.across)));
  }

  /** The vector whose components in the {@link frame} are given. */
  fromFrame(components: readonly number[]): Point {
    return this.center.map((_, i) => this.frame.reduce((sum, direction, j) => sum + components[j] * direction[i], 0));
  }

  /** Whether a point that no cell holds lies in the region that the boundary has removed. */
  removes(point: Point): boolean {
    return (scaleAt(this, point) - 1) * (this.isOuter ? 1 : -1) >= -2 * this.sag - 1e-12;
  }

  /** Whether a point is so far outside that no cell can hold it. */
  isClearOfMesh(point: Point): boolean {
    return this.isOuter && scaleAt(this, point) > 1 + 2 * this.sag + 1e-9;
  }

  /** dω/dS. Integrals are taken against dω, in which the modes are orthogonal even if the sides are chords. */
  angleRate(point: Point, normal: Point): number {
    return Math.abs(this.#signedAngleRate(point, normal));
  }

  /** Gauss points enough for a mode of the given order times a shape function. Fewer would make more modes worse. */
  gaussPoints(highest: number): (facet: Facet) => number {
    const { mesh, order } = this.trace.space;
    const { dimension, vertices } = mesh;
    // On a surface the cost is the square of the count, and no one asks for the last digits.
    const [spare, step] = dimension === 2 ? [6, 4] : [2, 2];
    return (facet) => {
      const corners = mesh
        .cornersOfFacet(facet)
        .map((vertex) => this.unitOf([...vertices.subarray(dimension * vertex, dimension * (vertex + 1))]));
      const cosine = Math.min(...corners.map((corner, index) => dot(corner, corners[(index + 1) % corners.length])));
      const phase = (highest * Math.acos(Math.max(-1, Math.min(1, cosine)))) / 2;
      // Rounded up, so that facets share their rules.
      return step * Math.ceil(Math.max(order + 2, (order + phase) / 2 + 3 * Math.cbrt(phase) + spare) / step);
    };
  }

  /** A warning if the mesh itself, and not just its interpolation, departs from the shape. */
  warnings(): Warning[] {
    const { space, facets, name } = this.trace;
    if (this.sag < 1e-9 || space.order === 1 || facets.every(({ cell }) => space.mesh.degree(cell) === Infinity))
      return [];
    const remedy = `${this.shape === "circle" ? "snapBoundary" : "snapToQuadric"}() bends them onto it`;
    const message =
      `The sides of "${name}" stray from its ${this.shape} by ${this.sag.toPrecision(2)} of the radius, which limits ` +
      `the accuracy. ${remedy}.`;
    return [{ code: "boundary-off-circle", message }];
  }

  #signedAngleRate(point: Point, normal: Point): number {
    let height = 0;
    for (let i = 0; i < normal.length; i++) height += (point[i] - this.center[i]) * normal[i];
    return (height * this.across) / (this.along * (this.across * scaleAt(this, point)) ** this.dimension);
  }

  #checkedMirror(normal: Point): Point {
    const { trace } = this;
    const slant = Math.abs(dot(normal, this.axis));
    const heights = Array.from(trace.unknowns, (_, node) => dot(normal, trace.point(node)) - dot(normal, this.center));
    const isCrossed = heights.some((height) => (this.isOuter ? height : -height) < -1e-4 * this.across);
    if (isCrossed || (!this.isRound && Math.min(slant, 1 - slant) > 1e-6)) this.#refuse("no mirror cuts it off");
    return normal;
  }

  #refuse(reason: string): never {
    const { shape = this.dimension === 2 ? "circle or ellipse" : "sphere or spheroid", isHalf } = this.#demands;
    const near = formatPoint(this.trace.point(0));
    throw new InputError(
      "not-a-circle",
      `A DtN map needs ${isHalf ? "half a" : "a whole"} ${shape}, but boundary "${this.trace.name}" through ${near} is none: ${reason}.`,
    );
  }
}

/** An orthonormal frame whose first vector is given. That of the z axis is z, x, y. */
export function frameOf(axis: Point): Point[] {
  if (axis.length === 2) return [axis, [-axis[1], axis[0]]];
  const side = cross(Math.abs(axis[1]) < 0.7 ? [0, 1, 0] : [0, 0, 1], axis);
  const second = side.map((x) => x / Math.hypot(...side));
  return [axis, second, cross(axis, second)];
}
