import type { Expression } from "../algebra/expression.ts";

/** A way to differentiate along an axis. */
export interface Differences {
  /** Such as `central(4)`. */
  readonly name: string;
  /** The order of accuracy away from the ends. */
  readonly order: number;
  /** @internal The coefficients a and α of a three-point scheme, α f′ⱼ₊₁ + f′ⱼ + α f′ⱼ₋₁ = a (fⱼ₊₁ − fⱼ₋₁)/h. */
  readonly threePoint?: { readonly a: number; readonly alpha: number };
  /** @internal Whether it can close a bounded axis by itself, and sum by parts there. */
  readonly hasClosure: boolean;
  /** @internal */
  on(line: Line): LineOperators;
}

/** An axis, as differences see it. */
export interface Line {
  readonly axis: number;
  readonly size: number;
  readonly isPeriodic: boolean;
  /** For each end: 1 or −1 if the values go on past it as an even or odd mirror image, and 0 if it has a closure. */
  readonly parities?: readonly number[];
}

/** Derivatives with respect to the index of the node. */
export interface LineOperators {
  /** The quadrature weights H with which `first` sums by parts. */
  readonly weights: Float64Array;
  first(values: Expression): Expression;
  /** (coefficient × values′)′, on a narrow stencil, with no flux through the ends. */
  second(values: Expression, coefficient: Float64Array): Expression;
  /** A finer line on which products do not alias, and the ways there and back. */
  readonly fine?: { readonly size: number; up(values: Expression): Expression; down(values: Expression): Expression };
}
