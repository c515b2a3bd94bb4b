import { kirchhoff } from "@anechoic/kirchhoff";
import { connectedParts, extrudeBoundary, nameBoundary } from "@anechoic/mesh";
import { KeyError } from "../file/document.ts";
import type { Site, Truncation } from "./open-boundary.ts";
import { requireWithin } from "./strays.ts";

/** The gap between the two surfaces, in cells. A narrower one shortens the step and spoils the quadrature. */
const GAP = 0.6;

/** Givoli and Cohen's condition. The sides are the surface of its integral, and one layer of cells is added round them. */
export function kirchhoffSides(site: Site): Truncation {
  const { mesh, sides, level } = site;
  const facets = sides.flatMap((side) => mesh.boundary(side));
  if (mesh.dimension !== 3) {
    const message = "Kirchhoff's formula holds in three dimensions. In the plane, use open.";
    throw new KeyError(["boundaries", sides[0]], "wrong-dimension", message);
  }
  if (connectedParts(mesh, facets).length > 1) {
    const message = "Kirchhoff's condition takes one closed surface. For several spheres, use open.";
    throw new KeyError(["boundaries", sides[0]], "several-exteriors", message);
  }
  const ranges = [0, 1, 2].map((axis) => mesh.vertices.filter((_, entry) => entry % 3 === axis).sort());
  const center = ranges.map((along) => (along[0] + along[along.length - 1]) / 2);
  const halves = ranges.map((along, axis) => center[axis] - along[0]);
  requireWithin(site, [{ ranges: ranges.map((along) => [along[0], along[along.length - 1]]) }]);
  const gap = GAP * Math.min(level.size, Math.max(...halves));
  const boundary = sides.join(", ");
  return {
    mesh: extrudeBoundary(nameBoundary(mesh, boundary, facets), boundary, {
      to: (point) => point.map((x, axis) => x + (gap * (x - center[axis])) / halves[axis]),
      boundary,
    }),
    terms: [kirchhoff(boundary)],
    description: `Kirchhoff's integral, across a layer of ${facets.length} cells`,
  };
}
