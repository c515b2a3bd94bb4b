import { type Complex, complex, type Scalar } from "@anechoic/math";
import type { QuadricBoundary } from "./quadric.ts";

/** The coefficients of a polynomial, or the first of a power series, from the lowest power. */
type Series = readonly Complex[];

/** One rung of a continued fraction: constant + linear · Λ. */
export interface Rung {
  readonly constant: Complex;
  readonly linear: Complex;
}

const ZERO = complex(0);

function sum(a: Series, b: Series, factor: Scalar = 1): Series {
  return (a.length > b.length ? a : b).map((_, j) => (b[j] ?? ZERO).mul(factor).add(a[j] ?? 0));
}

const raised = (series: Series, by = 1): Series => [...new Array<Complex>(by).fill(ZERO), ...series];

function product(a: Series, b: Series, length: number): Series {
  return a.reduce<Series>((total, factor, j) => sum(total, raised(b, j), factor), []).slice(0, length);
}

/** The series of 1/(a₀ + a₁ε + a₂ε²). */
function reciprocal([a0, a1, a2 = 0]: readonly number[], length: number): Series {
  const terms = [1 / a0];
  for (let j = 1; j < length; j++) terms.push(-(a1 * terms[j - 1] + a2 * (terms[j - 2] ?? 0)) / a0);
  return terms.map((term) => complex(term));
}

/**
 * The Taylor coefficients at the boundary, each a polynomial in Λ, of the radial function with a given value and slope.
 * With G = ρ² − F it obeys G R″ + (d − 1) ρ R′ + (k²ρ² − Λ − F m²/G) R = 0 in all five systems of coordinates.
 */
function radialTaylor(boundary: QuadricBoundary, k: Complex, m: number, start: Series[], length: number): Series[] {
  const { along, across, focalSquare, dimension } = boundary;
  const rho = [complex(along), complex(1)];
  const overG = reciprocal([across ** 2, 2 * along, 1], length);
  const rhoOverG = product(rho, overG, length);
  const pull = sum(
    product([k.mul(k).neg()], product(rho, rhoOverG, length), length),
    product(overG, overG, length),
    focalSquare * m * m,
  );
  const terms = [...start];
  for (let j = 0; j + 2 < length; j++) {
    let curvature: Series = [];
    for (let i = 0; i <= j; i++) {
      curvature = sum(curvature, terms[i + 1], rhoOverG[j - i].mul((1 - dimension) * (i + 1)));
      curvature = sum(curvature, terms[i], pull[j - i]);
      if (terms[i].length > 0) curvature = sum(curvature, raised(terms[i]), overG[j - i]);
    }
    terms.push(sum([], curvature, 1 / ((j + 1) * (j + 2))));
  }
  return terms;
}

/** Bₘ R at the boundary, as a polynomial in Λ. Bₘ = Π (∂/∂ρ − ik + κₗ/ρ), with l = 1 acting first. */
function applyOperator({ along, dimension }: QuadricBoundary, k: Complex, taylor: readonly Series[]): Series {
  const overRho = reciprocal([along, 1], taylor.length);
  let terms = taylor;
  for (let l = 1; terms.length > 1; l++) {
    const kappa = 2 * (l - 1) + (dimension - 1) / 2;
    const old = terms;
    terms = old.slice(1).map((next, j) => {
      const start = sum(sum([], next, j + 1), old[j], k.mul(complex(0, -1)));
      return old.slice(0, j + 1).reduce((total, term, i) => sum(total, term, overRho[j - i].mul(kappa)), start);
    });
  }
  return terms[0];
}

/** Euclid's algorithm: top/bottom = t₀ − 1/(t₁ − 1/(t₂ − …)), for a top of at most one degree more than the bottom. */
function continuedFraction(top: Series, bottom: Series): Rung[] {
  const degree = bottom.length - 1;
  const linear = (top[degree + 1] ?? ZERO).div(bottom[degree]);
  const rest = sum(top, raised(bottom), linear.neg());
  const constant = rest[degree].div(bottom[degree]);
  const remainder = sum(sum([], rest, -1), bottom, constant).slice(0, degree);
  return [{ constant, linear }, ...(degree > 0 ? continuedFraction(bottom, remainder) : [])];
}

/**
 * The condition Bₘ u = 0 of Grote and Keller (1995), (4.2), (4.11), (4.27) and (4.49), as (∂u/∂ρ)/u for a mode of
 * eigenvalue Λ and azimuthal order m. The equation itself removes every higher radial derivative.
 */
export function baylissTurkelRungs(boundary: QuadricBoundary, k: Complex, order: number, m: number): Rung[] {
  const answerTo = (start: Series[]): Series =>
    applyOperator(boundary, k, radialTaylor(boundary, k, m, start, order + 1));
  return continuedFraction(answerTo([[complex(-1)], []]), answerTo([[], [complex(1)]]));
}
