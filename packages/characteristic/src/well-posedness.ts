// The test of section 2.1. With Q⁺ and Q⁻ bases of the modes that enter and that leave, the condition is
// C f⁺ + D f⁻ = 0 for C = E Q⁺ and D = E Q⁻, and its reflection is R = −C⁻¹D. The bases are Schur vectors, which stay
// apart where eigenvectors merge, as those of vorticity and sound do at z² = −1/U².
import { InputError } from "@anechoic/core";
import type { GridEquation } from "@anechoic/grid";
import { matrixProduct, realEigenvalues } from "@anechoic/grid/internal";
import { type Complex, complex } from "@anechoic/math";
import { determinantZeros, NO_MARGIN, type Place, type Sample, type Zero } from "./determinant-zeros.ts";
import { type HalfPlane, halfPlaneOn, rowAt, type SideConditionOptions, sideOf, symbolOf } from "./half-plane.ts";
import { type ComplexMatrix, lengthOf, pivotsOf, product, schur, solve, sortSchur } from "./schur.ts";

/** A sum of entering modes exp(st + iky) that meets the condition though nothing arrives. */
export interface FreeMode {
  /**
   * `"growing"` has Re s > 0: an eigenvalue. The others have Re s = 0, and are generalized eigenvalues: the reflection
   * is unbounded near a `"resonant"` one, and bounded near a `"neutral"` one, such as a wave that grazes a wall.
   */
  readonly kind: "growing" | "resonant" | "neutral";
  /** ik/s, for k > 0; its conjugate serves k < 0. It is infinite for a steady mode. */
  readonly z: Complex;
  /** Re s/|k|. Shorter waves grow faster, without limit. */
  readonly growthRate: number;
}

/** See {@link wellPosedness}. */
export interface WellPosedness {
  /** Whether no mode grows and the reflection is bounded. */
  readonly isWellPosed: boolean;
  /** The worst first. With none, the uniform Kreiss condition holds, and the problem is strongly well-posed. */
  readonly freeModes: readonly FreeMode[];
}

const KINDS = ["growing", "resonant", "neutral"];

/** Samples on the imaginary axis are taken so far to its right, where every mode decays one way. */
const OFF_AXIS = 1e-10;

/** The test's view of a problem. */
class Condition {
  /** The unit of s/|k|. */
  readonly #speed: number;
  readonly #problem: HalfPlane;

  constructor(problem: HalfPlane) {
    const { sideFlux, speeds, rows, waves } = problem;
    const fastest = (list: readonly number[]): number => Math.max(...list.map(Math.abs));
    this.#speed = fastest(realEigenvalues(sideFlux) ?? []) || fastest(speeds);
    this.#problem = { ...problem, rows: rows.map((row) => matrixProduct(row, waves)) };
  }

  /** s and ik, up to a common factor. */
  #dualsAt({ t, isFar }: Place): [s: Complex, ik: Complex] {
    const [inside, unit] = [t.add(OFF_AXIS), complex(0, 1 / this.#speed)];
    return isFar ? [complex(1), unit.mul(inside)] : [inside, unit];
  }

  /** E, and a basis of the modes that enter (1) or leave (−1). */
  #partsAt(place: Place, sense: number): [rows: ComplexMatrix, basis: ComplexMatrix] {
    const { rows, speeds, outward } = this.#problem;
    const [s, ik] = this.#dualsAt(place);
    // Dividing by k gives the rate at which each mode decays up the axis.
    const decay = (eigenvalue: Complex): number => -eigenvalue.div(ik).im;
    const { basis } = sortSchur(schur(symbolOf(this.#problem, s, ik)), (value) => -sense * outward * decay(value));
    const count = sense > 0 ? rows.length : speeds.length - rows.length;
    return [rows.map((row) => rowAt(row, s, ik)), basis.map((row) => row.slice(0, count))];
  }

  sampleAt(place: Place): Sample {
    const [rows, entering] = this.#partsAt(place, 1);
    const [s, ik] = this.#dualsAt(place).map((dual) => dual.abs());
    const sizes = this.#problem.rows.map(
      (row) => row.reduce((sum, part, power) => sum * s + Math.hypot(...part) * ik ** power, 0) || 1,
    );
    const pivots = pivotsOf(product(rows, entering).map((row, at) => row.map((entry) => entry.div(sizes[at]))));
    const scale = (pivot: Complex, at: number): Complex => pivot.mul(sizes[at]);
    return { entering, pivots: pivots.map(scale), margin: Math.min(...pivots.map((pivot) => pivot.abs())) };
  }

  /** The norm of R. */
  #reflectionAt(place: Place): number {
    const [made, arriving] = [1, -1].map((sense) => product(...this.#partsAt(place, sense)));
    return arriving[0].length > 0 ? lengthOf(solve(made, arriving).flat()) : 0;
  }

  /** A pole makes R ten times as large at a tenth of the distance, or √10 times where a wave grazes the side. */
  #isPole({ t, isFar, radius }: Zero): boolean {
    const [near, far] = [10, 100].map((steps) => this.#reflectionAt({ t: t.add(steps * radius), isFar }));
    return near > 2 * far && near > 1e-2;
  }

  modeAt(zero: Zero): FreeMode {
    const [re, im] = [zero.t.re, zero.t.im].map((part) => (Math.abs(part) > zero.radius ? part : 0));
    const t = complex(re, im);
    const inverse = re === 0 && im === 0 ? complex(0, -Infinity) : complex(1).div(t);
    const [s, slowness] = zero.isFar ? [inverse, t] : [t, inverse];
    const z = complex((0 - slowness.im) / this.#speed, slowness.re / this.#speed);
    if (re > 0) return { kind: "growing", z, growthRate: s.re * this.#speed };
    return { kind: this.#isPole(zero) ? "resonant" : "neutral", z: complex(z.re), growthRate: 0 };
  }
}

/** The test, on any side. */
export function wellPosednessOf(problem: HalfPlane): WellPosedness {
  if (problem.rows.length === 0) return { isWellPosed: true, freeModes: [] };
  const condition = new Condition(problem);
  const places = [complex(0.9, 0.2), complex(0.4, -0.3)].map((t) => ({ t, isFar: true }));
  if (places.every((place) => condition.sampleAt(place).margin < NO_MARGIN)) {
    throw new InputError(
      "ill-posed-boundary",
      "The condition is ill-posed at every z: its rows are dependent, or blind to a wave that enters. Give each " +
        "such wave a row.",
    );
  }
  const freeModes = determinantZeros((place) => condition.sampleAt(place))
    .map((zero) => condition.modeAt(zero))
    .sort((one, other) => KINDS.indexOf(one.kind) - KINDS.indexOf(other.kind) || other.growthRate - one.growthRate);
  return { isWellPosed: freeModes.every(({ kind }) => kind === "neutral"), freeModes };
}

/**
 * Kreiss's test of a condition on a side normal to x, for a strongly hyperbolic system in two dimensions whose waves
 * all cross that side. It searches all s with Re s ≥ 0, and ignores terms without derivatives, such as rotation.
 */
export function wellPosedness(equation: GridEquation, options: SideConditionOptions): WellPosedness {
  return wellPosednessOf(halfPlaneOn(sideOf(options), equation.on(2), options));
}
