import { type ComplexArray, complexArray, type Scalar } from "@anechoic/math";
import type { Point } from "@anechoic/mesh";
import { tabulate } from "../elements/element.ts";
import type { CellQuadrature } from "../space/cell-map.ts";
import type { Space } from "../space/space.ts";
import { type Coefficient, coefficientAt } from "./coefficient.ts";
import { type Form, pullVector, sampleForms } from "./form.ts";

/** Adds ∫ f v + g·∇v over a cell. `integrand` holds f at each point and then, if there is a g, each of its components. */
function addCellLoad(
  space: Space,
  cell: number,
  quadrature: CellQuadrature,
  integrand: ComplexArray,
  load: ComplexArray,
): void {
  const { rule, mapped, weights } = quadrature;
  const { count } = mapped;
  for (const part of ["re", "im"] as const) {
    const values = integrand[part];
    if (values.length > count)
      for (let point = 0; point < count; point++) pullVector(values, count + point, count, mapped, point);
    for (let at = 0; at < values.length; at++) values[at] *= weights[at % count];
    tabulate(space.element(cell), rule.points).scatter(values, space.unknownsOf(cell), load[part]);
  }
}

/** Adds ∫ f v over a region, or over the whole mesh. */
export function addVolumeLoad(space: Space, source: Coefficient, load: ComplexArray, region?: string): void {
  for (const cell of space.cellsOf(region)) {
    const quadrature = space.quadrature(cell);
    const integrand = complexArray(quadrature.mapped.count);
    for (let point = 0; point < quadrature.mapped.count; point++) {
      const { re, im } = coefficientAt("The source", source, quadrature.mapped.point(point));
      integrand.re[point] = re;
      integrand.im[point] = im;
    }
    addCellLoad(space, cell, quadrature, integrand, load);
  }
}

/** Subtracts a(w, v) on one cell, for some forms a and a known function w, which gives its value and then its gradient. */
export function subtractFormLoad(
  space: Space,
  cell: number,
  forms: readonly Form[],
  known: (point: Point) => readonly Exclude<Scalar, number>[],
  load: ComplexArray,
): void {
  const quadrature = space.quadrature(cell);
  const { count, dimension } = quadrature.mapped;
  const { re, im } = sampleForms(forms, quadrature.mapped);
  const integrand = complexArray(count * (dimension + 1));
  for (let point = 0, at = 0; point < count; point++) {
    const parts = known(quadrature.mapped.point(point));
    for (let row = 0; row <= dimension; row++) {
      for (let column = 0; column <= dimension; column++, at++) {
        integrand.re[row * count + point] -= re[at] * parts[column].re - im[at] * parts[column].im;
        integrand.im[row * count + point] -= re[at] * parts[column].im + im[at] * parts[column].re;
      }
    }
  }
  addCellLoad(space, cell, quadrature, integrand, load);
}
