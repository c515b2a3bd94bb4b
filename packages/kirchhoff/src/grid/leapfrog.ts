import type { Stepper } from "@anechoic/time";
import { dissipateAlong } from "../dissipation.ts";
import type { Closure } from "./closure.ts";
import type { Lattice } from "./lattice.ts";

/** The parts of a run on a lattice. */
export interface LatticeScheme {
  readonly lattice: Lattice;
  readonly closure: Closure;
  readonly timeStep: number;
  readonly dissipation: number;
  /** Writes ü at all but the outermost nodes. */
  accelerate(time: number, u: Float64Array, out: Float64Array): void;
  /** Overwrites the nodes in obstacles. */
  constrain(time: number, u: Float64Array): void;
}

/** Centered steps, Teng (2003), eq. 24, from a field and its velocity. It keeps uⁿ, which is the state, and uⁿ − uⁿ⁻¹. */
export function leapfrog(scheme: LatticeScheme, state: Float64Array, velocity: Float64Array): Stepper {
  const { lattice, closure, timeStep, dissipation, accelerate, constrain } = scheme;
  const [change, acceleration, next] = [0, 1, 2].map(() => new Float64Array(state.length));
  const components = state.length / lattice.size;
  const advance = (time: number, isTrial: boolean): void => {
    accelerate(time, state, acceleration);
    for (let at = 0; at < next.length; at++) next[at] = state[at] + change[at] + timeStep ** 2 * acceleration[at];
    for (let axis = 0; axis < 3 && dissipation > 0; axis++) {
      dissipateAlong(components * lattice.strides[axis], lattice.counts[axis], dissipation, change, next);
    }
    constrain(time + timeStep, next);
    closure.close(time, next, isTrial);
  };
  return {
    timeStep,
    state,
    saved: [state, change, ...closure.saved],
    start(time) {
      constrain(time, state);
      accelerate(time, state, acceleration);
      change.set(velocity.map((rate, at) => timeStep * (rate - (timeStep / 2) * acceleration[at])));
      closure.record(state);
    },
    step(time) {
      advance(time, false);
      for (let at = 0; at < next.length; at++) change[at] = next[at] - state[at];
      state.set(next);
      closure.record(state);
    },
    peek(time, ahead) {
      advance(time, true);
      for (let at = 0; at < next.length; at++) next[at] = state[at] + (ahead / timeStep) * (next[at] - state[at]);
      return next;
    },
  };
}
