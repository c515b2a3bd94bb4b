import { NumericalError } from "@anechoic/core";
import Delaunator from "delaunator";
import Constrainautor from "#constrainautor";
import { scaleOf } from "../curves/plane.ts";
import type { Point } from "../mesh.ts";
import { VOID } from "./domain.ts";
import { next, Triangulation, triangleOf } from "./triangulation.ts";
import type { Wall } from "./walls.ts";

const UNKNOWN = -2;

/** The constrained Delaunay triangulation of the posts and a frame round them. */
function constrainedDelaunay(posts: readonly Point[], edges: [number, number][]): Delaunator<Float64Array> {
  // Delaunator's tolerances are absolute and its y runs down. A power of two scales without rounding.
  const unit = 2 ** -Math.ceil(Math.log2(scaleOf(posts).extent));
  const coordinates = new Float64Array(2 * posts.length + 8);
  posts.forEach((post, k) => {
    coordinates[2 * k] = (post[0] - posts[0][0]) * unit;
    coordinates[2 * k + 1] = (posts[0][1] - post[1]) * unit;
  });
  coordinates.set([-3, -3, 3, -3, 3, 3, -3, 3], 2 * posts.length);
  const delaunay = new Delaunator(coordinates);
  try {
    new Constrainautor(delaunay, edges);
  } catch (cause) {
    throw new NumericalError(
      "meshing-failed",
      "The domain has a feature too fine for its coordinates. Widen or remove it.",
      { cause },
    );
  }
  return delaunay;
}

/** Triangulates the region that the chords of the walls bound. Its first vertices are the posts. */
export function triangulateWalls(walls: readonly Wall[], posts: readonly Point[]): Triangulation {
  const numbers = new Map(posts.map((post, index) => [post, index]));
  const edges = walls.map(({ span }): [number, number] => [numbers.get(span.from) ?? -1, numbers.get(span.to) ?? -1]);
  const { triangles, halfedges } = constrainedDelaunay(posts, edges);
  const key = (from: number, to: number): number => from * (posts.length + 4) + to;
  const wallFrom = new Map(edges.map(([from, to], wall) => [key(from, to), wall]));
  const wallAt = new Int32Array(triangles.length).fill(-1);
  const regions = new Int32Array(triangles.length / 3).fill(UNKNOWN);
  const reached: number[] = [];
  const reach = (edge: number, region: number): void => {
    if (edge < 0 || regions[triangleOf(edge)] !== UNKNOWN) return;
    regions[triangleOf(edge)] = region;
    if (region !== VOID) reached.push(triangleOf(edge));
  };
  for (let edge = 0; edge < triangles.length; edge++) {
    const wall = wallFrom.get(key(triangles[edge], triangles[next(edge)]));
    if (wall === undefined) continue;
    wallAt[edge] = wallAt[halfedges[edge]] = wall;
    reach(edge, walls[wall].line.sides[0]);
    reach(halfedges[edge], walls[wall].line.sides[1]);
  }
  const mesh = new Triangulation();
  for (const post of posts) mesh.addVertex(post[0], post[1]);
  const kept = new Int32Array(triangles.length).fill(-1);
  for (const triangle of reached) {
    const old = 3 * triangle;
    const first = mesh.addTriangle(triangles[old], triangles[old + 1], triangles[old + 2], regions[triangle]);
    for (let side = 0; side < 3; side++) {
      kept[old + side] = first + side;
      mesh.link(first + side, kept[halfedges[old + side]], wallAt[old + side]);
      if (wallAt[old + side] < 0) reach(halfedges[old + side], regions[triangle]);
    }
  }
  return mesh;
}
