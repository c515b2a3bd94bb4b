import { solveDense } from "@anechoic/linalg";
import type { Dynamics } from "./dynamics.ts";

/**
 * The prescribed values over one step, as polynomials in time. Runge-Kutta stages integrate their acceleration like
 * that of any unknown: to impose the values on each stage would lower the order (Carpenter, Gottlieb, Abarbanel and
 * Don, 1995).
 */
export class WallMotion {
  /** The time at which the step starts, then the coefficients of each fixed unknown in the share of the step. */
  readonly history: Float64Array;
  readonly #dynamics: Dynamics;
  readonly #timeStep: number;
  /** Chebyshev points, from the step's end back to its start, and the matrix from values there to coefficients. */
  readonly #shares: number[];
  readonly #fit: Float64Array;

  constructor(dynamics: Dynamics, timeStep: number, degree: number) {
    const count = degree + 1;
    const shares = Array.from({ length: count }, (_, node) => (1 + Math.cos((Math.PI * node) / degree)) / 2);
    const square = new Float64Array(count * count);
    const powers = square.map((_, at) => shares[Math.floor(at / count)] ** (at % count));
    const identity = square.map((_, at) => Number(at % (count + 1) === 0));
    this.history = new Float64Array(1 + count * dynamics.fixed.length);
    this.#dynamics = dynamics;
    this.#timeStep = timeStep;
    this.#shares = shares;
    this.#fit = solveDense(count, powers, identity);
  }

  /** Fits the step that starts at `time`, and gives the fixed unknowns of the state their values and velocities. */
  begin(time: number, state: Float64Array): void {
    const { fixed, size } = this.#dynamics;
    const count = this.#shares.length;
    const { history } = this;
    history.fill(0)[0] = time;
    for (let node = 0; node < count; node++) {
      this.#dynamics.prescribe(time + this.#shares[node] * this.#timeStep, state);
      for (let index = 0, at = 1; index < fixed.length; index++) {
        const value = state[fixed[index]];
        for (let power = 0; power < count; power++) history[at++] += this.#fit[power * count + node] * value;
      }
    }
    for (let index = 0; index < fixed.length; index++) {
      state[size + fixed[index]] = history[2 + index * count] / this.#timeStep;
    }
  }

  /** Writes the acceleration of each fixed unknown to its place in `load`. */
  accelerate(time: number, load: Float64Array): void {
    const { fixed } = this.#dynamics;
    const count = this.#shares.length;
    const share = (time - this.history[0]) / this.#timeStep;
    for (let index = 0; index < fixed.length; index++) {
      let sum = 0;
      for (let power = count - 1; power >= 2; power--) {
        sum = sum * share + power * (power - 1) * this.history[1 + index * count + power];
      }
      load[fixed[index]] = sum / this.#timeStep ** 2;
    }
  }
}
