import { type Complex, type ComplexArray, complex, complexArray } from "@anechoic/math";
import { leastSquares, nearestNullVector } from "./least-squares.ts";
import { evaluate, type Polynomial, polishRoots, ZERO } from "./polynomial.ts";

/** A value that a function of a real variable should take. Its error counts times its weight. */
export interface Sample {
  readonly x: number;
  readonly value: Complex;
  readonly weight: number;
}

/** p(x) + Σ residue / (x − pole). */
export interface PartialFractions {
  readonly polynomial: Polynomial;
  readonly fractions: readonly { readonly pole: Complex; readonly residue: Complex }[];
}

/** Partial fractions, and their greatest weighted error. */
export interface Fit extends PartialFractions {
  readonly error: number;
}

export function sumFractions({ polynomial, fractions }: PartialFractions, x: number): Complex {
  return fractions.reduce((sum, { pole, residue }) => sum.sub(residue.div(pole.sub(x))), evaluate(polynomial, x));
}

function weightedColumn(samples: readonly Sample[], entryOf: (sample: Sample) => Complex): ComplexArray {
  const column = complexArray(samples.length);
  samples.forEach((sample, row) => {
    const { re, im } = entryOf(sample);
    column.re[row] = re * sample.weight;
    column.im[row] = im * sample.weight;
  });
  return column;
}

/** The best line and residues for given poles. */
function fitResidues(samples: readonly Sample[], poles: readonly Complex[]): Fit {
  const [constant, slope, ...residues] = leastSquares(
    [
      weightedColumn(samples, () => complex(1)),
      weightedColumn(samples, ({ x }) => complex(x)),
      ...poles.map((pole) => weightedColumn(samples, ({ x }) => complex(-1).div(pole.sub(x)))),
    ],
    weightedColumn(samples, ({ value }) => value),
  );
  const fit = { polynomial: [constant, slope], fractions: poles.map((pole, at) => ({ pole, residue: residues[at] })) };
  const error = Math.max(...samples.map(({ x, value, weight }) => weight * sumFractions(fit, x).sub(value).abs()));
  return { ...fit, error: Number.isNaN(error) ? Infinity : error };
}

/** Σ wⱼ fⱼ/(x − xⱼ) over Σ wⱼ/(x − xⱼ), which takes the value fⱼ at each support point xⱼ. */
class Barycentric {
  readonly #support: readonly Sample[];
  readonly #weights: readonly Complex[];

  /** The weights are those that best fit the other samples: a null vector of the Loewner matrix. */
  constructor(support: readonly Sample[], others: readonly Sample[]) {
    this.#support = support;
    this.#weights = nearestNullVector(
      support.map((node) => weightedColumn(others, ({ x, value }) => value.sub(node.value).div(x - node.x))),
    );
  }

  errorAt({ x, value, weight }: Sample): number {
    let [numerator, denominator] = [ZERO, ZERO];
    this.#support.forEach((node, at) => {
      const term = this.#weights[at].div(x - node.x);
      numerator = numerator.add(term.mul(node.value));
      denominator = denominator.add(term);
    });
    return weight * numerator.div(denominator).sub(value).abs();
  }

  /** The zeros of the denominator. They are sought from just off the gaps between the support points. */
  poles(): Complex[] {
    const points = this.#support.map(({ x }) => x).sort((a, b) => a - b);
    const guesses = points.slice(1).map((x, gap) => complex((x + points[gap]) / 2, (x - points[gap]) / 2));
    return polishRoots(guesses, (z) => {
      let [value, slope, cleared] = [ZERO, ZERO, ZERO];
      this.#support.forEach(({ x }, at) => {
        const reciprocal = complex(1).div(z.sub(x));
        const term = this.#weights[at].mul(reciprocal);
        [value, slope, cleared] = [value.add(term), slope.sub(term.mul(reciprocal)), cleared.add(reciprocal)];
      });
      return slope.div(value).add(cleared);
    });
  }
}

/** (f(x) − f(x₀)) / (x − x₀) has the poles of f, and is bounded where f grows like x. */
function dividedDifferences([first, ...others]: readonly Sample[]): Sample[] {
  return others.map(({ x, value, weight }) => ({
    x,
    value: value.sub(first.value).div(x - first.x),
    weight: weight * Math.abs(x - first.x),
  }));
}

/**
 * A line and the fewest poles that fit some samples to a tolerance, or else the best fit with at most so many. The
 * poles come from the AAA algorithm of Nakatsukasa, Sète and Trefethen (2018), and the rest from least squares.
 */
export function fitRational(samples: readonly Sample[], tolerance: number, mostPoles: number): Fit {
  let best = fitResidues(samples, []);
  const others = dividedDifferences(samples);
  const support = others.splice(0, 1);
  let errors = others.map(({ value, weight }) => weight * value.sub(support[0].value).abs());
  while (best.error > tolerance && support.length <= mostPoles && others.length > support.length + 1) {
    support.push(...others.splice(errors.indexOf(Math.max(...errors)), 1));
    const form = new Barycentric(support, others);
    errors = others.map((sample) => form.errorAt(sample));
    const error = Math.max(...errors);
    const isLast = support.length > mostPoles || others.length <= support.length + 1 || !(error > 1e-14);
    // Least squares gains a little on the barycentric form, but not this much.
    if (error > 10 * tolerance && !isLast) continue;
    const fit = fitResidues(samples, form.poles());
    if (fit.error < best.error) best = fit;
    if (isLast) break;
  }
  return best;
}
