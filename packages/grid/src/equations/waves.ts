import { InputError, requireFinite, requireInteger, requirePositive } from "@anechoic/core";
import type { Point } from "@anechoic/mesh";
import { Expression, type Matrix } from "../algebra/expression.ts";
import { diagonalMatrix, realEigenvalues } from "../matrices.ts";
import type { Model } from "../model.ts";
import type { Dynamics, GridEquation, WaveSystem } from "../terms.ts";
import { MOST_FIELDS } from "./first-order.ts";
import { subsonic } from "./stream.ts";

/** See {@link scalarWave}. */
export interface ScalarWaveOptions {
  /** By default 1. */
  readonly speed?: number;
  readonly dispersion?: number;
  readonly flow?: Point;
}

/** A layer of water. */
export interface WaterLayer {
  readonly thickness: number;
  /** By default 1. */
  readonly density?: number;
  readonly flow?: Point;
}

/** See {@link shallowWater}. */
export interface ShallowWaterOptions {
  /** From the top down. */
  readonly layers: readonly WaterLayer[];
  /** By default 9.81. */
  readonly gravity?: number;
  /** The Coriolis parameter f. */
  readonly rotation?: number;
}

/** −(2 U·∇ u_t + (U·∇)² u), with each ∂ⱼ² on the narrow stencil. */
function advection(model: Model, stream: Point, values: Expression, velocity: Expression): Expression {
  const parts = stream.flatMap((along, axis) => [
    model.derivative(axis, velocity.times(2 * along)),
    model.secondDerivative(axis, values.times(along ** 2)),
    ...stream
      .slice(0, axis)
      .map((across, other) =>
        model.derivative(axis, model.derivative(other, values.times(2 * along * across)).stored()),
      ),
  ]);
  return Expression.sum(parts).times(-1);
}

/** Takes out the energy that advection would bring in through the outer ends of layers that are not joined. */
function layerEnds(model: Model, stream: Point, values: Expression, velocity: Expression): Expression {
  const ends = model.edges.filter(({ side, layer }) => layer && !model.lines[side.axis].isPeriodic);
  const parts = ends.map(({ side }) => {
    const through = stream[side.axis];
    const rates = stream.map((along, axis) =>
      axis === side.axis
        ? velocity.times(Number(through * side.outward < 0))
        : model.derivative(axis, values.times(along)),
    );
    return model.outflow(side, Expression.sum(rates).times(through));
  });
  return Expression.sum(parts);
}

function writeWaves(model: Model, { squaredSpeeds, streams, dispersion }: WaveSystem): void {
  const values = model.values.slice(0, streams.length);
  const velocities = model.values.slice(streams.length);
  const accelerations = Expression.mix(squaredSpeeds, values).map((pressure, at) =>
    Expression.sum([
      ...model.box.map((_, axis) => model.secondDerivative(axis, pressure)),
      advection(model, streams[at], values[at], velocities[at]),
      layerEnds(model, streams[at], values[at], velocities[at]),
      values[at].times(-(dispersion ** 2)),
    ]),
  );
  model.addRates(model.primary, [...velocities, ...accelerations]);
}

/** The dynamics of a wave system whose fastest mode has a speed. */
function waveDynamics(name: string, unknowns: readonly string[], waves: WaveSystem, speed: number): Dynamics {
  const fields = [...unknowns, ...unknowns.map((unknown) => `${unknown}_t`)];
  const [velocity] = waves.streams.toSorted((a, b) => Math.hypot(...b) - Math.hypot(...a));
  return {
    name,
    fields,
    speed: speed + Math.hypot(...velocity),
    isSecondOrder: true,
    waves,
    stream: { velocity, speed },
    walls: { hard: () => ({ isMirror: true }), soft: () => ({ pinned: fields, isMirror: true }) },
    write: (model) => writeWaves(model, waves),
  };
}

/** (∂ₜ + flow·∇)² u − speed² ∇²u + dispersion² u = 0, for the fields `u` and `u_t`. Walls are `hard` or `soft`. */
export function scalarWave({ speed = 1, dispersion = 0, flow }: ScalarWaveOptions = {}): GridEquation {
  const squaredSpeeds = [[requirePositive("The speed", speed) ** 2]];
  requireFinite("The dispersion", dispersion);
  return {
    role: "equation",
    on: (dimension) =>
      waveDynamics(
        "the wave equation",
        ["u"],
        { squaredSpeeds, dispersion, streams: [subsonic(flow, speed, dimension)] },
        speed,
      ),
  };
}

/** W of van Joolen, Neta and Givoli (2004), equation 15. */
function layerMatrix(layers: readonly WaterLayer[], gravity: number): Matrix {
  requireInteger("The number of layers", layers.length, 1, MOST_FIELDS);
  const densities = layers.map(({ density = 1 }) => requirePositive("The density of a layer", density));
  if (densities.some((density, at) => density <= densities[at - 1])) {
    throw new InputError("bad-medium", "In shallow water, each layer must be denser than the one above it.");
  }
  return layers.map(({ thickness }, i) =>
    densities.map(
      (density) => gravity * requirePositive("A thickness", thickness) * Math.min(1, density / densities[i]),
    ),
  );
}

/** Refuses streams whose shear makes some speeds complex: the layers would then mix, at every wavelength. */
function requireStableShear(squaredSpeeds: Matrix, streams: readonly Point[]): void {
  for (let ray = 0; ray < 24; ray++) {
    const [cos, sin] = [Math.cos((ray * Math.PI) / 24), Math.sin((ray * Math.PI) / 24)];
    const carried = diagonalMatrix(streams.map(([x, y = 0]) => x * cos + y * sin));
    const identity = diagonalMatrix(streams.map(() => 1));
    const beside = (left: Matrix, right: Matrix): Matrix => left.map((row, at) => [...row, ...right[at]]);
    if (realEigenvalues([...beside(carried, identity), ...beside(squaredSpeeds, carried)])) continue;
    throw new InputError(
      "shear-instability",
      "The flows of the layers differ so much that the equations are ill-posed (Kelvin-Helmholtz instability). " +
        "Lessen the shear, or widen the difference of the densities.",
    );
  }
}

/**
 * Small waves in stacked layers of water, with rotation and a uniform flow in each. The fields `eta1`, `eta2`, … are
 * the changes of their thickness, which add up to the surface; `eta1_t`, … are their rates. Walls are `hard` or `soft`.
 */
export function shallowWater({ layers, gravity = 9.81, rotation = 0 }: ShallowWaterOptions): GridEquation {
  const squaredSpeeds = layerMatrix(layers, requirePositive("The gravity", gravity));
  const speed = requirePositive("The speed of the waves", Math.sqrt(realEigenvalues(squaredSpeeds)?.[0] ?? 0));
  const dispersion = requireFinite("The rotation", rotation);
  return {
    role: "equation",
    on(dimension) {
      if (dimension > 2) throw new InputError("bad-medium", "Shallow water has one or two dimensions, not three.");
      const streams = layers.map(({ flow }) => subsonic(flow, speed, dimension));
      requireStableShear(squaredSpeeds, streams);
      const unknowns = layers.map((_, at) => `eta${at + 1}`);
      return waveDynamics("shallow water", unknowns, { squaredSpeeds, streams, dispersion }, speed);
    },
  };
}
