import { InputError, requirePositive } from "@anechoic/core";
import { bulgeOfSeries } from "../curves/bulge.ts";
import { chebyshevSeries, chebyshevShare, TERMS } from "../curves/chebyshev.ts";
import { bearing, type Circle, distance, onCircle, requirePoint, scaleOf, sweep } from "../curves/plane.ts";
import { addBulges, addCornerField, type Bulges, setBulge } from "../generate/bend.ts";
import { jacobianRange } from "../inspect/jacobian.ts";
import { alongFacet, requirePlane } from "../inspect/plane-mesh.ts";
import { type Facet, formatPoint, Mesh, type Point } from "../mesh.ts";

/** How far off the circle a vertex may be, over the length of its edge. */
const REACH = 0.05;

/** The bulge that carries a facet from where it runs onto the arc between its ends. */
function correction(mesh: Mesh, facet: Facet, circle: Circle): Float64Array {
  const [from, to] = mesh.cornersOfFacet(facet).map((vertex) => mesh.vertex(vertex));
  const shares = new Float64Array(TERMS).map((_, node) => chebyshevShare(node));
  const old = alongFacet(mesh, facet, shares);
  const start = bearing(circle.center, from);
  const angle = sweep(circle.center, from, old[TERMS / 2]) + sweep(circle.center, old[TERMS / 2], to);
  const gaps = old.map((point, node): Point => {
    const exact = onCircle(circle, start + angle * shares[node]);
    return [exact[0] - point[0], exact[1] - point[1]];
  });
  return bulgeOfSeries(chebyshevSeries(gaps), scaleOf([from, to]).noise);
}

/** For each vertex, the step that takes it onto the circle. It is 0 off the facets, and within rounding of the circle. */
function stepsOnto(mesh: Mesh, name: string, circle: Circle): Float64Array {
  const { center, radius } = circle;
  const noise = 4 * Number.EPSILON * (radius + distance(center, [0, 0]));
  const steps = new Float64Array(mesh.vertices.length);
  for (const facet of mesh.boundary(name)) {
    const vertices = mesh.cornersOfFacet(facet);
    const ends = vertices.map((vertex) => mesh.vertex(vertex));
    ends.forEach((point, k) => {
      const miss = radius - distance(center, point);
      if (Math.abs(miss) <= noise) return;
      if (Math.abs(miss) > REACH * distance(ends[0], ends[1])) {
        throw new InputError(
          "not-a-circle",
          `Boundary "${name}" has a vertex at ${formatPoint(point)}, which is ${Math.abs(miss).toPrecision(3)} off the circle of radius ${radius} about ${formatPoint(center)}.`,
        );
      }
      for (const axis of [0, 1])
        steps[2 * vertices[k] + axis] = ((point[axis] - center[axis]) * miss) / (radius - miss);
    });
  }
  return steps;
}

/**
 * Bends a boundary whose vertices lie on a circle, or nearly so, onto the exact circle, uniformly in angle along
 * each edge. Other curved sides are kept. A cell that this would fold is an {@link InputError}.
 */
export function snapBoundary(mesh: Mesh, name: string, { center, radius }: Circle): Mesh {
  requirePlane("Snapping to a circle", mesh);
  const circle = {
    center: requirePoint("The centre of a circle", center),
    radius: requirePositive("The radius of a circle", radius),
  };
  const steps = stepsOnto(mesh, name, circle);
  const bulges: Bulges = new Map();
  for (const facet of mesh.boundary(name)) {
    for (const seen of [facet, mesh.across(facet)])
      if (seen) setBulge(bulges, seen.cell, seen.side, correction(mesh, seen, circle));
  }
  const snapped = new Mesh({
    ...mesh,
    vertices: mesh.vertices.map((coordinate, entry) => coordinate + steps[entry]),
    geometry: {
      degree: (cell) => (bulges.has(cell) ? Infinity : mesh.degree(cell)),
      place(cell, reference) {
        const placed = new Float64Array(mesh.place(cell, reference));
        addCornerField(mesh.shapes[cell], mesh.cornersOf(cell), steps, reference, placed);
        addBulges(mesh.shapes[cell], bulges.get(cell) ?? [], reference, placed);
        return placed;
      },
    },
  });
  for (const cell of bulges.keys()) {
    const [before, after] = [jacobianRange(mesh, cell), jacobianRange(snapped, cell)];
    if (before.max > -before.min ? after.min > 0 : after.max < 0) continue;
    throw new InputError(
      "folded-cell",
      `Bending boundary "${name}" onto its circle folds ${mesh.describeCell(cell)}. Mesh more finely there.`,
    );
  }
  return snapped;
}
