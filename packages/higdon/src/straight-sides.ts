import { InputError } from "@anechoic/core";
import { type FacetQuadrature, Trace } from "@anechoic/fem";
import { distance, dot } from "@anechoic/math/internal";
import { type Facet, formatPoint, type Point } from "@anechoic/mesh";

/** Directions that differ by less than this, in radians, are the same. */
export const ANGLE_TOLERANCE = 1e-5;

/** A connected part of a boundary that lies in one line, or in space in one plane. */
export interface StraightSide {
  readonly trace: Trace;
  /** Out of the mesh. */
  readonly normal: Point;
}

export function refuseBend(name: string, place: Point, how: string): never {
  throw new InputError(
    "not-straight",
    `This condition needs straight sides that meet at right angles, but boundary "${name}" ${how} at ` +
      `${formatPoint(place)}. End the mesh on straight sides, or choose a condition that suits a curve.`,
  );
}

function flatNormal(name: string, rule: FacetQuadrature): Point {
  const normal = rule.normal(0);
  for (let index = 1; index < rule.count; index++) {
    if (distance(rule.normal(index), normal) > ANGLE_TOLERANCE) refuseBend(name, rule.point(index), "is curved");
  }
  return normal;
}

/** Cuts some boundaries into straight sides. One that runs on from one boundary into another takes the first's name. */
export function straightSides(traces: readonly Trace[]): StraightSide[] {
  const [{ space }] = traces;
  const facets = traces.flatMap((trace) => trace.facets);
  const owners = traces.flatMap((trace) => trace.facets.map(() => trace));
  const normals = traces.flatMap((trace) => trace.quadrature(3).map((rule) => flatNormal(trace.name, rule)));
  const touching = new Map<number, number[]>();
  facets.forEach((facet, index) => {
    for (const vertex of space.mesh.cornersOfFacet(facet))
      touching.set(vertex, [...(touching.get(vertex) ?? []), index]);
  });
  const left = new Set(facets.keys());
  const sides: StraightSide[] = [];
  for (const seed of left) {
    const members: Facet[] = [facets[seed]];
    left.delete(seed);
    for (const member of members) {
      for (const other of space.mesh.cornersOfFacet(member).flatMap((vertex) => touching.get(vertex) ?? [])) {
        if (distance(normals[other], normals[seed]) <= ANGLE_TOLERANCE && left.delete(other))
          members.push(facets[other]);
      }
    }
    const isWhole =
      members.length === owners[seed].facets.length && members.every((facet) => owners[seed].facets.includes(facet));
    const trace = isWhole ? owners[seed] : new Trace(space, owners[seed].name, members);
    sides.push({ trace, normal: normals[seed] });
  }
  return sides;
}

/** How far the corners of each cell on a side reach behind it. */
function cellDepths({ trace, normal }: StraightSide): number[] {
  const { mesh } = trace.space;
  const level = dot(trace.point(0), normal);
  const depthOf = (vertex: number): number =>
    level - normal.reduce((sum, x, axis) => sum + x * mesh.vertices[vertex * mesh.dimension + axis], 0);
  return trace.facets.map(({ cell }) => Math.max(...Array.from(mesh.cornersOf(cell), depthOf)));
}

/** The mean size of the cells on a side: along the normal, and along the side. */
export function cellSizes(side: StraightSide): [number, number] {
  const { trace } = side;
  const mean = (values: number[]): number => values.reduce((sum, value) => sum + value) / values.length;
  const depth = mean(cellDepths(side));
  const measure = mean(trace.quadrature().map(({ weights }) => weights.reduce((sum, weight) => sum + weight)));
  const facetDimension = trace.space.mesh.dimension - 1;
  return [depth, facetDimension === 0 ? Number.MAX_VALUE : measure ** (1 / facetDimension)];
}
