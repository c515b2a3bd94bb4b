import type { Evolution } from "./stepper.ts";
import { stabilityPolynomial, type Tableau } from "./tableau.ts";
import { Vectors } from "./vectors.ts";

/** While a pair of products raises the estimate by this factor, a faster mode is still emerging. */
const RISING = 1.001;

/** The last pairs of products, over which an estimate that swings is averaged. */
const SWING = 16;

/** Whether the growth of late rises and falls, as it does while a damped mode leads. */
function swings(growths: readonly number[]): boolean {
  return growths.slice(-SWING).some((growth, pair, last) => pair > 0 && growth < 0.98 * last[pair - 1]);
}

/** The growth in one pair of products. It never settles if the fastest mode is damped, but swings about its mean. */
function settledGrowth(growths: readonly number[]): number {
  const last = growths.slice(-SWING);
  return swings(last) ? last.reduce((mean, growth) => mean * growth ** (1 / last.length), 1) : (last.at(-1) ?? 0);
}

/**
 * The greatest modulus of an eigenvalue of a linear evolution without sources, by power iteration from a fixed
 * pseudo-random state. It tends to fall short by one or two percent. Call it before a stepper is made.
 * Only the first `excited` entries start out random: noise in auxiliary fields can be amplified a millionfold by the
 * first products, and then hides the fastest mode for many more.
 */
export async function spectralRadius(evolution: Evolution, excited = evolution.size): Promise<number> {
  const vectors = new Vectors(evolution.size, 3, evolution.workspace);
  const [state, rate, zero] = vectors.all;
  for (let index = 0, seed = 1; index < excited; index++) {
    seed = (seed * 48271) % 2147483647;
    state[index] = seed / 2147483647 - 0.5;
  }
  let size = vectors.norm(state);
  const growths: number[] = [];
  // Products come in pairs, as the eigenvalues ±iω do. One that stands 6% above all others has time to outgrow them.
  const pairs = 4 * Math.log(state.length + 1000);
  // A swing hides the rise of a faster mode.
  const isUnsettled = (): boolean => size > RISING * growths[growths.length - 2] || swings(growths);
  while (size > 0 && (growths.length < pairs || (growths.length < 4 * pairs && isUnsettled()))) {
    vectors.combine(state, zero, 1 / size, [[1, state]]);
    evolution.constrain?.(0, state);
    await evolution.rate(0, state, rate);
    evolution.constrain?.(0, rate);
    await evolution.rate(0, rate, state);
    size = vectors.norm(state);
    growths.push(size);
  }
  vectors.free();
  return Math.sqrt(settledGrowth(growths));
}

/** The greatest |R| on the quarter circle of a radius, from the imaginary axis to the negative real one. */
function amplification(coefficients: readonly number[], radius: number): number {
  let most = 0;
  for (let ray = 0; ray <= 12; ray++) {
    const x = -radius * Math.sin((ray * Math.PI) / 24);
    const y = radius * Math.cos((ray * Math.PI) / 24);
    let re = 0;
    let im = 0;
    for (let power = coefficients.length - 1; power >= 0; power--) {
      const real = re * x - im * y + coefficients[power];
      im = re * y + im * x;
      re = real;
    }
    most = Math.max(most, re * re + im * im);
  }
  return Math.sqrt(most);
}

/**
 * The longest stable step for eigenvalues in the left half of the disc of a given radius. Some methods amplify
 * undamped waves a little at any step, so stable means that no mode more than doubles within `duration`.
 */
export function stableStep(tableau: Tableau, radius: number, duration: number): number {
  const coefficients = stabilityPolynomial(tableau);
  let reach = Math.min(0.5, 0.1 / (radius * duration));
  for (; reach < 2 * coefficients.length; reach *= reach < 1 ? 1.1 : 1.01) {
    const steps = Math.max(10, (duration * radius) / reach);
    if (amplification(coefficients, reach) > 1 + Math.LN2 / steps + 1e-14) break;
  }
  return reach / (reach < 1.1 ? 1.1 : 1.01) / radius;
}

/** The waves that a run is to follow: their angular frequency, and the error in phase that they may gather. */
export interface Accuracy {
  readonly frequency: number;
  readonly error: number;
}

/** The longest accurate step, for a scheme that errs by `constant` · (ωΔt)^order in each radian. */
export function accurateStep(
  order: number,
  constant: number,
  { frequency, error }: Accuracy,
  duration: number,
): number {
  return (error / (constant * frequency * duration)) ** (1 / order) / frequency;
}

/** The order of a tableau on linear equations, and its error constant: the first term in which R differs from exp. */
export function leadingError(tableau: Tableau): [order: number, constant: number] {
  const coefficients = stabilityPolynomial(tableau);
  for (let power = 1, exact = 1; ; exact /= ++power) {
    const miss = Math.abs((coefficients[power] ?? 0) - exact);
    if (miss > 1e-7 * exact) return [power - 1, miss];
  }
}
