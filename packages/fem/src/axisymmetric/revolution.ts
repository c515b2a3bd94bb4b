import { InputError } from "@anechoic/core";
import { complex, type Scalar } from "@anechoic/math";
import { type Facet, formatPoint, type Mesh, type Point } from "@anechoic/mesh";
import { coefficientAt, valueAt } from "../forms/coefficient.ts";
import type { Form } from "../forms/form.ts";

// A meridian mesh lies in y ≥ 0 and turns about the x axis.

/** How far from the axis, over the extent of the mesh, a vertex still lies on it. */
const ON_AXIS = 1e-12;

/** The facets of a meridian mesh that lie on the axis. A mesh that crosses the axis is refused. */
export function axisFacets(mesh: Mesh): Facet[] {
  if (mesh.dimension !== 2) {
    throw new InputError("bad-dimension", `A meridian mesh has dimension 2, but this has dimension ${mesh.dimension}.`);
  }
  const { vertices } = mesh;
  const noise = ON_AXIS * vertices.reduce((most, coordinate) => Math.max(most, Math.abs(coordinate)), 0);
  const below = vertices.findIndex((coordinate, entry) => entry % 2 === 1 && coordinate < -noise);
  if (below >= 0) {
    throw new InputError(
      "crosses-axis",
      `A meridian mesh turns about the x axis and must lie in y ≥ 0, but has a vertex at ${formatPoint(vertices.subarray(below - 1, below + 1))}.`,
    );
  }
  return mesh.rim().filter((facet) => mesh.cornersOfFacet(facet).every((vertex) => vertices[2 * vertex + 1] <= noise));
}

/** Multiplies the weights of a rule by the girth 2πy of each point's circle. */
export function revolveWeights(weights: Float64Array, points: Float64Array): void {
  for (let point = 0; point < weights.length; point++) weights[point] *= 2 * Math.PI * points[2 * point + 1];
}

/** A form with the part A m²/y² that the derivative round the axis adds. It always varies, as the girth does. */
export function revolveForm(form: Form, azimuthalOrder: number): Form {
  const { azimuthalDiffusion: diffusion = form.diffusion, reaction = 0 } = form;
  const around = (point: Point): Scalar => {
    if (azimuthalOrder === 0 || diffusion === undefined) return 0;
    const value = valueAt(diffusion, point);
    if (typeof value === "number" || !("length" in value)) return complex(value).mul((azimuthalOrder / point[1]) ** 2);
    throw new InputError("not-axisymmetric", "Above azimuthal order 0, a diffusion must be a number and not a matrix.");
  };
  return { ...form, reaction: (point) => coefficientAt("A reaction", reaction, point).add(around(point)) };
}
