// The conditions at the outer end of the spherically symmetric model, on v = ρu.
import { InputError, requireInteger } from "@anechoic/core";
import { LINEAR } from "../retarded/stencil.ts";
import { RetardedSum } from "../retarded/sum.ts";

/** The nodes ρ = inner + j h, and the step. The speed is 1. */
export interface RadialGrid {
  readonly inner: number;
  readonly spacing: number;
  readonly last: number;
  readonly timeStep: number;
}

/** What closes the model. */
export type RadialModelEnd =
  /** vₜ + v_ρ = 0, which is exact here: Givoli and Cohen (1995), eq. 24. */
  | { readonly type: "local" }
  /** Their eq. 6 on the sphere of a radius, by the trapezoidal rule on some points of a meridian. */
  | {
      readonly type: "two-surface";
      readonly radius: number;
      readonly points: number;
      /** As printed, v is the integral at the end. By default their difference meets the local condition. */
      readonly form?: "stable" | "printed";
      /** Of v_ρ on the sphere. The paper's is backward, and the default centered. */
      readonly difference?: "centered" | "backward";
    }
  /** Teng (2003), eq. 17. The diameter must be a whole number of steps. */
  | { readonly type: "one-surface" };

/** A condition at work. */
export interface RadialEnd {
  /** The last value of the next level, whose others are known. */
  close(time: number, now: Float64Array, next: Float64Array): number;
}

/** The box scheme for vₜ + v_ρ = 0 on the last cell, as the new value that it gives the end. */
function outgoing({ spacing, timeStep }: RadialGrid, inner: number, end: number, nextInner: number): number {
  return inner + ((timeStep - spacing) / (timeStep + spacing)) * (nextInner - end);
}

/** Gives Kirchhoff's integral for v at the last two nodes, one step after each level that it is shown. */
export function sphereIntegral(
  grid: RadialGrid,
  { radius, points, difference = "centered" }: RadialModelEnd & { type: "two-surface" },
): (time: number, v: Float64Array) => number[] {
  const { inner, spacing, last, timeStep } = grid;
  const node = Math.round((radius - inner) / spacing);
  if (!(node >= 1 && node <= last - 2)) {
    const message = `The radius ${radius} must be a cell outside the obstacle, and two inside the end, at least.`;
    throw new InputError("bad-value", message);
  }
  const rho = inner + node * spacing;
  const arc = Math.PI / (requireInteger("The number of points on a meridian", points, 3) - 1);
  const weights = Array.from({ length: points }, (_, ring) => 2 * Math.PI * rho ** 2 * Math.sin(ring * arc) * arc);
  const rings = weights.map((weight, ring) => {
    const normal = [Math.cos(ring * arc), Math.sin(ring * arc), 0];
    return { point: normal.map((part) => rho * part), area: normal.map((part) => weight * part) };
  });
  const radii = [last - 1, last].map((end) => inner + end * spacing);
  const targets = radii.map((value) => ({ point: [value, 0, 0], value }));
  const sum = new RetardedSum(rings, targets, { medium: { speed: 1 }, timeStep, stencil: LINEAR });
  const [values, fluxes] = [new Float64Array(points), new Float64Array(points)];
  return (time, v) => {
    const ahead = difference === "centered" ? 1 : 0;
    const slope = ((v[node + ahead] - v[node - 1]) / ((1 + ahead) * spacing) - v[node] / rho) / rho;
    for (let ring = 0; ring < points; ring++) fluxes[ring] = weights[ring] * slope;
    sum.record(values.fill(v[node] / rho), fluxes);
    return [...sum.read(time + timeStep)];
  };
}

function twoSurfaceEnd(grid: RadialGrid, condition: RadialModelEnd & { type: "two-surface" }): RadialEnd {
  const integrate = sphereIntegral(grid, condition);
  let earlier = [0, 0];
  return {
    close(time, now, next) {
      const { last } = grid;
      const [inside, end] = integrate(time, now);
      const mismatch = outgoing(grid, now[last - 1] - earlier[0], now[last] - earlier[1], next[last - 1] - inside);
      earlier = [inside, end];
      return condition.form === "printed" ? end : end + mismatch;
    },
  };
}

/** vⁿ − vⁿ⁻ᴸ + Δt Σ v_ρ = 0 on the last cell, summed over the L half levels that a wave takes to cross the sphere. */
function oneSurfaceEnd({ inner, spacing, last, timeStep }: RadialGrid): RadialEnd {
  const crossing = (2 * (inner + last * spacing)) / timeStep;
  if (Math.abs(crossing - Math.round(crossing)) > 1e-6) {
    throw new InputError("time-step", `The diameter must be a whole number of time steps, but is ${crossing}.`);
  }
  const means = new Array<number>(Math.round(crossing)).fill(0);
  const jumps = means.slice();
  const courant = timeStep / spacing;
  return {
    close(_, now, next) {
      means.push((now[last] + now[last - 1]) / 2);
      jumps.push(now[last] - now[last - 1]);
      for (const list of [means, jumps]) list.shift();
      const known = jumps.reduce((sum, jump) => sum + jump, -jumps[0] / 2);
      return (2 * (means[0] - courant * known) - (1 - courant) * next[last - 1]) / (1 + courant);
    },
  };
}

export function radialEnd(grid: RadialGrid, condition: RadialModelEnd): RadialEnd {
  if (condition.type === "two-surface") return twoSurfaceEnd(grid, condition);
  if (condition.type === "one-surface") return oneSurfaceEnd(grid);
  const { last } = grid;
  return { close: (_, now, next) => outgoing(grid, now[last - 1], now[last], next[last - 1]) };
}
