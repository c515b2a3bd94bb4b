// The zeros of det C, for C = E Q with Q a basis of the modes that enter, over the half-plane Re s ≥ 0 and infinity.
//
// The rows of E are polynomials and the span of Q is analytic, so det C has no poles, and from the center of a square
// that holds a zero it changes by about its own size towards a corner. Such squares are quartered, and others dropped.
// Q is known only up to a rotation, which the determinant of Q_centerᴴ Q takes out.
import { NumericalError } from "@anechoic/core";
import { type Complex, complex } from "@anechoic/math";
import { type ComplexMatrix, pivotsOf, product, transposed } from "./schur.ts";

/** The condition at one point. */
export interface Sample {
  /** Q, with orthonormal columns. */
  readonly entering: ComplexMatrix;
  /** The factors of det C. */
  readonly pivots: readonly Complex[];
  /** About the least singular value of C, over the size of the terms that were summed for it. */
  readonly margin: number;
}

/** A point s/|k| in units of a typical speed, or if it is far, its inverse. Either has 0 ≤ Re t ≤ 1 and |Im t| ≤ 1. */
export interface Place {
  readonly t: Complex;
  readonly isFar: boolean;
}

/** A zero, which is known to lie within a radius of a place. */
export interface Zero extends Place {
  readonly radius: number;
}

/** Squares are quartered until their half-width is the first, and no further than to the second. */
const [COARSEST, FINEST] = [2 ** -4, 2 ** -28];

/** A margin below this is lost in rounding. */
export const NO_MARGIN = 1e-13;

const MOST_SAMPLES = 200_000;
const CORNERS = [complex(1, 1), complex(1, -1), complex(-1, 1), complex(-1, -1)];

const times = (factors: readonly Complex[]): Complex => factors.reduce((all, factor) => all.mul(factor), complex(1));

/** Whether Q turns little from the center to a corner, and det C changes little. */
function isSteady(center: Sample, corner: Sample): boolean {
  const adjoint = transposed(center.entering).map((row) => row.map((entry) => entry.conj()));
  const overlap = times(pivotsOf(product(adjoint, corner.entering)));
  const ratio = times(corner.pivots.map((pivot, at) => pivot.div(center.pivots[at]))).div(overlap);
  return overlap.abs() > 0.95 && ratio.sub(1).abs() < 0.5;
}

function lostInRounding(): NumericalError {
  return new NumericalError(
    "no-convergence",
    "Rounding hides whether the condition is well-posed. Lower its degree, or cancel factors that a row shares.",
  );
}

/** The smallest squares on one chart that may hold a zero. */
function suspectsOn(isFar: boolean, sampleAt: (place: Place) => Sample): Zero[] {
  const samples = new Map<string, Sample>();
  const sampled = (t: Complex): Sample => {
    const sample = samples.get(`${t}`) ?? sampleAt({ t, isFar });
    if (samples.set(`${t}`, sample).size > MOST_SAMPLES) throw lostInRounding();
    return sample;
  };
  const search = (t: Complex, half: number): Zero[] => {
    if (half <= COARSEST) {
      const center = sampled(t);
      const corners = CORNERS.map((corner) => sampled(t.add(corner.mul(half))));
      const found = [{ t, isFar, radius: 2 * half }];
      if ([center, ...corners].every(({ margin }) => margin < NO_MARGIN)) return found;
      if (corners.every((corner) => isSteady(center, corner))) return [];
      // Where modes cross on the axis, Q may jump though C is far from singular. At a branch point C goes as a root.
      if (half <= FINEST) return center.margin < 10 * Math.sqrt(FINEST) ? found : [];
    }
    return CORNERS.flatMap((corner) => search(t.add(corner.mul(half / 2)), half / 2));
  };
  return [0.5, -0.5].flatMap((im) => search(complex(0.5, im), 0.5));
}

/** The distance between two places, on the chart of the first. */
const gapBetween = (one: Place, other: Place): number =>
  one.t.sub(one.isFar === other.isFar ? other.t : complex(1).div(other.t)).abs();

/** Gathers squares that touch or nearly so. */
function clustersOf(squares: readonly Zero[]): Zero[][] {
  return squares.reduce((clusters: Zero[][], square) => {
    const isNear = (other: Zero): boolean => gapBetween(square, other) < 4 * (square.radius + other.radius);
    const joined = clusters.filter((cluster) => cluster.some(isNear));
    return [...clusters.filter((cluster) => !joined.includes(cluster)), [...joined.flat(), square]];
  }, []);
}

/** The zeros, each once whatever its multiplicity. */
export function determinantZeros(sampleAt: (place: Place) => Sample): Zero[] {
  return clustersOf([false, true].flatMap((isFar) => suspectsOn(isFar, sampleAt))).map((cluster) => {
    const { isFar } = cluster[0];
    const squares = cluster.filter((square) => square.isFar === isFar);
    const t = squares.reduce((sum, square) => sum.add(square.t.div(squares.length)), complex(0));
    const radius = squares.reduce((most, square) => Math.max(most, square.t.sub(t).abs() + square.radius), 0);
    if (radius > 3e-3) throw lostInRounding();
    return { t, isFar, radius };
  });
}
