import { InputError, requirePositive } from "@anechoic/core";
import type { Point, Varying } from "@anechoic/mesh";
import type { Matrix } from "../algebra/expression.ts";
import { pointwise } from "../algebra/pointwise.ts";
import { sample } from "../data.ts";
import type { Model } from "../model.ts";
import type { Dynamics, GridEquation } from "../terms.ts";
import { type GasOptions, gasOf } from "./euler.ts";
import { inviscidFluxes, primitives, type Transport, viscousFluxes } from "./gas-fluxes.ts";
import { VELOCITIES } from "./stream.ts";

/** See {@link navierStokes}. The gas is the undisturbed one. */
export interface NavierStokesOptions extends GasOptions {
  /** The dynamic viscosity of the undisturbed gas. The default, 0, gives the Euler equations. */
  readonly viscosity?: number;
  /** By default 0.7. */
  readonly prandtl?: number;
  /** Sutherland's temperature over that of the undisturbed gas; by default 0.383, as for air at 288 K. */
  readonly sutherland?: number;
  /** Smagorinsky's constant, for a large-eddy simulation. */
  readonly smagorinsky?: number;
  /** A steady force on each unit of mass: a component for each axis. */
  readonly force?: readonly Varying<number>[];
}

type Gas = Required<GasOptions>;

/** Turns (ρ, u, p) into (ρ, m, E). */
function conserve(values: Float64Array, heatRatio: number, point: Point): void {
  const last = values.length - 1;
  if (!(values[0] > 0 && values[last] > 0)) {
    throw new InputError(
      "bad-value",
      `The density and pressure at (${point.join(", ")}) are ${values[0]} and ${values[last]}. Both must be positive: ` +
        "they are whole values here, not perturbations.",
    );
  }
  values[last] /= heatRatio - 1;
  for (let at = 1; at < last; at++) {
    values[last] += (values[0] * values[at] ** 2) / 2;
    values[at] *= values[0];
  }
}

/** Undoes {@link conserve}. */
function unconserve(values: Float64Array, heatRatio: number): void {
  const last = values.length - 1;
  for (let at = 1; at < last; at++) {
    values[at] /= values[0];
    values[last] -= (values[0] * values[at] ** 2) / 2;
  }
  values[last] *= heatRatio - 1;
}

/** ∂F/∂(ρ, m, E) of the inviscid flux along an axis. */
function jacobianOf({ flow, speed, heatRatio }: Gas, axis: number): Matrix {
  const kinetic = Math.hypot(...flow) ** 2 / 2;
  const unit = (index: number): number[] => [0, ...flow, 0].map((_, at) => Number(at === index));
  const pressure = [kinetic, ...flow.map((part) => -part), 1].map((entry) => (heatRatio - 1) * entry);
  // Each flux is (its variable, plus p for the energy) × uⱼ, and p itself for the normal momentum.
  const perMass = [1, ...flow, speed ** 2 / (heatRatio - 1) + kinetic];
  const normalMomentum = unit(axis + 1).with(0, -flow[axis]);
  return perMass.map((share, row) => {
    const ofPressure = row === axis + 1 ? 1 : row === flow.length + 1 ? flow[axis] : 0;
    return unit(row).map((own, at) => own * flow[axis] + share * normalMomentum[at] + ofPressure * pressure[at]);
  });
}

function transportOf(model: Model, gas: Gas, options: NavierStokesOptions): Transport | undefined {
  const { viscosity = 0, prandtl = 0.7, sutherland = 0.383, smagorinsky = 0 } = options;
  if (viscosity === 0 && smagorinsky === 0) return undefined;
  const { axes } = model.grid;
  const cell = axes.reduce((volume, { from, to, nodes }) => (volume * (to - from)) / nodes.length, 1);
  return {
    viscosity: viscosity === 0 ? 0 : requirePositive("The viscosity", viscosity),
    heat: gas.speed ** 2 / gas.heatRatio,
    sutherland: requirePositive("Sutherland's constant", sutherland),
    conduction: gas.heatRatio / (gas.heatRatio - 1) / requirePositive("The Prandtl number", prandtl),
    mixing:
      smagorinsky === 0 ? 0 : (requirePositive("Smagorinsky's constant", smagorinsky) * cell ** (1 / axes.length)) ** 2,
  };
}

/** Adds ρf to the momentum, and m·f to the energy. */
function addForce(model: Model, force: readonly Varying<number>[]): void {
  const dimension = model.box.length;
  if (force.length !== dimension) throw new InputError("bad-value", `The force needs ${dimension} components.`);
  const parts = force.map((shape) => sample(model, "force", shape));
  const rates = pointwise(model.box, model.values.slice(0, -1), dimension + 1, (inputs, outputs) => {
    const power = outputs[dimension].fill(0);
    for (let axis = 0; axis < dimension; axis++) {
      const [part, density, momentum, out] = [parts[axis], inputs[0], inputs[axis + 1], outputs[axis]];
      for (let at = 0; at < power.length; at++) {
        out[at] = density[at] * part[at];
        power[at] += momentum[at] * part[at];
      }
    }
  });
  model.isForced = true;
  model.addRates(model.primary.slice(1), rates);
}

function writeGas(model: Model, gas: Gas, options: NavierStokesOptions): void {
  const dimension = model.box.length;
  const transport = transportOf(model, gas, options);
  const motion = pointwise(model.box, model.values, dimension + 1, primitives(gas.heatRatio));
  const slopes = transport ? model.box.flatMap((_, axis) => motion.map((part) => model.derivative(axis, part))) : [];
  const fluxes = model.products(
    [...model.values, ...motion, ...slopes],
    dimension * (dimension + 1),
    transport ? viscousFluxes(dimension, transport) : inviscidFluxes(dimension),
  );
  for (let axis = 0; axis < dimension; axis++) {
    const along = [model.values[axis + 1], ...fluxes.slice(axis * (dimension + 1), (axis + 1) * (dimension + 1))];
    model.transport[axis] = model.divergence(axis, along).map((part) => part.times(-1));
  }
  if (options.force) addForce(model, options.force);
}

function gasDynamics(options: NavierStokesOptions, dimension: number): Dynamics {
  const gas = gasOf(options, dimension);
  const { flow, speed, density, heatRatio } = gas;
  const fields = ["density", ...VELOCITIES.slice(0, dimension), "pressure"];
  const ambient = Float64Array.of(density, ...flow, (density * speed ** 2) / heatRatio);
  conserve(ambient, heatRatio, []);
  return {
    name: "the Navier-Stokes equations",
    fields,
    speed: speed + Math.hypot(...flow),
    stream: { velocity: flow, speed },
    nonlinear: { ambient: [...ambient], jacobians: flow.map((_, axis) => jacobianOf(gas, axis)) },
    walls: { slip: (axis) => ({ sealed: fields.filter((name) => name !== VELOCITIES[axis]) }) },
    encode: (values, point) => conserve(values, heatRatio, point),
    decode: (values) => unconserve(values, heatRatio),
    write: (model) => writeGas(model, gas, options),
  };
}

/**
 * The compressible Navier-Stokes equations of a perfect gas, for flow without shocks. The fields `density`, `u`, `v`,
 * `w` and `pressure` are whole values, and a source of one adds mass, momentum or energy. Walls are `slip`.
 */
export function navierStokes(options: NavierStokesOptions = {}): GridEquation {
  return { role: "equation", on: (dimension) => gasDynamics(options, dimension) };
}
