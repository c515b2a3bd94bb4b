import { InputError, requireFinite, requirePositive } from "@anechoic/core";
import type { GridBoundary, Sides } from "@anechoic/grid";
import {
  Band,
  DAMPED_STEPS,
  Expression,
  type Model,
  matrixFunction,
  pulsating,
  type Side,
} from "@anechoic/grid/internal";
import { type GridLayerOptions, layerOn } from "./layer.ts";

/** See {@link sponge}. */
export interface SpongeOptions extends GridLayerOptions {
  /** The greatest rate of relaxation, in units of the fastest speed over the thickness; by default 20. */
  readonly strength?: number;
  /** The power of the depth with which it rises; by default 3. */
  readonly power?: number;
  /** The greatest added flow, in units of the fastest speed. It follows the mean flow, or else points outward. */
  readonly drift?: number;
}

const USUAL_CELLS = 30;

/** At the outer end of a layer, the penalty on what enters must be that of the speeds with the added flow. */
function closeDrift(model: Model, side: Side, flow: number): void {
  const { system, name } = model.dynamics;
  if (!system) {
    const message = `For ${name}, a sponge with a drift must be joined to one on the opposite side.`;
    throw new InputError("unfit-boundary", message);
  }
  const entering = (speed: number): number => (speed * side.outward < 0 ? speed : 0);
  const change = matrixFunction(system.fluxes[side.axis], (speed) => entering(speed + flow) - entering(speed));
  model.addRates(
    model.primary,
    Expression.mix(change, model.values).map((flux) => model.outflow(side, flux)),
  );
}

function addSponge(model: Model, side: Side, { strength = 20, power = 3, drift = 0, ...options }: SpongeOptions): void {
  const { axis } = side;
  const { speed, stream, nonlinear } = model.dynamics;
  const { widths } = model.grid.axes[axis];
  const rise = model.depths(side).map((depth) => depth ** requirePositive("The power of a sponge", power));
  const rate =
    (requirePositive("The strength of a sponge", strength) * speed) / layerOn(side, options, USUAL_CELLS).cells;
  const flow = requireFinite("The drift", drift) * speed * (Math.sign(stream?.velocity[axis] ?? 0) || side.outward);
  const relaxation = Band.diagonal(rise.map((share, node) => (-rate * share) / widths[node]));
  const convection = Band.diagonal(rise.map((share) => -flow * share));
  const nodes = model.lines.reduce((count, { size }) => count * size, 1);
  const ones = nonlinear && pulsating(model, new Float64Array(nodes).fill(1));
  const rates = model.values.map((values, index) =>
    (ones ? values.plus(ones, -nonlinear.ambient[index]) : values)
      .along(axis, relaxation)
      .plus(model.derivative(axis, values).along(axis, convection)),
  );
  model.addRates(model.primary, rates);
  if (flow !== 0 && !model.lines[axis].isPeriodic) closeDrift(model, side, flow);
}

/**
 * The classical sponge, −σ (Q − Q∞), as a baseline; with a drift it is Freund's buffer (1997). It serves every
 * equation, and is 30 cells thick by default.
 */
export function sponge(sides: Sides, options: SpongeOptions = {}): GridBoundary {
  return {
    role: "boundary",
    name: "the sponge",
    sides: [sides].flat(),
    plan: (_, ends) => ({
      isOpen: true,
      scheme: DAMPED_STEPS,
      layer: (side) => layerOn(side, options, USUAL_CELLS),
      write(model) {
        for (const side of ends) addSponge(model, side, options);
      },
    }),
  };
}
