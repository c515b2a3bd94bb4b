import { Complex, type ComplexArray, complex, complexArray, type Scalar } from "@anechoic/math";
import type { Point } from "@anechoic/mesh";
import { interpolateAt } from "./elements/interpolation.ts";
import { cellRule } from "./elements/quadrature.ts";
import { type Coefficient, coefficientAt } from "./forms/coefficient.ts";
import { pointOf } from "./space/cell-map.ts";
import type { Space } from "./space/space.ts";

/** What to take the norm of. */
export interface NormOptions {
  /** Without it, the whole mesh. */
  readonly region?: string;
}

/** A complex function of a space. */
export class Field {
  readonly space: Space;
  /** Its value at each of the space's unknowns. */
  readonly values: ComplexArray;

  constructor(space: Space, values: ComplexArray) {
    this.space = space;
    this.values = values;
  }

  at(point: Point): Complex {
    const { unknowns, value } = this.space.probe(point);
    return this.#combine(unknowns, value);
  }

  gradientAt(point: Point): Complex[] {
    const { unknowns, gradient } = this.space.probe(point);
    return gradient.map((weights) => this.#combine(unknowns, weights));
  }

  /** The values at points of one cell's unit cell, as writers and pictures ask for them. */
  readonly sample = (cell: number, reference: Float64Array): ComplexArray => ({
    re: this.space.sample(this.values.re, cell, reference),
    im: this.space.sample(this.values.im, cell, reference),
  });

  /** The L² norm of the field, less a function if one is given. */
  norm({ minus, region }: NormOptions & { readonly minus?: (point: Point) => Scalar } = {}): number {
    return this.#rootIntegral(region, (point, [value]) => value.sub(minus?.(point) ?? 0).abs() ** 2);
  }

  /** The L² norm of its gradient, less a vector function if one is given. */
  gradientNorm({ minus, region }: NormOptions & { readonly minus?: (point: Point) => readonly Scalar[] } = {}): number {
    return this.#rootIntegral(region, (point, [, ...gradient]) => {
      const other = minus?.(point);
      return gradient.reduce((sum, component, axis) => sum + component.sub(other?.[axis] ?? 0).abs() ** 2, 0);
    });
  }

  #combine(unknowns: Int32Array, weights: Float64Array): Complex {
    const dot = (values: Float64Array): number =>
      weights.reduce((sum, weight, node) => sum + weight * values[unknowns[node]], 0);
    return new Complex(dot(this.values.re), dot(this.values.im));
  }

  /** The root of the integral of a function of position and of the field's value and gradient there. */
  #rootIntegral(region: string | undefined, integrand: (point: Point, parts: Complex[]) => number): number {
    const { space, values } = this;
    let total = 0;
    for (const cell of space.cellsOf(region)) {
      const element = space.element(cell);
      // An element's own points would flatter its error.
      const { rule, mapped, weights } = space.map(cell).quadrature(cellRule(element.shape, element.order + 3));
      const { count, dimension, inverses } = mapped;
      const [re, im] = [values.re, values.im].map((part) =>
        interpolateAt(element, rule.points, space.gather(part, cell), true),
      );
      for (let point = 0; point < count; point++) {
        const parts = [complex(re[point], im[point])];
        for (let axis = 0; axis < dimension; axis++) {
          let slope = complex(0);
          for (let by = 0, row = count + point; by < dimension; by++, row += count) {
            slope = slope.add(complex(re[row], im[row]).mul(inverses[(point * dimension + by) * dimension + axis]));
          }
          parts.push(slope);
        }
        total += weights[point] * integrand(mapped.point(point), parts);
      }
    }
    return Math.sqrt(total);
  }
}

/** The field of a space that agrees with a function at every node. */
export function interpolate(space: Space, exact: Coefficient): Field {
  const values = complexArray(space.size);
  for (let unknown = 0; unknown < space.size; unknown++) {
    const { re, im } = coefficientAt("The function", exact, pointOf(space.points, space.mesh.dimension, unknown));
    values.re[unknown] = re;
    values.im[unknown] = im;
  }
  return new Field(space, values);
}
