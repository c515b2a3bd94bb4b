// The layer of Appelö and Colonius (2009). Derivatives across it are multiplied by η = 1 − σ, which slows waves almost
// to rest, and differences of high order remove them as they become too short for the grid:
//
//   u_t + η A u_x = −(γₖ/h) η (Δᵏ)ᵀ σ Δᵏ u.
//
// For a symmetric system the energy Σ |u|²/η cannot rise.
import { InputError, requireInteger, requirePositive } from "@anechoic/core";
import { central, type GridBoundary, type Sides } from "@anechoic/grid";
import { Band, DAMPED_STEPS, dissipation, type Model, type Side } from "@anechoic/grid/internal";
import { type GridLayerOptions, layerOn } from "./layer.ts";

/** The shape σ = (1 − ε)(1 − (1 − ζ)^p)^q of equation 4. */
export interface SuperGridProfile {
  /** p and q, by default 4 and 4. */
  readonly powers?: readonly [number, number];
  /** ε, the least share of their speed that waves keep; by default 10⁻⁴. */
  readonly floor?: number;
}

/** See {@link superGrid}. */
export interface SuperGridOptions extends GridLayerOptions, SuperGridProfile {
  /** γₖ for each k: a speed, or for k = 0 a rate. The default is one term, as high in order as the differences. */
  readonly damping?: Readonly<Record<number, number>>;
  /** False leaves the damping alone, as in a sponge. */
  readonly stretch?: boolean;
  /** The fields that are damped: by default all, or in an equation of second order the time derivatives. */
  readonly fields?: readonly string[];
}

/** A much thinner layer fails abruptly. */
const USUAL_CELLS = 30;

/** σ as a function of the depth, from 0 to 1. */
export function superGridProfile({ powers = [4, 4], floor = 1e-4 }: SuperGridProfile = {}): (depth: number) => number {
  const [p, q] = powers.map((power) => requirePositive("A power of the profile", power));
  if (floor >= 0 && floor < 1) return (depth) => (1 - floor) * (1 - (1 - depth) ** p) ** q;
  throw new InputError("bad-value", `The floor of the profile must be from 0 to below 1, but is ${floor}.`);
}

/** The damping whose greatest rate is about that of the fastest wave, and so costs no shorter step. */
function usualDamping({ differences, dynamics }: Model, axis: number, isStretched: boolean): Record<number, number> {
  const { order } = differences[axis];
  const power = order <= 4 ? order / 2 + 1 : Math.min(order / 2, 6);
  return { [power]: ((isStretched ? 6 : 1.5) * dynamics.speed) / 4 ** power };
}

function addDamping(model: Model, side: Side, options: SuperGridOptions): void {
  const { axis } = side;
  const { fields, isSecondOrder } = model.dynamics;
  const damped = (options.fields ?? fields.slice(isSecondOrder ? fields.length / 2 : 0)).map((name) =>
    model.indexOf(name),
  );
  const profile = model.depths(side).map(superGridProfile(options));
  const { widths } = model.grid.axes[axis];
  const weights = model.weights(axis);
  for (const [key, strength] of Object.entries(options.damping ?? usualDamping(model, axis, options.stretch ?? true))) {
    const power = requireInteger("The order k of a damping", Number(key), 0, 8);
    requirePositive("A damping", strength);
    const outer = model.metrics[axis].map(
      (metric, node) => -strength * metric * (power > 0 ? 1 / weights[node] : widths[node]),
    );
    const band = Band.diagonal(outer).times(dissipation(power, profile, model.lines[axis].isPeriodic));
    for (const index of damped) model.addRates([model.primary[index]], [model.values[index].along(axis, band)]);
  }
}

/**
 * The high-order super-grid layer. It has no auxiliary fields and serves every equation, also where a PML grows: in
 * oblique flow, anisotropic solids and plates. It is 30 cells thick by default, and prefers differences of order 8.
 */
export function superGrid(sides: Sides, options: SuperGridOptions = {}): GridBoundary {
  const profile = superGridProfile(options);
  const slowdown = options.stretch === false ? undefined : (depth: number): number => 1 - profile(depth);
  return {
    role: "boundary",
    name: "the super-grid layer",
    sides: [sides].flat(),
    plan(dynamics, ends) {
      if (dynamics.nonlinear && options.damping?.[0]) {
        throw new InputError("unfit-boundary", "A damping of order 0 would drain the gas itself. Use a sponge.");
      }
      return {
        isOpen: true,
        differences: { preferred: central(8) },
        scheme: dynamics.isSecondOrder ? undefined : DAMPED_STEPS,
        layer: (side) => ({ ...layerOn(side, options, USUAL_CELLS), slowdown }),
        write(model) {
          for (const side of ends) addDamping(model, side, options);
        },
      };
    },
  };
}
