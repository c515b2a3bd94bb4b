// The package ships its source in place of declarations, and that does not compile as an ES module.

/** Flips edges of a triangulation by Delaunator, in place, until it has the given pairs of points as edges. */
export default class Constrainautor {
  constructor(
    triangulation: { coords: ArrayLike<number>; triangles: Uint32Array; halfedges: Int32Array; hull: Uint32Array },
    edges: readonly (readonly [number, number])[],
  );
}
