import { requireInteger, requirePositive } from "@anechoic/core";
import { gaussRule, lagrangeBasis } from "@anechoic/math";
import type { DiscreteEvolution } from "./leapfrog.ts";
import type { Stepper } from "./stepper.ts";
import { type Multiple, Vectors } from "./vectors.ts";

/** The weights of the rates at steps 0, −1, −2, … in the integral of their polynomial over a share of a step. */
function adamsWeights(order: number, share: number): number[] {
  const levels = Float64Array.from({ length: order }, (_, level) => -level);
  const { points, weights } = gaussRule(2, [0, share]);
  const { values } = lagrangeBasis(levels, points);
  return Array.from(levels, (_, level) => weights[0] * values[level] + weights[1] * values[order + level]);
}

/** Adams-Bashforth steps of order 3 or 4, with one rate to a step. The first steps are classical Runge-Kutta ones. */
export class AdamsBashforth implements Stepper {
  /** By order: the greatest Δt |λ| that is stable in the whole left half-plane, and on its best ray. */
  static readonly reach: Readonly<Record<number, readonly [number, number]>> = { 3: [0.54, 0.724], 4: [0.3, 0.43] };

  readonly timeStep: number;
  readonly state: Float64Array;
  readonly saved: readonly Float64Array[];
  readonly #evolution: DiscreteEvolution;
  readonly #vectors: Vectors;
  /** Step n keeps its rate in place n modulo the order. */
  readonly #rates: readonly Float64Array[];
  readonly #spares: readonly Float64Array[];
  /** The sum of a whole step, for each place of the newest rate. */
  readonly #sums: readonly (readonly Multiple[])[];

  constructor(evolution: DiscreteEvolution, order: number, timeStep: number) {
    requireInteger("The order of Adams-Bashforth steps", order, 3, 4);
    this.timeStep = requirePositive("The time step", timeStep);
    this.#evolution = evolution;
    this.#vectors = new Vectors(evolution.size, order + 4, evolution.workspace);
    [this.state] = this.#vectors.all;
    this.#spares = this.#vectors.all.slice(1, 4);
    this.#rates = this.#vectors.all.slice(4);
    this.saved = [this.state, ...this.#rates];
    this.#sums = this.#rates.map((_, newest) => this.#sum(newest, 1));
  }

  start(): void {}

  step(time: number): void {
    this.#advance(time, 1, this.state);
  }

  peek(time: number, ahead: number): Float64Array {
    this.#advance(time, ahead / this.timeStep, this.#spares[0]);
    return this.#spares[0];
  }

  #sum(newest: number, share: number): Multiple[] {
    const order = this.#rates.length;
    return adamsWeights(order, share).map((weight, age) => [weight, this.#rates[(newest - age + order) % order]]);
  }

  #advance(time: number, share: number, out: Float64Array): void {
    const step = Math.round(time / this.timeStep);
    const newest = step % this.#rates.length;
    this.#evolution.rate(time, this.state, this.#rates[newest]);
    if (step + 1 < this.#rates.length) this.#startUp(time, share * this.timeStep, this.#rates[newest], out);
    else
      this.#vectors.combine(
        out,
        this.state,
        this.timeStep,
        share === 1 ? this.#sums[newest] : this.#sum(newest, share),
      );
  }

  #startUp(time: number, length: number, first: Float64Array, out: Float64Array): void {
    const [total, trial, rate] = this.#spares;
    this.#vectors.combine(total, this.state, length, [[1 / 6, first]]);
    rate.set(first);
    for (const share of [1 / 2, 1 / 2, 1]) {
      this.#vectors.combine(trial, this.state, length, [[share, rate]]);
      this.#evolution.rate(time + share * length, trial, rate);
      this.#vectors.combine(total, total, length, [[1 / (6 * share), rate]]);
    }
    out.set(total);
  }
}
