import { InputError, requireFinite } from "@anechoic/core";
import { mat4, vec3 } from "gl-matrix";
import { formatPoint, Mesh, type Point } from "../mesh.ts";

function moveMesh(mesh: Mesh, move: (points: Float64Array) => Float64Array, degree: (cell: number) => number): Mesh {
  return new Mesh({
    ...mesh,
    vertices: move(mesh.vertices),
    geometry: { degree, place: (cell, reference) => move(mesh.place(cell, reference)) },
  });
}

/** Carries a mesh through any smooth, one-to-one map. Every cell follows the map exactly. */
export function mapMesh(mesh: Mesh, map: (point: Point) => Point): Mesh {
  const { dimension } = mesh;
  const move = (points: Float64Array): Float64Array => {
    const moved = new Float64Array(points.length);
    for (let offset = 0; offset < points.length; offset += dimension) {
      const point = Array.from(points.subarray(offset, offset + dimension));
      const image = map(point);
      if (image?.length !== dimension || !image.every(Number.isFinite)) {
        throw new InputError(
          "bad-value",
          `The map takes ${formatPoint(point)} to [${String(image)}]. It must give ${dimension} finite numbers.`,
        );
      }
      moved.set(image, offset);
    }
    return moved;
  };
  return moveMesh(mesh, move, () => Infinity);
}

/** Applies an affine map, given as a 4 × 4 matrix in the column order of gl-matrix. Cells keep their degree. */
export function transform(mesh: Mesh, matrix: ArrayLike<number>): Mesh {
  const { dimension } = mesh;
  const own = Array.from(matrix);
  const isAffine =
    own.length === 16 && own.every(Number.isFinite) && own[3] === 0 && own[7] === 0 && own[11] === 0 && own[15] === 1;
  // Axes that the mesh does not have are left alone.
  for (let axis = dimension; axis < 3; axis++)
    for (let row = 0; row < 3; row++) own[4 * axis + row] = row === axis ? 1 : 0;
  if (!isAffine || mat4.determinant(own) === 0) {
    throw new InputError(
      "bad-value",
      `A transform must be a finite, affine 4 × 4 matrix that flattens nothing, but is [${Array.from(matrix).join(", ")}].`,
    );
  }
  const move = (points: Float64Array): Float64Array => {
    const moved = new Float64Array(points.length);
    const point = [0, 0, 0];
    const image = [0, 0, 0];
    for (let offset = 0; offset < points.length; offset += dimension) {
      for (let axis = 0; axis < dimension; axis++) point[axis] = points[offset + axis];
      vec3.transformMat4(image, point, own);
      for (let axis = 0; axis < dimension; axis++) moved[offset + axis] = image[axis];
    }
    return moved;
  };
  return moveMesh(mesh, move, (cell) => mesh.degree(cell));
}

/** Checks a vector of the mesh's dimension, and pads it to three. */
function inSpace(what: string, mesh: Mesh, vector: Point, padding = 0): number[] {
  if (vector.length === mesh.dimension && vector.every(Number.isFinite))
    return [0, 1, 2].map((axis) => vector[axis] ?? padding);
  throw new InputError("bad-value", `${what} must be ${mesh.dimension} finite numbers, but is [${vector.join(", ")}].`);
}

/** Applies a linear map about a fixed point. Plain arrays keep gl-matrix in double precision. */
function about(mesh: Mesh, center: Point | undefined, linear: mat4): Mesh {
  const fixed = center ? inSpace("The fixed point", mesh, center) : [0, 0, 0];
  const moved = mat4.multiply([], mat4.fromTranslation([], fixed), linear);
  return transform(mesh, mat4.translate([], moved, vec3.negate([], fixed)));
}

/** Moves a mesh by a vector. */
export function translate(mesh: Mesh, by: Point): Mesh {
  return transform(mesh, mat4.fromTranslation([], inSpace("A translation", mesh, by)));
}

/** Turns a mesh anticlockwise by `angle` radians about `center`, the origin by default. In space the axis is z by default. */
export function rotate(mesh: Mesh, angle: number, { center, axis }: { center?: Point; axis?: Point } = {}): Mesh {
  if (axis && (mesh.dimension < 3 || vec3.length(inSpace("An axis", mesh, axis)) === 0)) {
    throw new InputError("bad-value", "Only a mesh in space turns about an axis, and the axis must not be zero.");
  }
  const unit = vec3.normalize([], [...(axis ?? [0, 0, 1])]);
  return about(mesh, center, mat4.fromRotation([], requireFinite("An angle", angle), unit));
}

/** Stretches a mesh about `center`, the origin by default, by one factor or by one for each axis. */
export function scale(mesh: Mesh, factor: number | Point, { center }: { center?: Point } = {}): Mesh {
  const factors = typeof factor === "number" ? new Array(mesh.dimension).fill(factor) : factor;
  return about(mesh, center, mat4.fromScaling([], inSpace("The scale", mesh, factors, 1)));
}

/** Reflects a mesh in the line or plane that has a `normal` and passes `through` a point, the origin by default. */
export function mirror(mesh: Mesh, normal: Point, { through }: { through?: Point } = {}): Mesh {
  const unit = vec3.normalize([], inSpace("A normal", mesh, normal));
  if (vec3.length(unit) === 0) throw new InputError("bad-value", "The normal of a mirror must not be zero.");
  const reflection = mat4.identity([]);
  for (let row = 0; row < 3; row++)
    for (let column = 0; column < 3; column++) reflection[4 * column + row] -= 2 * unit[row] * unit[column];
  return about(mesh, through, reflection);
}
