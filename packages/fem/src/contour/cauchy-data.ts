import type { SparseMatrix } from "@anechoic/linalg";
import { dot } from "@anechoic/linalg/internal";
import { type ComplexArray, complexArray } from "@anechoic/math";
import { cellMatrix } from "../forms/cell-matrix.ts";
import type { Form } from "../forms/form.ts";
import type { Trace } from "../space/trace.ts";
import type { CauchyData } from "./patch.ts";

/** Conjugate gradients. A mass matrix over its diagonal is well conditioned on any mesh. */
function solveMass(mass: SparseMatrix, right: Float64Array): Float64Array {
  const diagonal = new Float64Array(right.length);
  mass.forEach((row, column, entry) => {
    if (row === column) diagonal[row] = entry;
  });
  const scaled = (vector: Float64Array): Float64Array => vector.map((x, at) => x / diagonal[at]);
  let [solution, residual, direction] = [right.map(() => 0), right, scaled(right)];
  let size = dot(residual, direction);
  const enough = 1e-28 * size;
  for (let passes = 10 * right.length; size > enough && passes > 0; passes--) {
    const image = mass.multiply(direction);
    const step = size / dot(direction, image);
    solution = solution.map((x, at) => x + step * direction[at]);
    residual = residual.map((x, at) => x - step * image[at]);
    const [descent, before] = [scaled(residual), size];
    size = dot(residual, descent);
    direction = direction.map((x, at) => descent[at] + (size / before) * x);
  }
  return solution;
}

/**
 * A solution and its normal derivative on a contour. The derivative is what the weak form leaves over on the cells
 * inside, given by `formsOn`. Integrals of that are about as accurate as the square of the gradient's error.
 */
export function cauchyData(
  trace: Trace,
  formsOn: (cell: number) => readonly Form[],
  values: ComplexArray,
  load: ComplexArray,
): CauchyData {
  const { space, unknowns } = trace;
  const nodeOf = new Map(Array.from(unknowns, (unknown, node) => [unknown, node]));
  const onTrace = (all: Float64Array): Float64Array => Float64Array.from(unknowns, (unknown) => all[unknown]);
  const moments = complexArray(trace.size);
  for (let cell = 0; cell < space.mesh.cellCount; cell++) {
    const own = space.unknownsOf(cell);
    const forms = own.some((unknown) => nodeOf.has(unknown)) ? formsOn(cell) : [];
    if (forms.length === 0) continue;
    const matrix = cellMatrix(space, cell, forms);
    const [re, im] = [space.gather(values.re, cell), space.gather(values.im, cell)];
    own.forEach((unknown, row) => {
      const node = nodeOf.get(unknown);
      if (node === undefined) return;
      const times = (part: Float64Array | null, vector: Float64Array): number =>
        part ? dot(part.subarray(row * own.length, (row + 1) * own.length), vector) : 0;
      moments.re[node] += times(matrix.re, re) - times(matrix.im, im);
      moments.im[node] += times(matrix.re, im) + times(matrix.im, re);
    });
  }
  const mass = trace.mass();
  const flux = (part: "re" | "im"): Float64Array =>
    solveMass(
      mass,
      moments[part].map((moment, node) => moment - load[part][unknowns[node]]),
    );
  return { value: { re: onTrace(values.re), im: onTrace(values.im) }, flux: { re: flux("re"), im: flux("im") } };
}
