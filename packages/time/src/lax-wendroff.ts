import { requirePositive } from "@anechoic/core";
import type { DiscreteEvolution } from "./leapfrog.ts";
import type { Stepper } from "./stepper.ts";
import { type Multiple, Vectors } from "./vectors.ts";

/** An evolution that knows how its second derivatives in space differ from first ones taken twice. */
export interface HyperbolicEvolution extends DiscreteEvolution {
  /** Writes what ÿ gains if each A²∂² is taken on three points: Σ A² (δ₊δ₋ − δ₀δ₀) y. */
  narrowing(state: Float64Array, out: Float64Array): void;
}

/** yⁿ⁺¹ = y + Δt ẏ + ½Δt² ÿ, as a midpoint step and the narrowing of ÿ that makes it stable. */
export class LaxWendroff implements Stepper {
  readonly timeStep: number;
  readonly state: Float64Array;
  readonly saved: readonly Float64Array[];
  readonly #evolution: HyperbolicEvolution;
  readonly #vectors: Vectors;
  readonly #next: Float64Array;
  readonly #rate: readonly [Multiple];

  constructor(evolution: HyperbolicEvolution, timeStep: number) {
    this.timeStep = requirePositive("The time step", timeStep);
    this.#evolution = evolution;
    this.#vectors = new Vectors(evolution.size, 3, evolution.workspace);
    [this.state, this.#next] = this.#vectors.all;
    this.saved = [this.state];
    this.#rate = [[1, this.#vectors.all[2]]];
  }

  start(): void {}

  step(time: number): void {
    this.#advance(time, this.timeStep);
    this.#evolution.complete?.(time, this.state, this.#next);
    this.state.set(this.#next);
  }

  peek(time: number, ahead: number): Float64Array {
    this.#advance(time, ahead);
    return this.#next;
  }

  #advance(time: number, length: number): void {
    const rate = this.#rate[0][1];
    this.#evolution.rate(time, this.state, rate);
    this.#vectors.combine(this.#next, this.state, length / 2, this.#rate);
    this.#evolution.rate(time + length / 2, this.#next, rate);
    this.#vectors.combine(this.#next, this.state, length, this.#rate);
    this.#evolution.narrowing(this.state, rate);
    this.#vectors.combine(this.#next, this.#next, length ** 2 / 2, this.#rate);
  }
}
