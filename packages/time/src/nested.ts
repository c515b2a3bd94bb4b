import { requirePositive } from "@anechoic/core";
import type { Evolution, Stepper } from "./stepper.ts";
import type { Tableau } from "./tableau.ts";
import { Vectors } from "./vectors.ts";

/** An evolution that can add its rate to a vector in the pass that computes it. */
export interface FusedEvolution extends Evolution {
  /** out = base + scale × f(time, state). `out` may be `base`, but not `state`. */
  stage(time: number, state: Float64Array, out: Float64Array, base: Float64Array, scale: number): void;
  /** Whether `out` may be `state` after all. That saves a vector, and its room in the cache. */
  readonly isInPlace?: boolean;
}

/** The two steps, by the coefficients of their polynomials, of LDDRK56 (Hu, Hussaini and Manthey 1996). */
export const LOW_DISPERSION: readonly (readonly number[])[] = [
  [1, 1, 1 / 2, 1 / 6, 1 / 24, 0.0036105],
  [1, 1, 1 / 2, 1 / 6, 1 / 24, 0.0121101, 0.00285919],
];

/** The share of the step at which each stage ends, if a polynomial is evaluated by Horner's rule. */
function sharesOf(polynomial: readonly number[]): number[] {
  const degree = polynomial.findLastIndex((coefficient) => coefficient !== 0);
  return Array.from({ length: degree }, (_, stage) => polynomial[degree - stage] / polynomial[degree - stage - 1]);
}

/** The tableau of one step of each polynomial in turn, taken as a single step. It serves to find the stable step. */
export function nestedTableau(polynomials: readonly (readonly number[])[]): Tableau {
  const a: number[][] = [[]];
  for (const polynomial of polynomials) {
    const start = a[a.length - 1];
    for (const share of sharesOf(polynomial)) {
      a.push(a.map((_, stage) => (stage === a.length - 1 ? share / polynomials.length : (start[stage] ?? 0))));
    }
  }
  return { a: a.slice(0, -1), b: a[a.length - 1] };
}

/**
 * Runge-Kutta steps in the nested form, y + βΔt f(y + β′Δt f(…)), which needs two or three vectors, and one pass to a stage.
 * Steps take the polynomials in turn. For a linear equation without sources each multiplies the solution by its
 * polynomial, as any method with that polynomial does; otherwise the order is only 2.
 */
export class NestedRungeKutta implements Stepper {
  readonly timeStep: number;
  readonly state: Float64Array;
  readonly saved: readonly Float64Array[];
  readonly #evolution: FusedEvolution;
  readonly #shares: readonly (readonly number[])[];
  readonly #trials: readonly Float64Array[];

  constructor(evolution: FusedEvolution, polynomials: readonly (readonly number[])[], timeStep: number) {
    this.timeStep = requirePositive("The time step", timeStep);
    [this.state, ...this.#trials] = new Vectors(evolution.size, evolution.isInPlace ? 2 : 3, evolution.workspace).all;
    this.saved = [this.state];
    this.#evolution = evolution;
    this.#shares = polynomials.map(sharesOf);
  }

  start(time: number): void {
    this.#evolution.record?.(time, this.state);
  }

  step(time: number): void {
    this.#advance(time, this.timeStep, this.state);
  }

  peek(time: number, ahead: number): Float64Array {
    return this.#advance(time, ahead, undefined);
  }

  #advance(time: number, length: number, result: Float64Array | undefined): Float64Array {
    const shares = this.#shares[Math.round(time / this.timeStep) % this.#shares.length];
    let input = this.state;
    for (let stage = 0; stage < shares.length; stage++) {
      const out = (stage === shares.length - 1 && result) || this.#trials[stage % this.#trials.length];
      const reached = stage === 0 ? 0 : shares[stage - 1];
      this.#evolution.stage(time + reached * length, input, out, this.state, shares[stage] * length);
      input = out;
    }
    return input;
  }
}
