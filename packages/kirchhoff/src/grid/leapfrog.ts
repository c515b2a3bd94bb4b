import type { Stepper } from "@anechoic/time";
import { dissipateAlong } from "../dissipation.ts";
import type { Edge } from "./closure.ts";
import type { Forcing } from "./data.ts";
import type { Interior } from "./interior.ts";
import type { Lattice } from "./lattice.ts";

/** The parts of a run on a lattice. */
export interface LatticeScheme {
  readonly lattice: Lattice;
  readonly interior: Interior;
  readonly forcing: Forcing;
  readonly edge: Edge;
  readonly timeStep: number;
  readonly dissipation: number;
}

/** Centered steps, Teng (2003), eq. 24, from a field and its velocity. It keeps uⁿ, which is the state, and uⁿ − uⁿ⁻¹. */
export function leapfrog(scheme: LatticeScheme, state: Float64Array, velocity: Float64Array): Stepper {
  const { lattice, interior, forcing, edge, timeStep, dissipation } = scheme;
  const [change, acceleration, next] = [0, 1, 2].map(() => new Float64Array(state.length));
  const { components, isPlain, constrain } = interior;
  const accelerate = (time: number): void => {
    interior.accelerate(time, state, acceleration);
    forcing.add(time, state, acceleration);
  };
  const advance = (time: number, isTrial: boolean): void => {
    accelerate(time);
    for (let at = 0; at < next.length; at++) next[at] = state[at] + change[at] + timeStep ** 2 * acceleration[at];
    for (let axis = 0; axis < 3 && dissipation > 0; axis++) {
      dissipateAlong(components * lattice.strides[axis], lattice.counts[axis], dissipation, change, next, isPlain);
    }
    constrain?.(time + timeStep, next);
    edge.close(time, next, isTrial);
  };
  return {
    timeStep,
    state,
    saved: [state, change, ...edge.saved],
    start(time) {
      constrain?.(time, state);
      accelerate(time);
      change.set(velocity.map((rate, at) => timeStep * (rate - (timeStep / 2) * acceleration[at])));
      edge.record(time, state);
    },
    step(time) {
      advance(time, false);
      for (let at = 0; at < next.length; at++) change[at] = next[at] - state[at];
      state.set(next);
      edge.record(time + timeStep, state);
    },
    peek(time, ahead) {
      advance(time, true);
      const share = ahead / timeStep;
      for (let at = 0; at < next.length; at++) {
        next[at] = state[at] + (share / 2) * ((1 + share) * (next[at] - state[at]) + (1 - share) * change[at]);
      }
      return next;
    },
  };
}
