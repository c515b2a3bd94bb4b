import { bulgeOfSeries } from "../curves/bulge.ts";
import { chebyshevSeries, chebyshevShare, TERMS } from "../curves/chebyshev.ts";
import { scaleOf, sweep } from "../curves/plane.ts";
import { addBulges, addCornerField, type Bulges, setBulge } from "../generate/bend.ts";
import { alongFacet } from "../inspect/plane-mesh.ts";
import { Mesh } from "../mesh.ts";
import { pattern, subdivide } from "./subdivide.ts";

/** A corner that is wider than this, in radians, is flat. */
const WIDEST = Math.PI - 0.1;

/** Each corner of the unit square, between near points on its two sides. */
const PROBES = Float64Array.from(
  [0, 1, 2, 3].flatMap((corner) => {
    const [u, v] = [corner === 1 || corner === 2 ? 1 : 0, corner >> 1];
    return [Math.abs(u - 1e-3), v, u, v, u, Math.abs(v - 1e-3)];
  }),
);

/** Whether the chords of a quad meet anywhere at over 135°. */
function hasWideCorner({ corners, cornerStart, vertices }: Mesh, cell: number): boolean {
  for (let corner = 0; corner < 4; corner++) {
    const before = 2 * corners[cornerStart[cell] + ((corner + 3) % 4)];
    const at = 2 * corners[cornerStart[cell] + corner];
    const after = 2 * corners[cornerStart[cell] + ((corner + 1) % 4)];
    const inX = vertices[at] - vertices[before];
    const inY = vertices[at + 1] - vertices[before + 1];
    const outX = vertices[after] - vertices[at];
    const outY = vertices[after + 1] - vertices[at + 1];
    if (inX * outX + inY * outY > Math.abs(inX * outY - inY * outX)) return true;
  }
  return false;
}

/** The corner of a quad at which its sides are in line, or −1. */
function flatCorner(mesh: Mesh, cell: number): number {
  if (mesh.shapes[cell] !== "quad" || (mesh.degree(cell) === 1 && !hasWideCorner(mesh, cell))) return -1;
  const placed = mesh.place(cell, PROBES);
  const at = (probe: number): number[] => [placed[2 * probe], placed[2 * probe + 1]];
  return [0, 3, 6, 9].findIndex((first) => Math.abs(sweep(at(first + 1), at(first), at(first + 2))) > WIDEST);
}

/** Gives some triangles a straight third side, and maps of their own that are regular at every corner. */
function remapped(mesh: Mesh, triangles: readonly number[]): Mesh {
  const shares = new Float64Array(TERMS).map((_, node) => chebyshevShare(node));
  const bulges: Bulges = new Map();
  for (const cell of triangles.filter((triangle) => mesh.degree(triangle) > 1)) {
    for (const side of [0, 1]) {
      const samples = alongFacet(mesh, { cell, side }, shares);
      setBulge(bulges, cell, side, bulgeOfSeries(chebyshevSeries(samples), scaleOf(samples).noise));
    }
  }
  const place = (cell: number, reference: Float64Array): Float64Array => {
    const sides = bulges.get(cell);
    if (!sides) return mesh.place(cell, reference);
    const placed = new Float64Array(reference.length);
    addBulges("triangle", sides, reference, placed);
    addCornerField("triangle", mesh.cornersOf(cell), mesh.vertices, reference, placed);
    return placed;
  };
  return new Mesh({
    ...mesh,
    geometry: { degree: (cell) => (bulges.has(cell) ? Infinity : mesh.degree(cell)), place },
  });
}

/**
 * Cuts in two each quad that has two sides in line, as Gmsh's recombination leaves along smooth curves. The Jacobian
 * of such a quad vanishes at a corner, which spectral elements cannot bear. A mesh without any is returned as it is.
 */
export function splitFlatQuads(mesh: Mesh): Mesh {
  const corners = mesh.shapes.map((_, cell) => flatCorner(mesh, cell));
  const flat = [...corners.keys()].filter((cell) => corners[cell] >= 0);
  if (flat.length === 0) return mesh;
  const cuts = [0, 1].map((first) => {
    const halves = [0, 2].map((start) => [0, 1, 2].map((k) => (first + start + k) % 4));
    return pattern("quad", [], [[], [], [], []], halves);
  });
  const split = subdivide(
    mesh,
    corners.map((corner) => cuts[corner % 2]),
  );
  return remapped(
    split,
    flat.flatMap((cell, before) => [cell + before, cell + before + 1]),
  );
}
