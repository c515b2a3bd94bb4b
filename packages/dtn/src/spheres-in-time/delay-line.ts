import { NumericalError } from "@anechoic/core";
import { lagrangeBasis, type ValuesAndDerivatives } from "@anechoic/math";

/** The steps through which a polynomial is laid. */
const STENCIL = 8;
const NODES = Float64Array.from({ length: STENCIL }, (_, node) => node);

/** The places within a step that are told apart, and the most whose weights a line keeps. */
const PLACES = 2 ** 36;
const MOST_BASES = 64;
/** In one line. A pair of spheres has a few dozen. */
const MOST_VALUES = 1e7;

/** A delay of so many steps is read from the middle of its stencil, at any stage of a step. That amplifies no wave. */
export const SHORTEST_DELAY = STENCIL / 2 + 1;

/** The steps of one run. */
export interface Clock {
  readonly timeStep: number;
  readonly endTime: number;
}

/** Some signals that are written at each step and read a fixed time later. They are zero before time 0. */
export class DelayLine {
  /** The last step that was written, and then a ring of steps. It is no longer than the delay needs. */
  readonly memory: Float64Array;
  /** What {@link read} gives: the signals, and their derivatives in time. */
  readonly values: Float64Array;
  readonly rates: Float64Array;
  readonly #delay: number;
  readonly #timeStep: number;
  readonly #length: number;
  readonly #starts = new Int32Array(STENCIL);
  readonly #bases = new Map<number, ValuesAndDerivatives>();

  constructor(width: number, delay: number, { timeStep, endTime }: Clock) {
    this.#delay = delay;
    this.#timeStep = timeStep;
    this.#length = Math.ceil(Math.min(delay, endTime) / timeStep) + STENCIL;
    if (width * this.#length > MOST_VALUES) {
      const message = `The waves on their way from a sphere would fill ${this.#length} steps of ${timeStep.toPrecision(2)}. Lengthen the step, or shorten the distances.`;
      throw new NumericalError("too-large", message);
    }
    this.memory = new Float64Array(1 + width * this.#length);
    this.values = new Float64Array(width);
    this.rates = new Float64Array(width);
  }

  /** The cleared place for the signals of the step at a time. */
  write(time: number): Float64Array {
    this.memory[0] = Math.round(time / this.#timeStep);
    const start = this.#startOf(this.memory[0]);
    return this.memory.subarray(start, start + this.values.length).fill(0);
  }

  /** Interpolates the signals that arrive at a time, at most a step after the last that was written. */
  read(time: number): void {
    const { memory, values, rates } = this;
    const place = (time - this.#delay) / this.#timeStep;
    const first = Math.min(Math.floor(place) + STENCIL / 2, memory[0]) - STENCIL + 1;
    const { values: weights, derivatives: slopes } = this.#basisAt(place - first);
    const starts = this.#starts;
    const oldest = Math.max(0, -first);
    const perStep = 1 / this.#timeStep;
    for (let node = oldest; node < STENCIL; node++) starts[node] = this.#startOf(first + node);
    for (let signal = 0; signal < values.length; signal++) {
      let value = 0;
      let slope = 0;
      for (let node = oldest; node < STENCIL; node++) {
        const entry = memory[starts[node] + signal];
        value += weights[node] * entry;
        slope += slopes[node] * entry;
      }
      values[signal] = value;
      rates[signal] = slope * perStep;
    }
  }

  /** The stages of all steps read at the same few places, up to rounding. */
  #basisAt(place: number): ValuesAndDerivatives {
    const key = Math.round(place * PLACES);
    const basis = this.#bases.get(key) ?? lagrangeBasis(NODES, Float64Array.of(key / PLACES));
    if (this.#bases.size < MOST_BASES) this.#bases.set(key, basis);
    return basis;
  }

  #startOf(step: number): number {
    return 1 + (step % this.#length) * this.values.length;
  }
}
