import { InputError } from "@anechoic/core";
import { lagrangeSpace, Trace } from "@anechoic/fem";
import { jacobianRatio, Mesh } from "@anechoic/mesh";
import { type Quadric, scaleAt } from "./quadric-fit.ts";

/**
 * Bends a boundary whose vertices lie on an ellipse, a sphere or a spheroid onto the exact surface, along rays from its
 * centre. Only cells that touch it change, and every other boundary stays. A cell that this would fold is refused.
 */
export function snapToQuadric(mesh: Mesh, name: string, quadric: Quadric): Mesh {
  const { dimension } = mesh;
  const degrees = mesh.shapes.map((_, cell) => mesh.degree(cell)).filter(Number.isFinite);
  const space = lagrangeSpace(mesh, { order: degrees.reduce((most, degree) => Math.max(most, degree), 2) });
  const squareAt = (points: Float64Array, index: number): number =>
    scaleAt(quadric, [...points.subarray(dimension * index, dimension * (index + 1))]) ** 2;
  // Two continuous fields that are 1 all over the boundary: a weight that dies out, and the squared scale as it should be.
  const weight = new Float64Array(space.size);
  for (const unknown of new Trace(space, name).unknowns) weight[unknown] = 1;
  const wanted = weight.map((isOn, unknown) => isOn || squareAt(space.points, unknown));
  const isBent = mesh.shapes.map((_, cell) => space.unknownsOf(cell).some((unknown) => weight[unknown] === 1));
  const place = (cell: number, reference: Float64Array): Float64Array => {
    const points = mesh.place(cell, reference);
    if (!isBent[cell]) return points;
    const [weights, squares] = [weight, wanted].map((field) => space.sample(field, cell, reference));
    const stretches = weights.map((own, index) => Math.sqrt(1 + own * (squareAt(points, index) - squares[index])));
    return points.map((x, entry) => {
      const middle = quadric.center[entry % dimension];
      return middle + (x - middle) / stretches[Math.floor(entry / dimension)];
    });
  };
  const vertices = mesh.vertices.slice();
  for (const vertex of new Set(mesh.boundary(name).flatMap((facet) => mesh.cornersOfFacet(facet)))) {
    const scale = Math.sqrt(squareAt(mesh.vertices, vertex));
    const moved = quadric.center.map((middle, axis) => middle + (vertices[dimension * vertex + axis] - middle) / scale);
    vertices.set(moved, dimension * vertex);
  }
  const snapped = new Mesh({
    ...mesh,
    vertices,
    geometry: { degree: (cell) => (isBent[cell] ? Infinity : mesh.degree(cell)), place },
  });
  const folded = isBent.findIndex((bent, cell) => bent && !(jacobianRatio(snapped, cell) > 0));
  if (folded < 0) return snapped;
  throw new InputError(
    "folded-cell",
    `Bending boundary "${name}" onto its exact shape folds ${mesh.describeCell(folded)}. Mesh more finely there.`,
  );
}
