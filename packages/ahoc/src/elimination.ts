import { type Complex, complex, type Scalar } from "@anechoic/math";
import { type Polynomial, product, sum, trimmed, ZERO } from "./algebra/polynomial.ts";
import type { Surface, Tangential } from "./surface.ts";

/** One term of a {@link mixedCondition}: a coefficient, and the order of each derivative, 0 by default. */
export interface MixedTerm {
  readonly coefficient: Scalar;
  /** Along the normal out of the mesh. */
  readonly radial?: number;
  readonly angular?: number;
  readonly time?: number;
}

/** For each power of the tangential derivative X, a polynomial in the derivative s by time. */
export type Operator = readonly Polynomial[];

/** P u + Q ∂u/∂n = 0. */
export interface Eliminated {
  readonly onValue: Operator;
  readonly onSlope: Operator;
  readonly tangential: Tangential;
}

/** The factors of (∂²/∂θ²)ʲ qˡ, by j and l, each less the power of the radius that its dimension implies. */
type Table = readonly (readonly number[])[];

/**
 * ∂ᵐu/∂rᵐ = Aₘ u + Bₘ ∂u/∂r, from the equation ∂²u/∂r² = q u − (d − 1)/r ∂u/∂r − ∂²u/∂θ²/r²: Givoli (2001), (30)
 * and (31). On a flat boundary nothing depends on r.
 */
function radialDerivative(order: number, { isRound, dimension }: Surface): [Table, Table] {
  const indices = Array.from({ length: Math.floor(order / 2) + 1 }, (_, index) => index);
  const table = (entryOf: (j: number, l: number) => number): Table =>
    indices.map((j) => indices.map((l) => entryOf(j, l)));
  const bend = Number(isRound);
  let [a, b] = [table((j, l) => Number(j + l === 0)), table(() => 0)];
  for (let m = 0; m < order; m++) {
    [a, b] = [
      table((j, l) => (b[j][l - 1] ?? 0) - (b[j - 1]?.[l] ?? 0) - bend * (m - 2 * l) * a[j][l]),
      table((j, l) => a[j][l] - bend * (m - 2 * l + dimension - 2) * b[j][l]),
    ];
  }
  return [a, b];
}

/** Adds a term times a table, whose dimension is that of so many derivatives, to an operator in ∂/∂θ. */
function accumulate(
  target: Polynomial[],
  term: MixedTerm,
  table: Table,
  q: Polynomial,
  lengths: (l: number) => number,
): void {
  const { coefficient, angular = 0, time = 0 } = term;
  table.forEach((row, j) => {
    let inTime: Polynomial = [...new Array<Complex>(time).fill(ZERO), complex(coefficient)];
    row.forEach((factor, l) => {
      if (factor !== 0)
        target[angular + 2 * j] = sum(target[angular + 2 * j] ?? [], product(inTime, [factor / lengths(l)]));
      inTime = product(inTime, q);
    });
  });
}

/** Removes the radial derivatives above the first. `q` is the polynomial in s for which ∇²u = q u. */
export function eliminate(terms: readonly MixedTerm[], surface: Surface, q: Polynomial): Eliminated {
  const operators: Polynomial[][] = [[], []];
  for (const term of terms) {
    const { radial = 0 } = term;
    radialDerivative(radial, surface).forEach((table, slopes) => {
      accumulate(operators[slopes], term, table, q, (l) => surface.scale ** (radial - slopes - 2 * l));
    });
  }
  const isEven = terms.every(({ angular = 0 }) => angular % 2 === 0);
  const [onValue, onSlope] = operators.map((operator) =>
    Array.from(operator, (inTime) => trimmed(inTime ?? [ZERO])).filter((_, power) => !isEven || power % 2 === 0),
  );
  return { onValue, onSlope, tangential: isEven ? "second" : "first" };
}
