import { multiplyDense } from "@anechoic/linalg";
import { referenceCells } from "@anechoic/mesh";
import { type Element, tabulate } from "../elements/element.ts";
import { remembered, type Table } from "../elements/table.ts";
import type { Space } from "../space/space.ts";
import { type Form, isConstantForm, pullBack, sampleForms } from "./form.ts";

/** The matrix of a form on one cell, by rows of test functions. It has no imaginary part if the form is real. */
export interface CellMatrix {
  readonly re: Float64Array;
  readonly im: Float64Array | null;
}

/** Bᵀ G B, for a table B and one matrix G at each of its points, as one dense product. */
function denseProduct(table: Table, tensors: Float64Array): Float64Array {
  const { count, size, rows, entries } = table;
  const parts = rows / count;
  const weighted = new Float64Array(entries.length);
  for (let row = 0; row < rows; row++) {
    const point = row % count;
    for (let part = 0; part < parts; part++) {
      const weight = tensors[(point * parts + Math.floor(row / count)) * parts + part];
      if (weight === 0) continue;
      const from = (part * count + point) * size;
      for (let node = 0; node < size; node++) weighted[row * size + node] += weight * entries[from + node];
    }
  }
  return multiplyDense({ rows: size, columns: size, depth: rows, a: entries, transposeA: true, b: weighted });
}

/** The same, from the few entries that a spectral element has at its own nodes. */
function sparseProduct(table: Table, tensors: Float64Array): Float64Array {
  const { count, size } = table;
  const { start, nodes, values } = table.sparse;
  const parts = table.rows / count;
  const matrix = new Float64Array(size * size);
  for (let pair = 0; pair < tensors.length; pair++) {
    if (tensors[pair] === 0) continue;
    const point = Math.floor(pair / (parts * parts));
    const test = (Math.floor(pair / parts) % parts) * count + point;
    const trial = (pair % parts) * count + point;
    const first = start[trial];
    const end = start[trial + 1];
    for (let left = start[test]; left < start[test + 1]; left++) {
      const weight = tensors[pair] * values[left];
      const row = nodes[left] * size;
      for (let right = first; right < end; right++) matrix[row + nodes[right]] += weight * values[right];
    }
  }
  return matrix;
}

function integrate(table: Table, tensors: Float64Array): Float64Array {
  const isSparse = table.sparse.values.length < table.entries.length / 4 || table.size <= 10;
  return isSparse ? sparseProduct(table, tensors) : denseProduct(table, tensors);
}

/** The integrals over the unit cell of each part of one shape function times each part of another, made when needed. */
const unitMatrices = remembered((element: Element) => {
  const { points, weights } = element.rule(element.shape);
  const pairs = (referenceCells[element.shape].dimension + 1) ** 2;
  const known: Float64Array[] = [];
  return (pair: number): Float64Array => {
    known[pair] ??= integrate(
      tabulate(element, points),
      new Float64Array(weights.length * pairs).map((_, at) =>
        at % pairs === pair ? weights[Math.floor(at / pairs)] : 0,
      ),
    );
    return known[pair];
  };
});

function combineUnitMatrices(element: Element, tensor: Float64Array): Float64Array {
  const unit = unitMatrices(element);
  const matrix = new Float64Array(unit(0).length);
  for (let pair = 0; pair < tensor.length; pair++) {
    const weight = tensor[pair];
    if (weight === 0) continue;
    const entries = unit(pair);
    for (let at = 0; at < matrix.length; at++) matrix[at] += weight * entries[at];
  }
  return matrix;
}

/** One point of unit weight in each dimension, at which to sample what is constant over a cell. */
const ANYWHERE = [0, 1, 2, 3].map((dimension) => ({
  points: new Float64Array(dimension).fill(0.25),
  weights: Float64Array.of(1),
}));

/** The matrix of the sum of some forms on one cell. */
export function cellMatrix(space: Space, cell: number, forms: readonly Form[]): CellMatrix {
  const element = space.element(cell);
  const map = space.map(cell);
  const isUniform = map.isAffine && forms.every(isConstantForm);
  const { rule, mapped, weights } = map.quadrature(
    isUniform ? ANYWHERE[space.mesh.dimension] : element.rule(element.shape),
  );
  const { re, im } = sampleForms(forms, mapped);
  const matrixOf = (tensors: Float64Array): Float64Array => {
    pullBack(tensors, mapped, weights);
    return isUniform ? combineUnitMatrices(element, tensors) : integrate(tabulate(element, rule.points), tensors);
  };
  return { re: matrixOf(re), im: im.some((entry) => entry !== 0) ? matrixOf(im) : null };
}
