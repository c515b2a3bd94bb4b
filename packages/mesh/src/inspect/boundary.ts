import { InputError } from "@anechoic/core";
import { lagrangeBasis, lobattoRule } from "@anechoic/math";
import { type Circle, distance, scaleOf, sweep } from "../curves/plane.ts";
import type { Corner } from "../curves/queries.ts";
import type { Facet, Mesh, Point } from "../mesh.ts";
import { alongFacet, requirePlane } from "./plane-mesh.ts";

/** A vertex at which a boundary kinks. Where the mesh lies on both sides, its angle is the larger. */
export interface MeshCorner extends Corner {
  readonly vertex: number;
}

const NODES = 16;

/** Returns a function for the tangent of a facet, pointing away from one of its vertices. */
function tangents(mesh: Mesh): (facet: Facet, vertex: number) => Point {
  const nodes = lobattoRule(NODES, [0, 1]).points;
  const { derivatives } = lagrangeBasis(nodes, Float64Array.of(0));
  return (facet, vertex) => {
    const [from, to] = mesh.cornersOfFacet(facet);
    const isStraight = mesh.degree(facet.cell) === 1;
    const points = isStraight ? [mesh.vertex(from), mesh.vertex(to)] : alongFacet(mesh, facet, nodes);
    if (vertex === to) points.reverse();
    return [0, 1].map((axis) =>
      points.reduce((sum, point, k) => sum + (isStraight ? 1 : derivatives[k]) * (point[axis] - points[0][axis]), 0),
    );
  };
}

/**
 * The vertices at which some boundaries of a plane mesh turn by more than `tolerance` radians, or end at an angle
 * to the rim, with the angle inside the mesh. Tangents are those of the true geometry.
 */
export function findCorners(mesh: Mesh, boundaries: string | Iterable<string>, tolerance = 1e-3): MeshCorner[] {
  requirePlane("Finding corners", mesh);
  const named = (typeof boundaries === "string" ? [boundaries] : [...boundaries]).flatMap((name) =>
    mesh.boundary(name),
  );
  const facets = named.flatMap((facet) => [facet, mesh.across(facet) ?? []].flat());
  const stops = new Set(facets.map(({ cell, side }) => 4 * cell + side));
  const tangent = tangents(mesh);
  const angleFrom = (first: Facet, vertex: number): number => {
    let angle = 0;
    for (let entry: Facet | undefined = first; entry; ) {
      const corners = mesh.cornersOf(entry.cell);
      const exit: Facet = {
        cell: entry.cell,
        side: (entry.side + (corners[entry.side] === vertex ? corners.length - 1 : 1)) % corners.length,
      };
      angle += Math.abs(sweep([0, 0], tangent(entry, vertex), tangent(exit, vertex)));
      entry = stops.has(4 * exit.cell + exit.side) ? undefined : mesh.across(exit);
    }
    return angle;
  };
  const found = new Map<number, MeshCorner>();
  for (const facet of facets) {
    const vertices = mesh.cornersOfFacet(facet);
    const { extent, noise } = scaleOf(vertices.map((vertex) => mesh.vertex(vertex)));
    for (const vertex of vertices) {
      const angle = angleFrom(facet, vertex);
      const isKink = Math.abs(angle - Math.PI) > tolerance + (16 * noise) / extent;
      if (isKink && angle > (found.get(vertex)?.angle ?? -1))
        found.set(vertex, { vertex, angle, point: mesh.vertex(vertex) });
    }
  }
  return [...found.values()];
}

/** A circle, and the greatest distance from it to the vertices that it was fitted to. */
export interface CircleFit extends Circle {
  readonly misfit: number;
}

/** The least-squares circle through the vertices of a boundary (Kåsa, 1976). If they are in line, the misfit is infinite. */
export function fitCircle(mesh: Mesh, name: string): CircleFit {
  requirePlane("Fitting a circle", mesh);
  const vertices = new Set(mesh.boundary(name).flatMap((facet) => mesh.cornersOfFacet(facet)));
  if (vertices.size === 0) throw new InputError("empty-boundary", `Boundary "${name}" is empty, so no circle fits it.`);
  const points = [...vertices].map((vertex) => mesh.vertex(vertex));
  const mean = (term: (point: Point) => number): number =>
    points.reduce((sum, point) => sum + term(point), 0) / points.length;
  const centroid = [0, 1].map((axis) => points[0][axis] + mean((point) => point[axis] - points[0][axis]));
  const moment = (i: number, j: number): number => mean(([x, y]) => (x - centroid[0]) ** i * (y - centroid[1]) ** j);
  const [xx, xy, yy] = [moment(2, 0), moment(1, 1), moment(0, 2)];
  const [p, q] = [moment(3, 0) + moment(1, 2), moment(2, 1) + moment(0, 3)];
  const determinant = xx * yy - xy * xy;
  if (!(determinant > 1e-14 * (xx + yy) ** 2)) return { center: centroid, radius: Infinity, misfit: Infinity };
  const center = [
    centroid[0] + (p * yy - q * xy) / (2 * determinant),
    centroid[1] + (q * xx - p * xy) / (2 * determinant),
  ];
  const rough = distance(center, points[0]);
  const radius = rough + mean((point) => distance(center, point) - rough);
  return {
    center,
    radius,
    misfit: points.reduce((most, point) => Math.max(most, Math.abs(distance(center, point) - radius)), 0),
  };
}

/** The connected parts of some facets, those that reach farthest first. By default they are the loops of the rim. */
export function connectedParts(mesh: Mesh, facets: readonly Facet[] = mesh.rim()): Facet[][] {
  const parents = new Map<number, number>();
  const rootOf = (vertex: number): number => {
    let root = vertex;
    for (let parent = parents.get(root); parent !== undefined; parent = parents.get(root)) {
      parents.set(root, parents.get(parent) ?? parent);
      root = parent;
    }
    return root;
  };
  for (const facet of facets) {
    const [first, ...others] = mesh.cornersOfFacet(facet).map(rootOf);
    for (const other of others) if (other !== first) parents.set(other, first);
  }
  const parts = new Map<number, Facet[]>();
  for (const facet of facets) {
    const root = rootOf(mesh.cornersOfFacet(facet)[0]);
    if (!parts.get(root)?.push(facet)) parts.set(root, [facet]);
  }
  const extentOf = (part: Facet[]): number =>
    scaleOf(part.flatMap((facet) => mesh.cornersOfFacet(facet).map((vertex) => mesh.vertex(vertex)))).extent;
  return [...parts.values()]
    .map((part) => ({ part, extent: extentOf(part) }))
    .sort((a, b) => b.extent - a.extent)
    .map(({ part }) => part);
}
