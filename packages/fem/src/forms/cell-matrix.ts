import { type Element, isSpectral, nodeCount } from "../elements/element.ts";
import type { Space } from "../space/space.ts";
import { oncePerShape } from "./congruence.ts";
import { type Form, isConstantForm, isIsotropicForm, pullBack, sampleForms } from "./form.ts";
import { Integrator } from "./integrator.ts";

/** The matrix of a form on one cell, by rows of test functions. It has no imaginary part if the form is real. */
export interface CellMatrix {
  readonly re: Float64Array;
  readonly im: Float64Array | null;
}

/** The integrators that were made last. Each has a WebAssembly memory, so few are kept. */
const integrators = new Map<Element, Integrator>();
const KEPT = 4;

function integratorOf(element: Element): Integrator {
  const integrator = integrators.get(element) ?? new Integrator(element);
  integrators.set(element, integrator);
  if (integrators.size > KEPT) integrators.delete(integrators.keys().next().value as Element);
  return integrator;
}

/** One point of unit weight in each dimension, at which to sample what is constant over a cell. */
const ANYWHERE = [0, 1, 2, 3].map((dimension) => ({
  points: new Float64Array(dimension).fill(0.25),
  weights: Float64Array.of(1),
}));

/** From so many nodes on, the matrix of a spectral or a uniform cell costs more to keep than to make again. */
const REMADE_NODES = 28;

/** A cell's matrix, or if it is real and cheap a function that makes it in an array which the next call reuses. */
export type CellValues = CellMatrix | (() => Float64Array);

function cellValues(space: Space, cell: number, forms: readonly Form[]): CellValues {
  const element = space.element(cell);
  const map = space.map(cell);
  const isConstant = forms.every(isConstantForm);
  const isUniform = map.isAffine && isConstant;
  const integrator = integratorOf(element);
  const { mapped, weights } = map.quadrature(isUniform ? ANYWHERE[space.mesh.dimension] : element.rule(element.shape));
  const { re, im } = sampleForms(forms, mapped, isConstant ? 1 : mapped.count);
  const recipeOf = (tensors: Float64Array): (() => Float64Array) => {
    const pulled = pullBack(tensors, mapped, weights);
    return () => (isUniform ? integrator.integrateConstant(pulled) : integrator.integrate(pulled));
  };
  const isReal = im.every((entry) => entry === 0);
  if (isReal && (isUniform || isSpectral(element)) && nodeCount(element) >= REMADE_NODES) return recipeOf(re);
  return { re: recipeOf(re)().slice(), im: isReal ? null : recipeOf(im)().slice() };
}

/** The matrix of the sum of some forms on one cell. */
export function cellMatrix(space: Space, cell: number, forms: readonly Form[]): CellMatrix {
  const values = cellValues(space, cell, forms);
  return typeof values === "function" ? { re: values().slice(), im: null } : values;
}

/** The values for any cell of a space. If the forms are constant, congruent cells get the very same ones. */
export function cellMatrices(space: Space, forms: readonly Form[]): (cell: number) => CellValues {
  if (!forms.every(isConstantForm) || space.azimuthalOrder !== undefined)
    return (cell) => cellValues(space, cell, forms);
  const once = oncePerShape<CellValues>(forms.every(isIsotropicForm));
  return (cell) => once(space.map(cell), () => cellValues(space, cell, forms));
}
