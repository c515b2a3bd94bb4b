import { InputError } from "@anechoic/core";
import { suggestName } from "@anechoic/core/internal";
import { RungeKutta, rungeKuttaTableau, type Soon, type Stepper } from "@anechoic/time";
import {
  AdamsBashforth,
  type DiscreteEvolution,
  LaxWendroff,
  Leapfrog,
  LOW_DISPERSION,
  NestedRungeKutta,
  nestedTableau,
  stabilityPolynomial,
  stableStep,
} from "@anechoic/time/internal";
import { Expression } from "../algebra/expression.ts";
import { compile } from "../algebra/program.ts";
import { matrixProduct } from "../matrices.ts";
import type { Model } from "../model.ts";
import type { Need } from "../terms.ts";
import { centeredSteps } from "./centered.ts";
import type { GridEvolution } from "./evolution.ts";

/**
 * A way to step in time. Runge-Kutta has an order from 2 to 10 and Adams-Bashforth 3 or 4; both default to 4. For an
 * equation of second order, leapfrog is the centered second difference, and its time derivatives lag by half a step.
 */
export type GridScheme =
  | { readonly type: "runge-kutta" | "adams-bashforth"; readonly order?: number }
  | { readonly type: "leapfrog"; readonly start?: "euler" | "copy" }
  | { readonly type: "low-dispersion" | "lax-wendroff" };

const NAMES: readonly GridScheme["type"][] = [
  "runge-kutta",
  "low-dispersion",
  "leapfrog",
  "lax-wendroff",
  "adams-bashforth",
];

/** A choice in full, or a refusal of an unknown one. */
export function gridScheme(choice: GridScheme | GridScheme["type"]): GridScheme {
  const full = typeof choice === "string" ? { type: choice } : choice;
  if (NAMES.includes(full.type)) return full;
  throw new InputError("unknown-scheme", `There is no scheme "${full.type}". ${suggestName(full.type, NAMES)}`);
}

/** The need of a boundary that damps: leapfrog would make its decay grow. */
export const DAMPED_STEPS: Need<GridScheme> = {
  preferred: { type: "runge-kutta" },
  only: { accepts: ({ type }) => type !== "leapfrog", words: "schemes that are stable under damping" },
};

/** A stepper whose step is still to be chosen. */
export interface Method {
  /** Δt |λ| up to which it is stable for every wave, damped or not; and beyond which it is for none. */
  readonly reach: readonly [safe: number, utmost: number];
  make(timeStep: number): Soon<Stepper>;
}

/** Whether a step multiplies the state by a polynomial of the operator. */
const isFree = (model: Model): boolean => !model.isForced && !model.dynamics.nonlinear;

function rungeKutta(model: Model, evolution: GridEvolution, order: number, radius: number): Method {
  const tableau = rungeKuttaTableau(order);
  const safe = radius * stableStep(tableau, radius, model.endTime);
  return {
    reach: [safe, order === 4 ? 2.96 : Math.max(1.25 * safe, 0.7 * tableau.b.length)],
    make: (timeStep) =>
      isFree(model)
        ? new NestedRungeKutta(evolution, [stabilityPolynomial(tableau)], timeStep)
        : new RungeKutta(evolution, tableau, timeStep),
  };
}

function lowDispersion(model: Model, evolution: GridEvolution, radius: number): Method {
  const safe = (radius * stableStep(nestedTableau(LOW_DISPERSION), radius, model.endTime)) / LOW_DISPERSION.length;
  return { reach: [safe, 3.4], make: (timeStep) => new NestedRungeKutta(evolution, LOW_DISPERSION, timeStep) };
}

/** The evolution with the boundaries' differences in time. */
function withUpdates(model: Model, { size, workspace, rate }: GridEvolution, timeStep: number): DiscreteEvolution {
  const update = compile(
    workspace,
    model.updates.flatMap((updates) => updates(timeStep)),
  );
  return { size, workspace, rate, complete: (time, now, next) => update(time, now.byteOffset, next.byteOffset, 0, 1) };
}

function laxWendroff(model: Model, evolution: GridEvolution): Method {
  const { system, name } = model.dynamics;
  if (!system)
    throw new InputError("unfit-scheme", `Lax-Wendroff steps need a linear first-order system, not ${name}.`);
  if (model.differences.some((differences) => differences.name !== "central(2)")) {
    throw new InputError("unfit-scheme", "Lax-Wendroff steps are stable only with central differences of order 2.");
  }
  const parts = system.fluxes.map((flux, axis) =>
    Expression.mix(matrixProduct(flux, flux), model.values).map((value) =>
      model.secondDerivative(axis, value).plus(model.sealedDerivative(axis, model.derivative(axis, value)), -1),
    ),
  );
  const narrow = compile(
    evolution.workspace,
    model.rates().map(({ field }, at) => ({ field, value: Expression.sum(parts.flatMap((part) => part[at] ?? [])) })),
  );
  const narrowing = (state: Float64Array, out: Float64Array): void => narrow(0, state.byteOffset, out.byteOffset, 0, 1);
  return {
    reach: [1 / parts.length, 1],
    make: (timeStep) => new LaxWendroff({ ...withUpdates(model, evolution, timeStep), narrowing }, timeStep),
  };
}

/** The model's stepper, for an operator of a spectral radius. */
export function methodOf(model: Model, evolution: GridEvolution, radius: number): Method {
  const { scheme, dynamics } = model;
  switch (scheme.type) {
    case "runge-kutta":
      return rungeKutta(model, evolution, scheme.order ?? 4, radius);
    case "low-dispersion":
      // The nested form would fall to order 2, so classical steps stand in.
      return isFree(model) ? lowDispersion(model, evolution, radius) : rungeKutta(model, evolution, 4, radius);
    case "adams-bashforth": {
      const { order = 4 } = scheme;
      return {
        reach: AdamsBashforth.reach[order] ?? [1, 1],
        make: (step) => new AdamsBashforth(evolution, order, step),
      };
    }
    case "lax-wendroff":
      return laxWendroff(model, evolution);
    case "leapfrog":
      if (dynamics.isSecondOrder) return centeredSteps(model, evolution.workspace, scheme.start);
      return { reach: [1, 1], make: (step) => new Leapfrog(withUpdates(model, evolution, step), step, scheme.start) };
  }
}
