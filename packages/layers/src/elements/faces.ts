import { InputError } from "@anechoic/core";
import { Trace, uniformShape } from "@anechoic/fem";
import { distance, dot, greatest } from "@anechoic/math/internal";
import { type Facet, formatPoint, type Mesh, type Point } from "@anechoic/mesh";
import type { Approach } from "./waves.ts";

/** A flat or round piece of the surface at which a layer starts. */
export interface Face {
  readonly trace: Trace;
  /** Infinite if it is flat. */
  readonly radius: number;
  /** How far beyond it a point is. */
  depthOf(point: Point): number;
  /** The unit vector along which the depth grows. */
  outwardAt(point: Point): Point;
}

export function cornersOf(mesh: Mesh, facet: Facet): Point[] {
  return mesh.cornersOfFacet(facet).map((vertex) => mesh.vertex(vertex));
}

/** Nearly the greatest distance between two vertices of a boundary. */
function spanOf({ space, facets }: Trace): number {
  const points = facets.flatMap((facet) => cornersOf(space.mesh, facet));
  const end = points.reduce((far, point) => (distance(point, points[0]) > distance(far, points[0]) ? point : far));
  return greatest(points.map((point) => distance(point, end)));
}

function flatFace(trace: Trace, normal: Point, offset: number): Face {
  return { trace, radius: Infinity, depthOf: (point) => dot(point, normal) - offset, outwardAt: () => normal };
}

/** The lines or planes that a boundary is made of. They must bound a convex region, and meet at right angles. */
function flatFaces(trace: Trace, refuse: (reason: string) => never): Face[] {
  const { space, name } = trace;
  const slack = 1e-7 * spanOf(trace);
  const planes: { normal: Point; offset: number; facets: Facet[] }[] = [];
  for (const rule of trace.quadrature(3)) {
    const normal = rule.normal(0);
    const offset = dot(rule.point(0), normal);
    if (distance(normal, rule.normal(rule.count - 1)) > 1e-6) refuse(`is curved at ${formatPoint(rule.point(0))}`);
    const known = planes.find(
      (plane) =>
        distance(plane.normal, normal) < 1e-6 && Math.abs(dot(rule.point(0), plane.normal) - plane.offset) < slack,
    );
    if (known) known.facets.push(rule.facet);
    else planes.push({ normal, offset, facets: [rule.facet] });
  }
  const faces = planes.map(({ normal, offset, facets }) => flatFace(new Trace(space, name, facets), normal, offset));
  for (const own of faces) {
    for (const corner of own.trace.facets.flatMap((facet) => cornersOf(space.mesh, facet))) {
      const isSkew = (other: Face): boolean => Math.abs(dot(other.outwardAt(corner), own.outwardAt(corner))) > 1e-6;
      if (faces.some((other) => other !== own && other.depthOf(corner) > (isSkew(other) ? -slack : slack))) {
        refuse(`turns inward, or by less than a right angle, at ${formatPoint(corner)}`);
      }
    }
  }
  return faces;
}

/** The faces of the boundary at which a layer starts: one circle or sphere, or the sides of a box or the ends of a guide. */
export function facesOf(trace: Trace): Face[] {
  const refuse = (reason: string): never => {
    throw new InputError(
      "bad-layer",
      `A layer must start at a circle or sphere round the mesh, or at flat sides that meet squarely, but "${trace.name}" ` +
        `${reason}. Parts that lie apart may each have a layer of their own.`,
    );
  };
  const shape = uniformShape(trace);
  const sweepsSphere = shape?.type === "round" && Math.abs(shape.center[1]) < 1e-5 * shape.radius;
  if (trace.space.azimuthalOrder !== undefined && !sweepsSphere) refuse("is on a meridian mesh, and sweeps no sphere");
  if (shape?.type !== "round") return flatFaces(trace, refuse);
  const { center, radius, isOuter } = shape;
  if (!isOuter) refuse("is a hole");
  return [
    {
      trace,
      radius,
      depthOf: (point) => distance(point, center) - radius,
      outwardAt(point) {
        const length = distance(point, center);
        return point.map((x, axis) => (x - center[axis]) / length);
      },
    },
  ];
}

/** Whether two faces are sides of one box. */
export function areSquare(one: Face, other: Face): boolean {
  const corners = (face: Face): Point[] =>
    face.trace.facets.flatMap((facet) => cornersOf(face.trace.space.mesh, facet));
  const slack = 1e-7 * spanOf(one.trace);
  return one !== other && corners(one).some((corner) => Math.abs(other.depthOf(corner)) < slack);
}

/** The mean size of the cells that have a side on a face: the greater of their width along it and across it. */
export function cellSizeAt({ trace, depthOf }: Face): number {
  const { mesh } = trace.space;
  const sizes = trace.facets.map((facet) => {
    const [first, second] = cornersOf(mesh, facet);
    const depths = Array.from(mesh.cornersOf(facet.cell), (vertex) => -depthOf(mesh.vertex(vertex)));
    return Math.max(distance(first, second), ...depths);
  });
  return sizes.reduce((sum, size) => sum + size) / sizes.length;
}

/** What a design needs to know of the mesh in front of one of some faces, with elements of an order. */
export function approachTo(face: Face, faces: readonly Face[], order: number, gap: number | undefined): Approach {
  const size = cellSizeAt(face);
  return {
    radius: face.radius,
    dimension: face.trace.space.physicalDimension,
    order,
    size,
    gap: gap ?? size,
    span: spanOf(face.trace),
    endsGuide: face.radius === Infinity && !faces.some((other) => areSquare(face, other)),
  };
}
