// The buffer of Colonius and Ran (2002). A window h, which falls from 1 to 0 across it, slows the fluxes, and a
// viscosity that follows its slope removes what gathers there (their equation 29):
//
//   Q_t + Σ (hⱼ + Δxⱼ² hⱼ″) ∂ⱼFⱼ = 2 a (M + 1) Σ Δxⱼ² |hⱼ′| ∂ⱼ²Q.
import { InputError, requirePositive } from "@anechoic/core";
import { fourier, type GridBoundary, type Sides } from "@anechoic/grid";
import {
  DAMPED_STEPS,
  Expression,
  isUniform,
  type Matrix,
  type Model,
  matrixFunction,
  requireSystem,
  type Side,
} from "@anechoic/grid/internal";
import { type GridLayerOptions, layerOn } from "./layer.ts";

/** A value, and its first and second derivatives. */
type Jet = readonly [value: number, slope: number, curvature: number];

/** See {@link windowBuffer}. */
export interface WindowBufferOptions extends Omit<GridLayerOptions, "joined"> {
  /** s of equation 30, from 2 to 4; by default 4. */
  readonly steepness?: number;
  /** In place of that: a smooth fall from 1 to 0 as the depth goes from 0 to 1, which is defined at any depth. */
  window?(depth: number): readonly [value: number, slope: number, curvature: number];
  /** The speed a (M + 1) in the viscosity: by default that of the undisturbed medium. With 0, the window is alone. */
  readonly speed?: number;
  /** Equation 29 (the default), or equation 24 with the flux Jacobians of the undisturbed medium. */
  readonly form?: "scalar" | "flux-split";
}

const NAME = "the window buffer";
const USUAL_CELLS = 20;

/** The window along one axis: h, Δx h′ and Δx² h″ at a coordinate. */
interface AxisWindow {
  readonly axis: number;
  readonly spacing: number;
  at(coordinate: number): Jet;
}

function tanhWindow(steepness: number): (depth: number) => Jet {
  return (depth) => {
    const step = Math.tanh(steepness * (2 * depth - 1));
    return [(1 - step) / 2, -steepness * (1 - step ** 2), 4 * steepness ** 2 * step * (1 - step ** 2)];
  };
}

/** Equation 30, with the images that make it smooth where the two buffers meet. */
function windowAlong(model: Model, ends: readonly Side[], options: WindowBufferOptions): AxisWindow {
  const fall = options.window ?? tanhWindow(requirePositive("The steepness", options.steepness ?? 4));
  const { axis } = ends[0];
  const { from, to, widths } = model.grid.axes[axis];
  const falls = ends.flatMap((side) => {
    const { cells } = layerOn(side, options, USUAL_CELLS);
    return [from, to].map((seam) => ({ seam, slope: side.outward / cells }));
  });
  return {
    axis,
    spacing: widths[0],
    at: (coordinate) =>
      falls.reduce(
        (sum: Jet, { seam, slope }) => {
          const [value, first, second] = fall(1 + (slope * (coordinate - seam)) / widths[0]);
          return [sum[0] + value, sum[1] + slope * first, sum[2] + slope ** 2 * second];
        },
        [-1, 0, 0],
      ),
  };
}

/** Equation 29. */
function writeScalar(model: Model, { axis, spacing, at }: AxisWindow, speed: number): void {
  const fluxFactor = (coordinate: number): number => at(coordinate)[0] + at(coordinate)[2];
  const viscosity = (coordinate: number): number => 2 * speed * spacing * Math.abs(at(coordinate)[1]);
  model.transport[axis] = model.transport[axis].map((part) => model.scaled(axis, fluxFactor, part));
  model.addRates(
    model.primary,
    model.values.map((values) => model.scaled(axis, viscosity, model.secondDerivative(axis, values))),
  );
}

/**
 * Equation 24: the whole window H = Π hⱼ, and the viscosity 2Δx² Σ |∂ₖH| |Aₖ| ∂ₖ²Q. The printed one has mixed
 * derivatives ∂ₖ∂ⱼ too, which amplify waves that run nearly along the buffer.
 */
function writeFluxSplit(model: Model, windows: readonly AxisWindow[], jacobians: readonly Matrix[]): void {
  const windowed = (values: Expression, special?: AxisWindow, factor: (jet: Jet) => number = () => 1): Expression =>
    windows.reduce(
      (product, window) =>
        model.scaled(window.axis, (x) => (window === special ? factor(window.at(x)) : window.at(x)[0]), product),
      values,
    );
  for (const [axis, parts] of model.transport.entries()) {
    model.transport[axis] = parts.map((part) =>
      Expression.sum([windowed(part), ...windows.map((window) => windowed(part, window, (jet) => jet[2]))]),
    );
  }
  for (const window of windows) {
    const upwinded = Expression.mix(matrixFunction(jacobians[window.axis], Math.abs), model.values);
    const viscosity = (jet: Jet): number => 2 * window.spacing * Math.abs(jet[1]);
    model.addRates(
      model.primary,
      upwinded.map((values) => windowed(model.secondDerivative(window.axis, values), window, viscosity)),
    );
  }
}

/**
 * The super-grid buffer for compressible flow. It needs no target state and no labels of inflow and outflow, so strong
 * vortices and backflow may pass. It takes both sides of an axis, is 20 cells thick by default, and prefers Fourier
 * differences. It is a low-order absorber: for linear waves `superGrid` is far more accurate.
 */
export function windowBuffer(sides: Sides, options: WindowBufferOptions = {}): GridBoundary {
  return {
    role: "boundary",
    name: NAME,
    sides: [sides].flat(),
    plan(dynamics, ends, grid) {
      const jacobians = dynamics.nonlinear?.jacobians ?? requireSystem(dynamics, NAME).fluxes;
      const pairs = grid.axes
        .map((_, axis) => ends.filter((side) => side.axis === axis))
        .filter((pair) => pair.length > 0);
      if (pairs.some((pair) => pair.length < 2 || !isUniform(grid.axes[pair[0].axis]))) {
        throw new InputError(
          "unfit-boundary",
          "The window buffer must have both sides of an axis that is not stretched.",
        );
      }
      const speed = options.speed === 0 ? 0 : requirePositive("The speed", options.speed ?? dynamics.speed);
      return {
        isOpen: true,
        differences: { preferred: fourier({ dealias: dynamics.nonlinear !== undefined }) },
        scheme: DAMPED_STEPS,
        layer: (side) => layerOn(side, { ...options, joined: true }, USUAL_CELLS),
        write(model) {
          const windows = pairs.map((pair) => windowAlong(model, pair, options));
          if (options.form === "flux-split") writeFluxSplit(model, windows, jacobians);
          else for (const window of windows) writeScalar(model, window, speed);
        },
      };
    },
  };
}
