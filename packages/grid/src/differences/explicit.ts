import { InputError, requireInteger } from "@anechoic/core";
import { Band } from "../algebra/band.ts";
import { AXES } from "../grid.ts";
import { type Closure, closureOf } from "./closure.ts";
import type { Differences, Line, LineOperators } from "./differences.ts";

/** The weights of the undivided difference Δᵏ. */
function undividedWeights(power: number): number[] {
  let weights = [1];
  while (weights.length <= power) weights = [...weights, 0].map((weight, at) => (weights[at - 1] ?? 0) - weight);
  return weights;
}

/**
 * (Δᵏ)ᵀ diag(c) Δᵏ, with the coefficient c taken at the middle of each difference. On a bounded line the differences
 * that do not fit are left out, which keeps the operator symmetric and semi-definite.
 */
export function dissipation(power: number, coefficient: ArrayLike<number>, isPeriodic: boolean): Band {
  const size = coefficient.length;
  const middles = Array.from(coefficient, (value, node) => (value + coefficient[(node + (power % 2)) % size]) / 2);
  return Band.stencil(size, undividedWeights(power), -(power >> 1), isPeriodic).gram(middles);
}

/** The symbol of DᵀD, as a polynomial in that of ΔᵀΔ, by rising power. */
function squaredSymbol(stencil: readonly number[]): number[] {
  const whole = [...stencil.toReversed().map((weight) => -weight), 0, ...stencil];
  const rest = whole.map((_, lag) => whole.reduce((sum, weight, at) => sum + weight * (whole[at + lag] ?? 0), 0));
  const coefficients = rest.map(() => 0);
  for (let power = rest.length - 1; power > 0; power--) {
    const row = undividedWeights(2 * power).slice(power);
    coefficients[power] = (-1) ** power * rest[power];
    for (const [lag, weight] of row.entries()) rest[lag] -= coefficients[power] * (-1) ** power * weight;
  }
  return coefficients;
}

/** The operators of a line as matrices. */
interface Bands {
  readonly weights: Float64Array;
  readonly first: Band;
  second(coefficient: Float64Array): Band;
}

function firstDerivative(stencil: readonly number[], size: number, closure: Closure | undefined): Band {
  const whole = [...stencil.toReversed().map((weight) => -weight), 0, ...stencil];
  const interior = Band.stencil(size, whole, -stencil.length, !closure);
  if (!closure) return interior;
  return new Band(size, (node) => {
    if (node < closure.rows.length) return closure.rows[node].map((weight, at) => [at, weight]);
    return closure.rows[size - 1 - node]?.map((weight, at) => [size - 1 - at, -weight]) ?? interior.rows[node];
  });
}

/** The matrices of a line that is closed at both ends, or else periodic. */
function bandsOf(stencil: readonly number[], size: number, closure: Closure | undefined): Bands {
  const first = firstDerivative(stencil, size, closure);
  const weights = Float64Array.from(first.rows, (_, node) => closure?.weights[Math.min(node, size - 1 - node)] ?? 1);
  return {
    weights,
    first,
    // DᵀHcD, and the high differences that cut its stencil down to the width of D (Mattsson 2012). They only add energy.
    second(coefficient) {
      const stiffness = squaredSymbol(stencil).reduce(
        (sum, weight, power) =>
          power > stencil.length ? sum.plus(dissipation(power, coefficient, !closure), -weight) : sum,
        first.gram(weights.map((weight, node) => weight * coefficient[node])),
      );
      return Band.diagonal(weights.map((weight) => -1 / weight)).times(stiffness);
    },
  };
}

/** The matrices of a line that goes on as its mirror image past some ends: those of a longer line, folded back. */
function mirroredBands(stencil: readonly number[], { size, parities = [0, 0] }: Line, closure: Closure): Bands {
  const [before, after] = parities.map((parity) => (parity === 0 ? 0 : closure.rows.length + 2 * stencil.length));
  const longer = bandsOf(stencil, before + size + after, closure);
  const last = size - 1;
  const imageOf = (node: number): number => Math.abs(node > last ? 2 * last - node : node);
  const signOf = (node: number): number => {
    if (node === 0 || node === last) return Number(parities[node === 0 ? 0 : 1] >= 0);
    return node < 0 ? parities[0] : node > last ? parities[1] : 1;
  };
  const fold = ({ rows }: Band): Band =>
    new Band(size, (node) =>
      rows[before + node].map(([at, weight]) => [imageOf(at - before), signOf(at - before) * weight]),
    );
  return {
    weights: longer.weights
      .slice(before, before + size)
      .map((weight, node) => ((node === 0 && before) || (node === last && after) ? 1 / 2 : weight)),
    first: fold(longer.first),
    second: (coefficient) =>
      fold(longer.second(longer.weights.map((_, at) => coefficient[Math.min(last, imageOf(at - before))]))),
  };
}

function explicitOperators(stencil: readonly number[], order: number, line: Line): LineOperators {
  const { axis, size } = line;
  const closure = line.isPeriodic ? undefined : closureOf(stencil, order);
  const needed = closure ? Math.max(2 * closure.rows.length, 2 * stencil.length + 1) : 0;
  if (size < needed) {
    throw new InputError(
      "too-few-nodes",
      `Differences of order ${order} need ${needed} nodes along ${AXES[axis]}, which has ${size}. ` +
        "Refine the grid, or lower the order.",
    );
  }
  const bands = closure && line.parities ? mirroredBands(stencil, line, closure) : bandsOf(stencil, size, closure);
  const seconds = new WeakMap<Float64Array, Band>();
  return {
    weights: bands.weights,
    first: (values) => values.along(axis, bands.first),
    second(values, coefficient) {
      const band = seconds.get(coefficient) ?? bands.second(coefficient);
      seconds.set(coefficient, band);
      return values.along(axis, band);
    },
  };
}

/** Central differences of an even order from 2 to 12. A bounded axis gets a closure of half that order. */
export function central(order: number): Differences {
  if (requireInteger("The order of central differences", order, 2, 12) % 2 === 1) {
    throw new InputError("bad-value", `The order of central differences must be even, but is ${order}.`);
  }
  const weights = undividedWeights(order).slice(order / 2);
  const stencil = weights.slice(1).map((weight, at) => -weight / weights[0] / (at + 1));
  return {
    name: `central(${order})`,
    order,
    ...(order === 2 && { threePoint: { a: 1 / 2, alpha: 0 } }),
    hasClosure: true,
    on: (line) => explicitOperators(stencil, order, line),
  };
}

/**
 * The dispersion-relation-preserving stencil: seven points, order 4. By default it is the one tuned for waves of six
 * points or more (Tam and Shen 1993); `"tam-webb"` is the first, tuned down to four (Tam and Webb 1993).
 */
export function drp(tuning: "tam-shen" | "tam-webb" = "tam-shen"): Differences {
  const last = tuning === "tam-webb" ? 0.02651995 : 0.02084314277;
  const stencil = [2 / 3 + 5 * last, -1 / 12 - 4 * last, last];
  return { name: `drp(${tuning})`, order: 4, hasClosure: true, on: (line) => explicitOperators(stencil, 4, line) };
}
