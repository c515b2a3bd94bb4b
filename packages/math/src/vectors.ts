// Short vectors, such as points and normals.
import { Complex, type ComplexArray } from "./complex.ts";

type Vector = readonly number[];

export function dot(a: Vector, b: Vector): number {
  let sum = 0;
  for (let axis = 0; axis < a.length; axis++) sum += a[axis] * b[axis];
  return sum;
}

export const minus = (a: Vector, b: Vector): number[] => a.map((x, axis) => x - b[axis]);

/** a + factor · b. */
export const along = (a: Vector, b: Vector, factor: number): number[] => a.map((x, axis) => x + factor * b[axis]);

/** A coordinate that only one point has is zero in the other. */
export function distance(a: Vector, b: Vector): number {
  let square = 0;
  for (let axis = 0; axis < a.length || axis < b.length; axis++) square += ((a[axis] ?? 0) - (b[axis] ?? 0)) ** 2;
  return Math.sqrt(square);
}

/** The greatest of a list of any length. */
export const greatest = (values: Vector): number => values.reduce((most, x) => Math.max(most, x), -Infinity);

/** Σ conj(a) b. */
export function innerProduct(a: ComplexArray, b: ComplexArray): Complex {
  let re = 0;
  let im = 0;
  for (let at = 0; at < a.re.length; at++) {
    re += a.re[at] * b.re[at] + a.im[at] * b.im[at];
    im += a.re[at] * b.im[at] - a.im[at] * b.re[at];
  }
  return new Complex(re, im);
}
