import { InputError, requireFinite, requirePositive } from "@anechoic/core";
import type { Point } from "@anechoic/mesh";
import type { Matrix } from "../algebra/expression.ts";
import { sample, unitsOf } from "../data.ts";
import { matrixSum } from "../matrices.ts";
import type { Model } from "../model.ts";
import { pulsating } from "../sources.ts";
import type { Dynamics, GridEquation } from "../terms.ts";
import { firstOrder, matrixOn } from "./first-order.ts";
import { subsonic, VELOCITIES } from "./stream.ts";

/** A perfect gas in uniform motion. */
export interface GasOptions {
  /** The mean velocity. */
  readonly flow?: Point;
  /** The speed of sound, by default 1. */
  readonly speed?: number;
  /** The mean density, by default 1. Under gravity it is that at height 0. */
  readonly density?: number;
  /** γ, by default 1.4. */
  readonly heatRatio?: number;
}

/** See {@link linearizedEuler}. */
export interface LinearizedEulerOptions extends GasOptions {
  /** The Coriolis parameter f, for rotation in the plane of x and y. */
  readonly rotation?: number;
  /** The acceleration g, down the last axis of an isothermal atmosphere. */
  readonly gravity?: number;
  /** Leaves out the density, which then follows the pressure. */
  readonly isentropic?: boolean;
  /** Lets rotation act on the mean flow too, as if no pressure gradient held it (Dea 2008, IV.53). */
  readonly unbalanced?: boolean;
}

/** A gas with its defaults, checked. */
export function gasOf(options: GasOptions, dimension: number): Required<GasOptions> {
  const speed = requirePositive("The speed of sound", options.speed ?? 1);
  const { heatRatio = 1.4 } = options;
  requirePositive("The ratio of specific heats, less 1,", heatRatio - 1);
  const density = requirePositive("The density", options.density ?? 1);
  return { speed, density, heatRatio, flow: subsonic(options.flow, speed, dimension) };
}

function fluxOf(fields: readonly string[], { flow, speed, density }: Required<GasOptions>, axis: number): Matrix {
  const normal = VELOCITIES[axis];
  const entries: Record<string, number> = {
    [`density ${normal}`]: density,
    [`pressure ${normal}`]: density * speed ** 2,
    [`${normal} pressure`]: 1 / density,
  };
  return matrixOn(fields, (row, column) => (row === column ? flow[axis] : (entries[`${row} ${column}`] ?? 0)));
}

/**
 * The mean density falls as exp(−αz). The state holds the velocity times exp(−αz/2), and the density and pressure
 * divided by it: these obey equations with constant coefficients, and keep their size at all heights.
 */
function stratification(fields: readonly string[], decay: number): Pick<Dynamics, "encode" | "decode"> {
  const signs = fields.map((name) => (name === "density" || name === "pressure" ? 1 : -1));
  const scale = (sense: number) => (values: Float64Array, point: Point) => {
    for (const [at, sign] of signs.entries())
      values[at] *= Math.exp((sense * sign * decay * point[point.length - 1]) / 2);
  };
  return decay === 0 ? {} : { encode: scale(1), decode: scale(-1) };
}

function refuseMisfits({ rotation, gravity, isentropic }: LinearizedEulerOptions, flow: Point): void {
  const dimension = flow.length;
  const fault =
    (rotation && dimension < (gravity ? 3 : 2) && "Rotation needs two horizontal axes") ||
    (gravity && isentropic && "Gravity needs the density, so the gas cannot be isentropic") ||
    (gravity && flow[dimension - 1] !== 0 && "Under gravity the mean flow must be horizontal");
  if (fault) throw new InputError("bad-medium", `${fault}.`);
}

/** Adds the Coriolis force on the mean flow. */
function addInertialForce(model: Model, rotation: number, flow: Point): void {
  for (const [name, force] of Object.entries({ u: rotation * flow[1], v: -rotation * flow[0] })) {
    const index = model.indexOf(name);
    const units = unitsOf(model, index);
    const values = sample(model, "Coriolis force", force).map((value, at) => value * units[at]);
    model.addRates([model.primary[index]], [pulsating(model, values)]);
  }
}

function eulerDynamics(options: LinearizedEulerOptions, dimension: number): Dynamics {
  const gas = gasOf(options, dimension);
  const { flow, speed, density } = gas;
  refuseMisfits(options, flow);
  const rotation = requireFinite("The rotation", options.rotation ?? 0);
  const gravity = requireFinite("The gravity", options.gravity ?? 0);
  const decay = (gas.heatRatio * gravity) / speed ** 2;
  const fields = [...(options.isentropic ? [] : ["density"]), ...VELOCITIES.slice(0, dimension), "pressure"];
  const up = VELOCITIES[dimension - 1];
  const entries: Record<string, number> = {
    "u v": rotation,
    "v u": -rotation,
    [`density ${up}`]: density * decay,
    [`pressure ${up}`]: density * gravity,
    [`${up} pressure`]: decay / density,
    [`${up} density`]: -gravity / density,
  };
  const fluxes = flow.map((_, axis) => fluxOf(fields, gas, axis));
  const forces = matrixOn(fields, (row, column) => entries[`${row} ${column}`] ?? 0);
  const { system, write } = firstOrder({
    fluxes,
    coupling: matrixSum([1, forces], [-decay / 2, fluxes[dimension - 1]]),
  });
  const isMirror = (axis: number): boolean => (gravity === 0 || axis < dimension - 1) && (rotation === 0 || axis === 2);
  return {
    name: "the linearized Euler equations",
    fields,
    speed: speed + Math.hypot(...flow),
    stream: { velocity: flow, speed },
    density,
    system,
    walls: {
      // Sealing alone would do, but leaves a fast mode on the wall that shortens the time step.
      hard: (axis) => ({
        sealed: fields.filter((name) => name === "density" || name === "pressure"),
        pinned: [VELOCITIES[axis]],
        isMirror: isMirror(axis),
      }),
      soft: (axis) => ({ sealed: [VELOCITIES[axis]], pinned: ["pressure"], isMirror: isMirror(axis) }),
    },
    ...stratification(fields, decay),
    write(model) {
      if (gravity !== 0 && model.edges.every(({ side }) => side.axis < dimension - 1)) {
        throw new InputError("bad-medium", "Under gravity the last axis cannot be periodic.");
      }
      write(model);
      if (options.unbalanced && rotation !== 0) addInertialForce(model, rotation, flow);
    },
  };
}

/**
 * Sound, vorticity and entropy waves in a uniform subsonic flow, with rotation and gravity if wanted. The fields are
 * the perturbations `density`, `u`, `v`, `w` and `pressure`. Walls are `hard` or `soft`.
 */
export function linearizedEuler(options: LinearizedEulerOptions = {}): GridEquation {
  return { role: "equation", on: (dimension) => eulerDynamics(options, dimension) };
}
