import { InputError } from "@anechoic/core";
import { Band } from "../algebra/band.ts";
import type { Expression } from "../algebra/expression.ts";
import { solveAlong } from "../algebra/lines.ts";
import type { Differences, Line } from "./differences.ts";
import { central } from "./explicit.ts";

/**
 * The derivative of a three-point scheme along a line. At the ends of a bounded line it is `ends`, which must be zero
 * at all other nodes.
 */
export function threePointDerivative(
  { a, alpha }: { readonly a: number; readonly alpha: number },
  { axis, size, isPeriodic }: Line,
  values: Expression,
  ends?: Expression,
): Expression {
  const differences = values.along(axis, Band.stencil(size, [-a, 0, a], -1, isPeriodic));
  const right = ends ? differences.plus(ends) : differences;
  if (alpha === 0) return right;
  const neighbours = Band.stencil(size, [alpha, 0, alpha], -1, isPeriodic);
  return solveAlong(axis, neighbours.plus(Band.window([0, size])), right);
}

/** The one-sided rows of order 4 at the two ends of a line. */
function oneSidedRows(size: number): Band {
  const row = [-25, 48, -36, 16, -3].map((weight) => weight / 12);
  return new Band(size, (node) => {
    if (node === 0) return row.map((weight, at) => [at, weight]);
    return node === size - 1 ? row.map((weight, at) => [node - at, -weight]) : [];
  });
}

/**
 * Compact differences, α f′ⱼ₊₁ + f′ⱼ + α f′ⱼ₋₁ = (½ + α)(fⱼ₊₁ − fⱼ₋₁)/h. The default, α = ¼, is Padé's scheme of order
 * 4. They need a periodic axis, or a boundary that brings its own closure. Second derivatives are explicit.
 */
export function compact(alpha = 1 / 4): Differences {
  if (!(alpha >= 0 && alpha < 1 / 2)) {
    throw new InputError("bad-value", `The α of compact differences must be from 0 to below 0.5, but is ${alpha}.`);
  }
  const threePoint = { a: 1 / 2 + alpha, alpha };
  const order = alpha === 1 / 4 ? 4 : 2;
  return {
    name: `compact(${alpha})`,
    order,
    threePoint,
    hasClosure: false,
    on(line) {
      const ends = line.isPeriodic ? undefined : oneSidedRows(line.size);
      return {
        weights: new Float64Array(line.size).fill(1),
        first: (values) => threePointDerivative(threePoint, line, values, ends && values.along(line.axis, ends)),
        second: central(order).on(line).second,
      };
    },
  };
}
