import { InputError } from "@anechoic/core";
import { type ComplexArray, complexArray, type Scalar } from "@anechoic/math";
import type { Point, Varying } from "@anechoic/mesh";
import { CellWorkspace } from "../elements/workspace.ts";
import type { MappedPoints } from "../space/cell-map.ts";
import { type Coefficient, coefficientAt, isConstant, valueAt } from "./coefficient.ts";

/** The bilinear form ∫ ∇v·A∇u + v b·∇u + c v u of a trial function u and a test function v. Nothing is conjugated. */
export interface Form {
  /** A: a number, or a matrix by rows. */
  readonly diffusion?: Varying<Scalar | readonly Scalar[]>;
  /** @internal On a meridian mesh, A round the axis. It is needed where A is a matrix. */
  readonly azimuthalDiffusion?: Coefficient;
  /** b. */
  readonly advection?: Varying<readonly Scalar[]>;
  /** c. */
  readonly reaction?: Coefficient;
}

export function isConstantForm({ diffusion, advection, reaction }: Form): boolean {
  return isConstant(diffusion) && isConstant(advection) && isConstant(reaction);
}

/** Whether a form is the same in every direction. */
export function isIsotropicForm({ diffusion, advection }: Form): boolean {
  return advection === undefined && typeof diffusion !== "function" && !Array.isArray(diffusion);
}

function requireLength(what: string, values: readonly Scalar[], length: number): readonly Scalar[] {
  if (values.length === length) return values;
  throw new InputError("bad-value", `${what} needs ${length} entries on this mesh, but has ${values.length}.`);
}

function addFormAt({ diffusion, advection, reaction }: Form, point: Point, tensors: ComplexArray, start: number): void {
  const dimension = point.length;
  const add = (row: number, column: number, value: Coefficient): void => {
    const { re, im } = coefficientAt("A coefficient of the equation", value, point);
    tensors.re[start + row * (dimension + 1) + column] += re;
    tensors.im[start + row * (dimension + 1) + column] += im;
  };
  if (reaction !== undefined) add(0, 0, reaction);
  if (advection !== undefined) {
    const vector = requireLength("An advection vector", valueAt(advection, point), dimension);
    for (let axis = 0; axis < dimension; axis++) add(0, axis + 1, vector[axis]);
  }
  if (diffusion === undefined) return;
  const value = valueAt(diffusion, point);
  if (typeof value === "object" && "length" in value) {
    requireLength("A diffusion matrix", value, dimension * dimension).forEach((entry, at) => {
      add(1 + Math.floor(at / dimension), 1 + (at % dimension), entry);
    });
  } else for (let axis = 1; axis <= dimension; axis++) add(axis, axis, value);
}

/** The sum of some forms at the first points, as the matrix that pairs (v, ∇v) on its rows with (u, ∇u) on its columns. */
export function sampleForms(forms: readonly Form[], mapped: MappedPoints, count = mapped.count): ComplexArray {
  const length = (mapped.dimension + 1) ** 2;
  const tensors = complexArray(count * length);
  for (const form of forms) if (isConstantForm(form)) addFormAt(form, mapped.point(0), tensors, 0);
  for (let filled = length; filled < tensors.re.length; filled *= 2) {
    tensors.re.copyWithin(filled, 0, filled);
    tensors.im.copyWithin(filled, 0, filled);
  }
  for (const form of forms) {
    if (isConstantForm(form)) continue;
    for (let point = 0; point < count; point++) addFormAt(form, mapped.point(point), tensors, point * length);
  }
  return tensors;
}

const original = new Float64Array(3);

/** Multiplies the vector whose entries lie `stride` apart from `start` by the inverse Jacobian at a point. */
export function pullVector(
  values: Float64Array,
  start: number,
  stride: number,
  mapped: MappedPoints,
  point: number,
): void {
  const { dimension, inverses } = mapped;
  for (let axis = 0; axis < dimension; axis++) original[axis] = values[start + axis * stride];
  for (let row = 0; row < dimension; row++) {
    let sum = 0;
    const at = (point * dimension + row) * dimension;
    for (let axis = 0; axis < dimension; axis++) sum += inverses[at + axis] * original[axis];
    values[start + row * stride] = sum;
  }
}

/**
 * Turns one part of sampled forms, at each point or at one that stands for all, into the weighted matrices that pair
 * derivatives on the unit cell.
 */
export function pullBack(tensors: Float64Array, mapped: MappedPoints, weights: Float64Array): Float64Array {
  const workspace = CellWorkspace.current;
  const { dimension, count, inverses } = mapped;
  const length = (dimension + 1) ** 2;
  const stride = tensors.length > length ? length : 0;
  const [atTensors, atInverses, atWeights, out] = workspace.stage(tensors, inverses, weights, count * length);
  workspace.kernels.pullBackTensors(atTensors, stride, atInverses, atWeights, dimension, count, out);
  return workspace.doubles(out, count * length).slice();
}
