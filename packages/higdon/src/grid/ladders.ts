import { InputError, requireFinite, requireInteger, requirePositive } from "@anechoic/core";
import { central, type GridBoundary, type Sides } from "@anechoic/grid";
import {
  type BoundaryPlan,
  type Dynamics,
  Expression,
  type Model,
  requireSystem,
  type Side,
} from "@anechoic/grid/internal";
import { MAX_FIELDS } from "../cosines.ts";
import { hasCorners, type Response, Rim, requirePlainNeighbours, type Wave } from "./rim.ts";
import { STEPWISE } from "./stepwise.ts";
import { addWaveLadders } from "./wave-ladder.ts";

/** See {@link givoliNeta}. */
export interface GivoliNetaOptions {
  /** J. */
  readonly order?: number;
  /** In place of that, the phase speeds along the normal that are to pass exactly. By default, that of the medium. */
  readonly speeds?: readonly number[];
  /** A speed for the waves that stand still on a side, as in print. It is unstable; without it they need none. */
  readonly falseFlow?: number;
}

/** See {@link hagstromWarburton}. It has J + 1 speeds. */
export interface HagstromWarburtonOptions extends GivoliNetaOptions {
  /** The recursion on the system itself (the default), or that of the wave equation on each field, which is less accurate. */
  readonly form?: "characteristic" | "wave";
}

function speedsOf(
  { stream, speed }: Dynamics,
  options: GivoliNetaOptions,
  usualOrder: number,
  extra: number,
): readonly number[] {
  const order = options.speeds ? options.speeds.length - extra : (options.order ?? usualOrder);
  const count = requireInteger("The order of a condition", order, 1 - extra, MAX_FIELDS) + extra;
  return (
    options.speeds?.map((given) => requirePositive("A speed", given)) ?? new Array(count).fill(stream?.speed ?? speed)
  );
}

/** The rates of equation VI.10, swept up the levels for a wave that leaves and down for one that enters. */
function twoSidedRates({ box, speed, drives, freeRate }: Wave, speeds: readonly number[]): Response {
  if (speed === 0) return { rate: freeRate, levels: drives.slice(1) };
  const driveOf = (j: number): Expression => (j === 0 ? drives[0] : drives[j].plus(drives[j + 1]));
  const rates = [freeRate, ...speeds.map(() => Expression.zero)];
  for (let step = 0; step < speeds.length; step++) {
    const j = speed > 0 ? step : speeds.length - 1 - step;
    // Those of ∂ₜξⱼ and ∂ₜξⱼ₊₁, with φ₁ in the units of φ₀.
    const weights = [1 - speed / speeds[j], Number(j > 0) + speed / speeds[j]];
    const [known, sought] = speed > 0 ? [0, 1] : [1, 0];
    rates[j + sought] = driveOf(j)
      .plus(rates[j + known], -weights[known])
      .times(1 / weights[sought])
      .stored(box);
  }
  return { rate: rates[0], levels: rates.slice(1) };
}

/** Step V.11 of (1 − λ/cⱼ) ∂ₜξⱼ + λ ξⱼ₊₁ = tⱼ, with ξⱼ₊₁ at the new time. */
function oneSidedStep(wave: Wave, speeds: readonly number[], timeStep: number): Response {
  const { box, speed, drives, freeRate } = wave;
  const values = wave.levels.map(Expression.of);
  const lead = (j: number): number => 1 - speed / speeds[j];
  const levels = values.map(() => Expression.zero);
  let rate = freeRate;
  if (speed > 0) {
    for (const [j, value] of values.entries()) {
      levels[j] = drives[j]
        .plus(rate, -lead(j))
        .times(1 / speed)
        .stored(box);
      rate = levels[j].plus(value, -1).times(1 / timeStep);
    }
    return { rate: freeRate, levels };
  }
  for (let j = values.length; j >= 0; j--) {
    rate = drives[j].plus(levels[j] ?? Expression.zero, -speed).times(1 / lead(j));
    if (j > 0) levels[j - 1] = values[j - 1].plus(rate, timeStep).stored(box);
  }
  return { rate, levels };
}

function rimOf(
  model: Model,
  sides: readonly Side[],
  name: string,
  count: number,
  { falseFlow = 0 }: GivoliNetaOptions,
): Rim {
  requirePlainNeighbours(model, sides, name);
  const warn = (message: string): number => model.warnings.push({ code: "unstable-boundary", message });
  if (falseFlow !== 0) warn("A false flow makes high orders blow up. Leave it out.");
  if (hasCorners(sides)) {
    warn(
      `The corners of ${name} are a heuristic: they reflect a few percent, and can blow up once sound has crossed the domain, the sooner in a mean flow or at a high order. A layer has neither fault.`,
    );
  }
  if (model.dynamics.encode && sides.some(({ axis }) => axis === model.box.length - 1)) {
    warn(`Under gravity, ${name} lets internal waves grow slowly at an open top or bottom. Keep to acoustic times.`);
  }
  return new Rim(model, requireSystem(model.dynamics, name), sides, count, requireFinite("The false flow", falseFlow));
}

/** A condition that needs a linear first-order system. Its name is for messages. */
function ladderOn(
  sides: Sides,
  name: string,
  plan: (dynamics: Dynamics, ends: readonly Side[]) => Omit<BoundaryPlan, "isOpen">,
): GridBoundary {
  return {
    role: "boundary",
    name,
    sides: [sides].flat(),
    plan(dynamics, ends) {
      requireSystem(dynamics, name);
      return { isOpen: true, ...plan(dynamics, ends) };
    },
  };
}

/** Whether the sides must take steps of their own, as they do under leapfrog and Lax-Wendroff steps. */
const isStepwise = ({ scheme }: Model): boolean => STEPWISE.scheme?.only?.accepts(scheme) ?? false;

function addTwoSided(model: Model, rim: Rim, speeds: readonly number[]): void {
  if (isStepwise(model)) {
    rim.addSteps((wave, timeStep) => {
      const { rate, levels } = twoSidedRates(wave, speeds);
      return { rate, levels: wave.levels.map((field, at) => Expression.of(field).plus(levels[at], timeStep)) };
    });
  } else rim.addRates((wave) => twoSidedRates(wave, speeds));
}

/**
 * The condition of Hagstrom and Warburton for a linear first-order system, with flow, rotation and gravity. Order J,
 * by default 8, has 2J + 1 factors. It prefers differences of order 6 with Runge-Kutta steps. Under leapfrog or
 * Lax-Wendroff steps the sides take steps of order 1, whose error hides any gain from J.
 */
export function hagstromWarburton(sides: Sides, options: HagstromWarburtonOptions = {}): GridBoundary {
  const name = "the Hagstrom-Warburton condition";
  return ladderOn(sides, name, (dynamics, ends) => {
    const speeds = speedsOf(dynamics, options, 8, 1);
    if (options.form === "wave" && (options.speeds || hasCorners(ends))) {
      throw new InputError("unfit-boundary", `The wave form of ${name} takes neither speeds nor corners.`);
    }
    return {
      differences: { preferred: central(6) },
      write(model) {
        if (options.form === "wave") {
          requirePlainNeighbours(model, ends, name);
          if (model.scheme.type === "leapfrog") {
            const message = `Under leapfrog steps the wave form of ${name} grows once sound has crossed the domain about ten times. Take other steps.`;
            model.warnings.push({ code: "unstable-boundary", message });
          }
          for (const side of ends) addWaveLadders(model, side, speeds.length - 1, isStepwise(model));
        } else addTwoSided(model, rimOf(model, ends, name, speeds.length, options), speeds);
      },
    };
  });
}

/**
 * The condition of Givoli and Neta for a linear first-order system, of order J, by default 3. It takes central
 * differences of order 2 with leapfrog or Lax-Wendroff steps, and its own step has an error that hides any gain beyond
 * that order. Corners blow up above order 1, which is then the default. A weak flow through a side can make it blow up
 * too: `hagstromWarburton` is the better choice.
 */
export function givoliNeta(sides: Sides, options: GivoliNetaOptions = {}): GridBoundary {
  const name = "the Givoli-Neta condition";
  return ladderOn(sides, name, (dynamics, ends) => {
    const speeds = speedsOf(dynamics, options, hasCorners(ends) ? 1 : 3, 0);
    return {
      ...STEPWISE,
      write: (model) =>
        rimOf(model, ends, name, speeds.length - 1, options).addSteps((wave, step) => oneSidedStep(wave, speeds, step)),
    };
  });
}
