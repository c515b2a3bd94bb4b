import { requirePositive } from "@anechoic/core";
import type { Evolution, Stepper } from "./stepper.ts";
import { type Multiple, Vectors } from "./vectors.ts";

/** An evolution whose rate is there at once, and whose boundary conditions may be differences in time. */
export interface DiscreteEvolution extends Evolution {
  rate(time: number, state: Float64Array, out: Float64Array): void;
  /** Overwrites the entries of the next state that follow from its other entries and from the present state. */
  complete?(time: number, present: Float64Array, next: Float64Array): void;
}

/** How a scheme of two levels gets its second: by a step of Euler's method, or as a copy of the first. */
export type LeapfrogStart = "euler" | "copy";

/** yⁿ⁺¹ = yⁿ⁻¹ + 2Δt f(yⁿ). It is stable for Δt |λ| < 1 if nothing is damped, and otherwise never. */
export class Leapfrog implements Stepper {
  readonly timeStep: number;
  readonly state: Float64Array;
  readonly saved: readonly Float64Array[];
  readonly #evolution: DiscreteEvolution;
  readonly #start: LeapfrogStart;
  readonly #vectors: Vectors;
  readonly #previous: Float64Array;
  readonly #next: Float64Array;
  readonly #rate: readonly Multiple[];

  constructor(evolution: DiscreteEvolution, timeStep: number, start: LeapfrogStart = "euler") {
    this.timeStep = requirePositive("The time step", timeStep);
    this.#evolution = evolution;
    this.#start = start;
    this.#vectors = new Vectors(evolution.size, 3, evolution.workspace);
    [this.state, this.#previous, this.#next] = this.#vectors.all;
    this.saved = [this.state, this.#previous];
    this.#rate = [[1, this.#next]];
  }

  start(): void {
    this.#previous.set(this.state);
  }

  step(time: number): void {
    this.#findNext(time);
    this.#previous.set(this.state);
    this.state.set(this.#next);
  }

  /** On the parabola through three levels, or in the first step on the line through two. */
  peek(time: number, ahead: number): Float64Array {
    this.#findNext(time);
    const share = ahead / this.timeStep;
    const bend = time === 0 ? 0 : (share * (share - 1)) / 2;
    this.#vectors.combine(this.#next, this.state, 1, [
      [share + bend, this.#next],
      [-share - 2 * bend, this.state],
      [bend, this.#previous],
    ]);
    return this.#next;
  }

  #findNext(time: number): void {
    const steps = time > 0 ? 2 : Number(this.#start === "euler");
    this.#evolution.rate(time, this.state, this.#next);
    this.#vectors.combine(this.#next, this.#previous, steps * this.timeStep, this.#rate);
    this.#evolution.complete?.(time, this.state, this.#next);
  }
}
