import { InputError, NumericalError, requirePositive, type Warning } from "@anechoic/core";
import type { SolverOptions } from "@anechoic/linalg";
import type { TransientSystem } from "@anechoic/system";
import { longStepTableau, rungeKuttaTableau } from "../methods.ts";
import { NestedRungeKutta } from "../nested.ts";
import { RungeKutta } from "../runge-kutta.ts";
import { fitStep } from "../schedule.ts";
import { type Accuracy, accurateStep, leadingError, stableStep } from "../stability.ts";
import type { Evolution, Stepper } from "../stepper.ts";
import { stabilityPolynomial, type Tableau } from "../tableau.ts";
import { Dynamics } from "./dynamics.ts";
import { ExplicitForm } from "./explicit.ts";
import { Newmark, type NewmarkParameters } from "./newmark.ts";

/** An explicit scheme of one's own, for the first-order form of a system. */
export interface ExplicitScheme {
  readonly type: "explicit";
  /** The greatest product of the step and the spectral radius at which it is stable. */
  readonly reach: number;
  stepper(evolution: Evolution, timeStep: number): Stepper;
}

/** How a transient system is stepped. Runge-Kutta is of order 4 by default, and Newmark has β = ¼ and γ = ½. */
export type Scheme =
  | { readonly type: "runge-kutta"; readonly order?: number; readonly tableau?: Tableau }
  | ({ readonly type: "newmark" } & Partial<NewmarkParameters>)
  | ExplicitScheme;

/** What a stepper is chosen from. */
export interface SchemeOptions extends SolverOptions {
  readonly endTime: number;
  /** @internal Times that a chosen step tries to meet, such as those of the outputs. */
  readonly meets?: readonly number[];
  /** @internal Rising times at which a force jumps or has a kink. Runge-Kutta steps are split there. */
  readonly breaks?: readonly number[];
  /** By default Runge-Kutta if the system has an explicit form, and else Newmark. */
  readonly scheme?: Scheme;
  /** By default, a little under the stable limit. */
  readonly timeStep?: number;
  /** @internal The share of the chosen step that is taken, 1 by default. The choice knows nothing of stiff forces. */
  readonly stepShare?: number;
  /**
   * Bounds the step that is chosen. With it, the Runge-Kutta method is by default the cheapest that meets it.
   * @internal
   */
  readonly accuracy?: Accuracy;
  /** @internal A run of more steps is refused as too large. The default is 10⁹. */
  readonly mostSteps?: number;
}

/** A stepper for a system. Its state holds u and then u̇. */
export interface PreparedStepper {
  readonly stepper: Stepper;
  readonly warnings: readonly Warning[];
  /** Frees the factors and ends the threads. */
  dispose(): void;
}

/** The share of the estimated stable step that is taken, since the estimate of the radius falls short. */
const SAFETY = 0.94;

/** The steps past which a scheme is in doubt, and past which it is sure to blow up; and one that suits it. */
interface StepLimits {
  readonly stable: number;
  readonly hopeless: number;
  readonly usual: number;
}

function tableauOf(scheme: Scheme & { type: "runge-kutta" }): Tableau {
  return scheme.tableau ?? rungeKuttaTableau(scheme.order ?? 4);
}

function newmarkParameters({ beta = 0.25, gamma = 0.5 }: Partial<NewmarkParameters>): NewmarkParameters {
  if (beta >= 0 && beta <= 1 && gamma >= 0.5 && gamma <= 2) return { beta, gamma };
  throw new InputError(
    "bad-value",
    `Newmark needs β from 0 to 1 and γ from ½ to 2, but they are ${beta} and ${gamma}.`,
  );
}

function limitsOf(scheme: Scheme, radius: number, endTime: number): StepLimits {
  if (scheme.type === "runge-kutta") {
    const stable = stableStep(tableauOf(scheme), radius, endTime);
    return { stable, hopeless: 1.1 * stableStep(tableauOf(scheme), radius, endTime / 30), usual: SAFETY * stable };
  }
  let reach = scheme.type === "explicit" ? scheme.reach : Infinity;
  if (scheme.type === "newmark") {
    const { beta, gamma } = newmarkParameters(scheme);
    reach = 1 / Math.sqrt(Math.max(0, gamma / 2 - beta));
  }
  const stable = reach / radius;
  return { stable, hopeless: 1.1 * stable, usual: Math.min(SAFETY * stable, reach < Infinity ? Infinity : 1 / radius) };
}

function checkStep(
  timeStep: number,
  { stable, hopeless }: StepLimits,
  system: TransientSystem,
  radius: number,
): Warning[] {
  const { longest, reason } = system.stepLimit(radius);
  if (requirePositive("The time step", timeStep) > longest * (1 + 1e-12)) {
    const limit = longest.toPrecision(3);
    throw new InputError("time-step", `The time step ${timeStep} is too long: ${reason}. Take at most ${limit}.`);
  }
  const message =
    `The time step ${timeStep} is past the stable limit of this scheme and mesh, about ${stable.toPrecision(3)}. ` +
    "Shorten it, or leave it to be chosen.";
  if (timeStep > hopeless) throw new InputError("time-step", message);
  return timeStep > 1.05 * stable ? [{ code: "time-step", message }] : [];
}

function refuseSingular(remedy: string): never {
  throw new InputError(
    "singular-mass",
    `The system cannot be solved for its highest time derivatives, so it has no explicit form. ${remedy}`,
  );
}

/** The scheme that is asked for, by the caller or else by the terms. */
function askedScheme({ whyImplicit }: TransientSystem, scheme: Scheme | undefined): Scheme | undefined {
  if (whyImplicit === undefined) return scheme;
  if (scheme === undefined || (scheme.type === "newmark" && scheme.beta !== 0)) return scheme ?? { type: "newmark" };
  throw new InputError("needs-implicit", `${whyImplicit} needs an implicit scheme. Use { type: "newmark" }.`);
}

/** The longest step at which a scheme is as accurate as is asked. */
function stepFor(scheme: Scheme, { accuracy, endTime }: SchemeOptions): number {
  if (!accuracy) return Infinity;
  const [order, constant] = scheme.type === "runge-kutta" ? leadingError(tableauOf(scheme)) : [2, 1 / 6];
  return accurateStep(order, constant, accuracy, endTime);
}

/** Whether a step is a polynomial in the operator, which Horner's rule evaluates with few passes over memory. */
const isPolynomial = (form: ExplicitForm): boolean => form.dynamics.system.isHomogeneous && form.solver.isImmediate;

/** Order 4 where the step is short anyway, and else order 8. */
function cheapestScheme(form: ExplicitForm, radius: number, options: SchemeOptions): Scheme {
  const { accuracy, endTime, timeStep, meets = [] } = options;
  const tableaux = [rungeKuttaTableau(4), rungeKuttaTableau(8), ...(isPolynomial(form) ? [longStepTableau()] : [])];
  const costs = tableaux.slice(0, accuracy ? undefined : 1).map((tableau) => {
    const scheme = { type: "runge-kutta", tableau } as const;
    const stable = SAFETY * stableStep(tableau, radius, endTime);
    const longest = Math.min(stable, stepFor(scheme, options), form.dynamics.system.stepLimit(radius).longest);
    // A step that is given is best met by the first scheme that allows it, and else by the most stable.
    if (timeStep !== undefined) return timeStep <= longest ? -1 / tableau.b.length : 1 / stable;
    return tableau.b.length * Math.max(endTime / longest, meets.length);
  });
  return { type: "runge-kutta", tableau: tableaux[costs.indexOf(Math.min(...costs))] };
}

function explicitStepper(
  form: ExplicitForm,
  scheme: Exclude<Scheme, { type: "newmark" }>,
  timeStep: number,
  { breaks }: SchemeOptions,
): Stepper {
  if (scheme.type === "explicit") return scheme.stepper(form.evolution(timeStep, 4), timeStep);
  const tableau = tableauOf(scheme);
  return isPolynomial(form)
    ? new NestedRungeKutta(form.unforced(), [stabilityPolynomial(tableau)], timeStep)
    : new RungeKutta({ ...form.evolution(timeStep, tableau.b.length), breaks }, tableau, timeStep);
}

/** {@link prepareStepper} on a system that is laid out already. */
export async function prepareOn(dynamics: Dynamics, options: SchemeOptions): Promise<PreparedStepper> {
  const { endTime, meets, signal, onProgress, solver, threads, stepShare = 1, mostSteps = 1e9 } = options;
  const solving = { signal, onProgress, solver, threads };
  const { system } = dynamics;
  const asked = askedScheme(system, options.scheme);
  const isFree = (scheme?: Scheme): boolean => scheme?.type === "newmark" && limitsOf(scheme, 1, 1).stable === Infinity;
  const hasStep = options.timeStep !== undefined || options.accuracy !== undefined;
  const needsRadius = !hasStep || !isFree(asked);
  const form = needsRadius ? await ExplicitForm.of(dynamics, solving) : undefined;
  const radius = Math.max((await form?.spectralRadius()) ?? 0, 1e-3 / endTime);
  const scheme: Scheme = asked ?? (form ? cheapestScheme(form, radius, options) : { type: "newmark" });
  if (!form && scheme.type !== "newmark") refuseSingular('Use the scheme { type: "newmark" }.');
  if (!form && !hasStep) refuseSingular("Newmark's method will run it if given a time step.");

  const limits = limitsOf(scheme, radius, endTime);
  const longest = Math.min(limits.usual, stepFor(scheme, options), system.stepLimit(radius).longest);
  const timeStep = options.timeStep ?? fitStep(requirePositive("stepShare", stepShare) * longest, endTime, meets);
  const warnings = checkStep(timeStep, limits, system, radius);
  if (endTime / timeStep > mostSteps) {
    const steps = `${(endTime / timeStep).toPrecision(2)} steps of ${timeStep.toPrecision(2)}`;
    throw new NumericalError("too-large", `The run would take ${steps} on ${system.size} unknowns.`);
  }
  if (form && scheme.type !== "newmark") {
    return {
      stepper: explicitStepper(form, scheme, timeStep, options),
      warnings,
      dispose: () => form.solver.dispose(),
    };
  }
  form?.solver.dispose();
  const stepper = await Newmark.of(
    dynamics,
    newmarkParameters(scheme.type === "newmark" ? scheme : {}),
    timeStep,
    solving,
  );
  return { stepper, warnings, dispose: () => stepper.dispose() };
}

/** Chooses the scheme and the step for a system where they are not given, checks them where they are, and factors. */
export async function prepareStepper(system: TransientSystem, options: SchemeOptions): Promise<PreparedStepper> {
  requirePositive("The end time", options.endTime);
  const dynamics = await Dynamics.of(system, options.threads);
  try {
    const prepared = await prepareOn(dynamics, options);
    const dispose = (): void => {
      prepared.dispose();
      dynamics.pool.close();
    };
    return { ...prepared, dispose };
  } catch (error) {
    dynamics.pool.close();
    throw error;
  }
}
