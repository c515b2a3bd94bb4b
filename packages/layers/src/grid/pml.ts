// The PML of Hu (2001). Time is first shifted by μx, with μ = U/(c² − U²), so that phase and energy travel the same
// way; then ∂ₓ becomes ∂ₓ/(1 + σ/∂ₜ). The unsplit and the split form differ only in their auxiliary fields.
import { InputError, requirePositive } from "@anechoic/core";
import { drp, type GridBoundary, type Sides } from "@anechoic/grid";
import {
  Band,
  DAMPED_STEPS,
  type Dynamics,
  Expression,
  type FirstOrderSystem,
  type Model,
  requireSystem,
  type Side,
} from "@anechoic/grid/internal";
import { hasBackwardWaves } from "./backward-waves.ts";
import { type GridLayerOptions, layerOn } from "./layer.ts";

/** See {@link gridPml}. */
export interface GridPmlOptions extends GridLayerOptions {
  /** σₘ Δx/c in σ = σₘ (1 − M²)(d/D)^β, equation 57; by default 2. */
  readonly strength?: number;
  /** β, by default 2. */
  readonly power?: number;
  /** In place of those two: σ at a depth from 0 to 1. */
  damping?(depth: number): number;
  /** A factor on the derivatives across the layer, which stretches it too. It needs the split form. */
  slowdown?(depth: number): number;
  /** Equations 32 and 33, or 10 and 11. The default is the first where it holds, and otherwise the second. */
  readonly form?: "unsplit" | "split";
  /** Without the shift of time, these are the older layers, which are unstable in a flow. */
  readonly timeShift?: boolean;
  /** ε of equation 55, which makes the unsplit form symmetrizable, and weakly unstable. */
  readonly symmetrizer?: number;
}

const NAME = "the PML";
const USUAL_CELLS = 16;

/** The layer on one side: σ along its axis, and μ. */
interface Slab {
  readonly side: Side;
  readonly damping: Band;
  readonly shift: number;
}

function slabOf(model: Model, side: Side, options: GridPmlOptions): Slab {
  const { stream, speed: fastest } = model.dynamics;
  const [flow, speed] = [stream?.velocity[side.axis] ?? 0, stream?.speed ?? fastest];
  const { widths } = model.grid.axes[side.axis];
  const strength = requirePositive("The strength of a PML", options.strength ?? 2);
  const power = requirePositive("The power of a PML", options.power ?? 2);
  const rates = model.depths(side).map((depth, node) => {
    if (depth === 0) return 0;
    return (
      options.damping?.(depth) ?? ((strength * (speed ** 2 - flow ** 2)) / (speed * widths[node])) * depth ** power
    );
  });
  if (!rates.every((rate) => rate >= 0 && rate < Infinity)) {
    throw new InputError("bad-value", "The damping of a PML must be finite and not negative at every depth.");
  }
  return {
    side,
    damping: Band.diagonal(rates),
    shift: options.timeShift === false ? 0 : flow / (speed ** 2 - flow ** 2),
  };
}

/** Equations 10 and 11, with the part U₁ that a layer damps held in that layer alone. */
function writeSplit(model: Model, { fluxes }: FirstOrderSystem, { side, damping, shift }: Slab): void {
  const { axis } = side;
  const carried = Expression.mix(fluxes[axis], model.values);
  for (const [index, flux] of carried.entries()) {
    if (flux.isZero) continue;
    const part = model.addField(model.layer(side));
    const loss = Expression.of(part).plus(flux, shift).along(axis, damping).times(-1);
    model.addRates([model.primary[index], part], [loss, loss.plus(model.transport[axis][index])]);
  }
}

/** A side's share of equations 32 and 33. Two layers that overlap in a corner each add half of σₓσᵧq there. */
function writeUnsplit(
  model: Model,
  { fluxes }: FirstOrderSystem,
  slab: Slab,
  slabs: readonly Slab[],
  symmetrizer: number,
): void {
  const { axis } = slab.side;
  const other = 1 - axis;
  const crossing = slabs.filter(({ side }) => side.axis === other);
  const crossDamped = (values: Expression): Expression =>
    Expression.sum(crossing.map(({ damping }) => values.along(other, damping)));
  const integrals = model.values.map((values, index) => {
    if (crossing.length === 0 && !fluxes[other]?.some((row) => row[index] !== 0)) return Expression.zero;
    const integral = model.addField(model.layer(slab.side));
    const symmetrizing = crossDamped(model.transport[axis][index]).plus(
      model.transport[other][index].along(axis, slab.damping),
    );
    model.addRates([integral], [values.plus(symmetrizing, symmetrizer)]);
    return Expression.of(integral);
  });
  const sideways = fluxes[other] ? model.divergence(other, Expression.mix(fluxes[other], integrals)) : integrals;
  const corners = integrals.map(crossDamped);
  const shifted = Expression.mix(
    fluxes[axis],
    model.values.map((values, index) => values.plus(corners[index])),
  );
  const losses = model.values.map((values, index) =>
    values
      .plus(sideways[index])
      .plus(corners[index], 1 / 2)
      .plus(shifted[index], slab.shift),
  );
  model.addRates(
    model.primary,
    losses.map((loss) => loss.along(axis, slab.damping).times(-1)),
  );
}

const hasCoupling = ({ coupling }: FirstOrderSystem): boolean => coupling.flat().some((entry) => entry !== 0);

function isUnsplit(model: Model, system: FirstOrderSystem, slabs: readonly Slab[], options: GridPmlOptions): boolean {
  const isAlone = model.edges.filter(({ layer }) => layer).length === slabs.length;
  const holds = model.box.length < 3 && isAlone && !hasCoupling(system) && !options.slowdown;
  if (holds || (options.form !== "unsplit" && !options.symmetrizer)) return holds && options.form !== "split";
  throw new InputError(
    "unfit-boundary",
    "The unsplit PML holds in one or two dimensions, as the only layer, without rotation, gravity or stretching. " +
      "Use the split form.",
  );
}

function warnOfGrowth(model: Model, system: FirstOrderSystem, slabs: readonly Slab[]): void {
  const slabsByAxis = [...new Map(slabs.map((slab) => [slab.side.axis, slab])).values()];
  const cause =
    (slabsByAxis.some(({ side, shift }) => hasBackwardWaves(system, side.axis, shift)) &&
      "the phase and the energy of some waves cross it in opposite senses") ||
    ("free" in model.dynamics.walls &&
      model.edges.some(({ plan }) => !plan.isOpen) &&
      "the faces of a solid guide backward waves") ||
    (hasCoupling(system) && "it is matched to waves without rotation, gravity or other coupling");
  if (!cause) return;
  const message = `The PML may grow without bound in a long run: ${cause}. A super-grid layer is stable.`;
  model.warnings.push({ code: "unstable-layer", message });
}

function refuseObliqueFlow({ stream }: Dynamics): void {
  if ((stream?.velocity.filter((part) => part !== 0).length ?? 0) <= 1) return;
  throw new InputError(
    "oblique-flow",
    "The PML needs a mean flow along one axis. Turn the grid, or use a super-grid layer.",
  );
}

/**
 * A perfectly matched layer for a linear first-order system on a grid, stable in a subsonic flow along an axis. It is
 * 16 cells thick by default, and prefers DRP differences and low-dispersion steps.
 */
export function gridPml(sides: Sides, options: GridPmlOptions = {}): GridBoundary {
  return {
    role: "boundary",
    name: NAME,
    sides: [sides].flat(),
    plan(dynamics, ends) {
      const system = requireSystem(dynamics, NAME);
      refuseObliqueFlow(dynamics);
      return {
        isOpen: true,
        differences: { preferred: drp() },
        scheme: { ...DAMPED_STEPS, preferred: { type: "low-dispersion" } },
        layer: (side) => ({ ...layerOn(side, options, USUAL_CELLS), slowdown: options.slowdown }),
        write(model) {
          const slabs = ends.map((side) => slabOf(model, side, options));
          const unsplit = isUnsplit(model, system, slabs, options);
          for (const slab of slabs) {
            if (unsplit) writeUnsplit(model, system, slab, slabs, options.symmetrizer ?? 0);
            else writeSplit(model, system, slab);
          }
          warnOfGrowth(model, system, slabs);
        },
      };
    },
  };
}
