import { solveDense } from "@anechoic/linalg";
import { dot, minus } from "@anechoic/math/internal";
import type { Point } from "@anechoic/mesh";
import { pointOf } from "./cell-map.ts";
import type { Trace } from "./trace.ts";

/** A boundary that has one curvature throughout: all or part of a line, plane, circle or sphere. */
export type UniformShape =
  | { readonly type: "flat"; readonly normal: Point }
  | {
      readonly type: "round";
      readonly center: Point;
      readonly radius: number;
      /** Whether the mesh lies inside it. */
      readonly isOuter: boolean;
    };

/** How far, over the radius, a vertex may be from a circle or sphere; and how far a side may sag between vertices. */
const [VERTEX_MISFIT, SAG] = [1e-5, 0.1];

/** The c that best solves |p − c|² = constant, or nothing if the points lie in one line or plane. */
function commonCenter(points: readonly Point[]): Point | undefined {
  const size = points[0].length;
  const mean = points[0].map((_, axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
  const moments = new Float64Array(size * size);
  const right = new Float64Array(size);
  for (const offset of points.map((point) => minus(point, mean))) {
    offset.forEach((x, row) => {
      right[row] += (x * dot(offset, offset)) / 2;
      for (let column = 0; column < size; column++) moments[row * size + column] += x * offset[column];
    });
  }
  // The shift keeps the matrix regular. Points that need it have no centre, and fail the test of their distances.
  const shift = 1e-14 * Math.hypot(...moments);
  for (let row = 0; row < size; row++) moments[row * size + row] += shift;
  return shift > 0 ? Array.from(solveDense(size, moments, right), (x, axis) => x + mean[axis]) : undefined;
}

/** Tells whether a boundary is flat, round or neither. A polygon of many sides counts as its circle. */
export function uniformShape(trace: Trace): UniformShape | undefined {
  const { mesh } = trace.space;
  const samples = trace
    .quadrature(3)
    .flatMap((rule) =>
      Array.from(rule.weights, (_, index) => ({ point: rule.point(index), normal: rule.normal(index) })),
    );
  const [first] = samples;
  const isInPlane = ({ point, normal }: typeof first): boolean => {
    const offset = minus(point, first.point);
    const turn = Math.hypot(...minus(normal, first.normal));
    return turn < 1e-6 && Math.abs(dot(offset, first.normal)) <= 1e-6 * Math.hypot(...offset);
  };
  if (samples.every(isInPlane)) return { type: "flat", normal: first.normal };

  const vertices = [...new Set(trace.facets.flatMap((facet) => mesh.cornersOfFacet(facet)))].map((vertex) =>
    pointOf(mesh.vertices, mesh.dimension, vertex),
  );
  const center = commonCenter(vertices);
  if (!center) return undefined;
  const distanceTo = (point: Point): number => Math.hypot(...minus(point, center));
  const radius = vertices.reduce((sum, vertex) => sum + distanceTo(vertex), 0) / vertices.length;
  const isWithin = (share: number, point: Point): boolean => Math.abs(distanceTo(point) / radius - 1) <= share;
  if (!vertices.every((vertex) => isWithin(VERTEX_MISFIT, vertex))) return undefined;
  if (!samples.every(({ point }) => isWithin(SAG, point))) return undefined;
  return { type: "round", center, radius, isOuter: dot(minus(first.point, center), first.normal) > 0 };
}
