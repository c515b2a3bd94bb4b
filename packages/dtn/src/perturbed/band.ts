import { type Complex, type ComplexArray, complex, complexArray } from "@anechoic/math";
import type { PerturbedCircle } from "./shape.ts";

/** The factor of each term of a sum: one number, or one for each column. */
export type Factor = number | Float64Array;

/**
 * The Fourier modes p = first, first + step, … that one expansion can reach. A function of θ is a {@link ComplexArray}
 * with a row for each mode, and a column for each radius that it is known at. Products are convolutions, so nothing
 * aliases, and modes that vanish by symmetry are exactly zero.
 */
export class Band {
  readonly modes: readonly number[];
  /** The offset in rows, and the coefficient, of each harmonic of g and of g′. */
  readonly #height: (readonly [number, Complex])[];
  readonly #slope: (readonly [number, Complex])[];

  /** For so many products with g, from the modes `given` to those up to `highest`. */
  constructor({ harmonics }: PerturbedCircle, given: readonly number[], highest: number, products: number) {
    const gcd = (a: number, b: number): number => (b === 0 ? Math.abs(a) : gcd(b, a % b));
    const step = [...harmonics.keys(), ...given.map((p) => p - given[0])].reduce(gcd, 0) || 1;
    const reach = products * Math.max(0, ...harmonics.keys());
    // A mode farther out could not be reached and still lead back to one that is wanted.
    const [low, high] = [Math.min(...given), Math.max(...given)];
    const least = Math.min(low, Math.max(low - reach, (low - reach - highest) / 2));
    const most = Math.max(high, Math.min(high + reach, (high + reach + highest) / 2));
    const first = low - step * Math.floor((low - least) / step);
    this.modes = Array.from({ length: Math.floor((most - first) / step) + 1 }, (_, row) => first + step * row);
    this.#height = [...harmonics].flatMap(([p, value]) => [
      [p / step, value] as const,
      [-p / step, value.conj()] as const,
    ]);
    this.#slope = this.#height.map(([offset, value]) => [offset, value.mul(complex(0, offset * step))]);
  }

  /** g u. */
  timesHeight(u: ComplexArray): ComplexArray {
    return this.#convolve(this.#height, u);
  }

  /** g′ u. */
  timesSlope(u: ComplexArray): ComplexArray {
    return this.#convolve(this.#slope, u);
  }

  /** ∂u/∂θ. */
  derivative(u: ComplexArray): ComplexArray {
    return this.filter((p) => complex(0, p), u);
  }

  /** Multiplies each mode by a number of its own. */
  filter(factorOf: (p: number) => Complex, u: ComplexArray): ComplexArray {
    const width = u.re.length / this.modes.length;
    const filtered = complexArray(u.re.length);
    this.modes.forEach((p, row) => {
      const { re, im } = factorOf(p);
      for (let at = row * width; at < (row + 1) * width; at++) {
        filtered.re[at] = re * u.re[at] - im * u.im[at];
        filtered.im[at] = re * u.im[at] + im * u.re[at];
      }
    });
    return filtered;
  }

  #convolve(harmonics: readonly (readonly [number, Complex])[], { re, im }: ComplexArray): ComplexArray {
    const { length } = re;
    const product = complexArray(length);
    const [productRe, productIm] = [product.re, product.im];
    for (const [offset, { re: a, im: b }] of harmonics) {
      const shift = (offset * length) / this.modes.length;
      const end = Math.min(length, length - shift);
      for (let at = Math.max(0, -shift); at < end; at++) {
        productRe[at + shift] += a * re[at] - b * im[at];
        productIm[at + shift] += a * im[at] + b * re[at];
      }
    }
    return product;
  }
}

/** Σ factor · function. */
export function blend(...terms: readonly (readonly [Factor, ComplexArray])[]): ComplexArray {
  const total = complexArray(terms[0][1].re.length);
  for (const [factor, { re, im }] of terms) {
    const width = typeof factor === "number" ? 1 : factor.length;
    for (let column = 0; column < width; column++) {
      const scale = typeof factor === "number" ? factor : factor[column];
      for (let at = column; at < re.length; at += width) {
        total.re[at] += scale * re[at];
        total.im[at] += scale * im[at];
      }
    }
  }
  return total;
}

/** Gives the terms G₀ξ, G₁ξ, … of the operator's series in the height of the perturbation. */
export type Expansion = (band: Band, trace: ComplexArray) => ComplexArray[];
