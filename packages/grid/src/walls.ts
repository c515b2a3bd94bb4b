import { InputError } from "@anechoic/core";
import { suggestName } from "@anechoic/core/internal";
import type { Point } from "@anechoic/mesh";
import { Expression } from "./algebra/expression.ts";
import { isUniform, type Side } from "./grid.ts";
import { diagonalMatrix, incomingPart } from "./matrices.ts";
import { fieldIndex, type Model } from "./model.ts";
import { DAMPED_STEPS } from "./run/steppers.ts";
import { sampled } from "./sources.ts";
import type { Dynamics, FirstOrderSystem, GridBoundary, WallRule } from "./terms.ts";

/** One side, or several. */
export type Sides = string | readonly string[];

function ruleOf({ name, walls, stream, waves, speed }: Dynamics, type: string | undefined, side: Side): WallRule {
  const kinds = Object.keys(walls);
  if (!kinds.includes(type ?? kinds[0])) {
    throw new InputError(
      "unknown-wall",
      `There is no wall "${type ?? ""}" for ${name}. ${suggestName(type ?? "", kinds)}`,
    );
  }
  const streams = waves?.streams ?? (stream ? [stream.velocity] : []);
  if (streams.some((velocity) => Math.abs(velocity[side.axis]) > 1e-12 * speed)) {
    throw new InputError(
      "flow-through-wall",
      `The mean flow crosses the wall on the ${side.name} side. Open that side.`,
    );
  }
  return walls[type ?? kinds[0]](side.axis);
}

/**
 * A wall, which keeps the energy, also where it meets another. Each equation has its own kinds, of which the first is
 * the default: `hard` and `soft` for sound, `electric` and `magnetic` for light, `free` and `clamped` for solids.
 */
export function wall(sides: Sides, type?: string): GridBoundary {
  return {
    role: "boundary",
    name: "the wall",
    sides: [sides].flat(),
    plan(dynamics, ends, grid) {
      const rules = new Map(ends.map((side) => [side.name, ruleOf(dynamics, type, side)]));
      return {
        isOpen: false,
        blocked(side) {
          const sealed = (rules.get(side.name)?.sealed ?? []).map((name) => fieldIndex(dynamics.fields, name));
          return diagonalMatrix(dynamics.fields.map((_, index) => Number(sealed.includes(index))));
        },
        parities(side) {
          const { isMirror, sealed, pinned } = rules.get(side.name) ?? {};
          if (!isMirror || !isUniform(grid.axes[side.axis])) return undefined;
          return dynamics.fields.map((name) => ((sealed ?? pinned)?.includes(name) ? -1 : 1));
        },
        write(model) {
          for (const side of ends) {
            for (const name of rules.get(side.name)?.pinned ?? [])
              model.pins.push({ field: model.primary[model.indexOf(name)], side });
          }
        },
      };
    },
  };
}

/** The matrices of an equation, or a refusal in the name of a boundary that needs them. */
export function requireSystem({ name, system }: Dynamics, boundary: string): FirstOrderSystem {
  if (system) return system;
  throw new InputError(
    "unfit-boundary",
    `A linear first-order system is needed by ${boundary}, which cannot serve ${name}. Use a super-grid layer.`,
  );
}

/** See {@link upwind}. */
export interface UpwindOptions {
  /** The fields outside, of which the waves that travel inward are let in. They are zero unless given. */
  readonly outside?: Readonly<Record<string, (point: Point, time: number) => number>>;
}

function letIn(model: Model, side: Side, { fluxes }: FirstOrderSystem, outside: UpwindOptions["outside"] = {}): void {
  const values = model.values.map(() => Expression.zero);
  for (const [name, value] of Object.entries(outside)) {
    values[model.indexOf(name)] = sampled(model, name, model.face(side), value);
  }
  const flux = Expression.mix(incomingPart(fluxes[side.axis], side.outward), Expression.mix(fluxes[side.axis], values));
  model.addRates(
    model.primary,
    flux.map((part) => model.outflow(side, part).times(-1)),
  );
}

/**
 * The plainest open side: waves that meet it head-on leave, and those that enter are prescribed, by a penalty. It is
 * exact in one dimension, and reflects much of what arrives at a slant.
 */
export function upwind(sides: Sides, { outside }: UpwindOptions = {}): GridBoundary {
  const name = "the upwind side";
  return {
    role: "boundary",
    name,
    sides: [sides].flat(),
    plan(dynamics, ends) {
      const system = requireSystem(dynamics, name);
      return {
        isOpen: !outside,
        scheme: DAMPED_STEPS,
        blocked: ({ axis, outward }) => incomingPart(system.fluxes[axis], outward),
        write(model) {
          for (const side of ends) letIn(model, side, system, outside);
        },
      };
    },
  };
}
