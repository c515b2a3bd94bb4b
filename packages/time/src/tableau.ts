import { InputError } from "@anechoic/core";
import { dot } from "@anechoic/math/internal";

/** The Butcher tableau of an explicit Runge-Kutta method. Its nodes are the sums of its rows. */
export interface Tableau {
  /** Row i holds the i weights with which stage i takes the earlier rates, so the first row is empty. */
  readonly a: readonly (readonly number[])[];
  readonly b: readonly number[];
}

/** Returns a tableau, or refuses one that is not explicit or not consistent. */
export function checkTableau(tableau: Tableau): Tableau {
  const { a, b } = tableau;
  if (a.length !== b.length || a.some((row, stage) => row.length !== stage || !row.every(Number.isFinite))) {
    throw new InputError("bad-tableau", "A tableau needs one row of `a` for each weight, with i numbers in row i.");
  }
  const total = b.reduce((sum, weight) => sum + weight, 0);
  if (Math.abs(total - 1) < 1e-9) return tableau;
  throw new InputError("bad-tableau", `The weights of a tableau must add up to 1, but add up to ${total}.`);
}

/** A rooted tree, by its elementary weight at each stage and its density (Butcher's Φ and γ). */
interface Tree {
  readonly size: number;
  readonly weights: readonly number[];
  readonly density: number;
  /** The place, in the list of all trees, of the branch that was grafted last. Grafting in order avoids repeats. */
  readonly lastBranch: number;
}

/** The highest order that {@link orderOf} tries. */
const HIGHEST_ORDER = 12;

/** The order of a tableau, by the condition b·Φ = 1/γ of every rooted tree. */
export function orderOf(tableau: Tableau): number {
  const { a, b } = checkTableau(tableau);
  const trees: Tree[] = [{ size: 1, weights: b.map(() => 1), density: 1, lastBranch: 0 }];
  for (let size = 2; size <= HIGHEST_ORDER; size++) {
    const grown = trees.flatMap((branch, lastBranch) => {
      const factors = a.map((row) => dot(row, branch.weights));
      return trees
        .filter((stem) => stem.size + branch.size === size && stem.lastBranch <= lastBranch)
        .map((stem) => ({
          size,
          weights: stem.weights.map((weight, stage) => weight * factors[stage]),
          density: (stem.density / stem.size) * size * branch.density,
          lastBranch,
        }));
    });
    if (grown.some(({ weights, density }) => Math.abs(dot(b, weights) * density - 1) > 1e-8)) return size - 1;
    trees.push(...grown);
  }
  return HIGHEST_ORDER;
}

/** The coefficients, by rising power, of the polynomial R with which a step multiplies a solution of ẏ = λy. */
export function stabilityPolynomial({ a, b }: Tableau): number[] {
  const coefficients = [1];
  for (let power = b.map(() => 1); coefficients.length <= b.length; power = a.map((row) => dot(row, power))) {
    coefficients.push(dot(b, power));
  }
  return coefficients;
}
