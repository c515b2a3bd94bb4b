// What every time-harmonic problem does to reach its tolerance.
import { InputError, requireInteger, requirePositive, type Warning } from "@anechoic/core";
import { helmholtz, type SolverOptions, type Space } from "@anechoic/fem";
import { MAX_ORDER } from "@anechoic/fem/internal";
import type { Complex, Scalar } from "@anechoic/math";
import { KeyError } from "../file/document.ts";
import { ToleranceError } from "../tolerance.ts";
import { higherOrder, type Level } from "./level.ts";
import type { ScatteringProblem } from "./problem.ts";
import { approach, converge, type Ladder, type Verdict } from "./refinement.ts";

const DEFAULT_TOLERANCE = 1e-6;

/** What the user asks of the accuracy and the discretization. */
type Demands = Pick<ScatteringProblem, "tolerance" | "discretization">;

/** How one problem is solved at any level, and reported. */
export interface Search<Trial, Result> {
  readonly ladder: Ladder<Trial>;
  /** If the user's settings of a boundary put a floor under the error: the same ladder without them. */
  readonly uncapped?: Ladder<Trial>;
  /** Whether the cells cannot be made smaller. */
  readonly keepsSize?: boolean;
  /** The level at which to start, under what is fixed. */
  firstLevel(fixed: { readonly tolerance: number; readonly order?: number; readonly size?: number }): Level;
  /** `failure` holds a warning if the tolerance was missed. */
  resultOf(verdict: Verdict<Trial>, failure: readonly Warning[]): Result;
}

export function checkedWavenumber({ wavenumber }: { readonly wavenumber: Scalar }): Complex {
  try {
    const k = helmholtz({ wavenumber }).wavenumber as Complex;
    requirePositive("The real part of the wavenumber", k.re);
    return k;
  } catch (error) {
    throw error instanceof InputError ? new KeyError(["wavenumber"], error.code, error.message) : error;
  }
}

export function checkedTolerance({ tolerance = DEFAULT_TOLERANCE }: Demands): number {
  return requirePositive("The tolerance", tolerance);
}

/** The same options, with progress that says which space it is made on. */
export function labelled(options: SolverOptions, { order, size }: Space): SolverOptions {
  const { onProgress } = options;
  return {
    ...options,
    onProgress:
      onProgress &&
      (({ stage, fraction }) => onProgress({ stage: `order ${order}, ${size} unknowns: ${stage}`, fraction })),
  };
}

/** Refines until two discretizations agree. If they will not, it throws a {@link ToleranceError} with the best result. */
export async function search<Trial, Result>(demands: Demands, plan: Search<Trial, Result>): Promise<Result> {
  const { ladder, uncapped, firstLevel, resultOf } = plan;
  const tolerance = checkedTolerance(demands);
  const { order, size } = demands.discretization ?? {};
  if (order !== undefined) requireInteger("The order", order, 1, MAX_ORDER);
  if (size !== undefined) requirePositive("The size of the cells", size);
  const keepsSize = size !== undefined || plan.keepsSize;

  let verdict: Verdict<Trial>;
  const isConstrained = order !== undefined || uncapped !== undefined;
  if (isConstrained) {
    // What the user fixed may hide an error from refinement, so it is measured against a solution with nothing fixed.
    const finer = tolerance / 10;
    const given = order === undefined && !keepsSize ? undefined : firstLevel({ tolerance, order, size });
    await ladder.requireRoom(given ?? higherOrder(firstLevel({ tolerance: finer }), 1));
    const trusted = await converge(uncapped ?? ladder, firstLevel({ tolerance: finer }), finer, plan);
    const isFinal = keepsSize || order === undefined || demands.tolerance === undefined;
    verdict = await approach(ladder, given ?? trusted.level, trusted, tolerance, { keepsSize: isFinal });
  } else verdict = await converge(ladder, firstLevel({ tolerance, size }), tolerance, { keepsSize });

  const isLenient = demands.tolerance === undefined && (isConstrained || size !== undefined);
  return conclude(verdict, tolerance, isLenient, (failure) => resultOf(verdict, failure));
}

/**
 * The result of a search, or a {@link ToleranceError} that holds it. Whoever sets the discretization and states no
 * tolerance has asked for no accuracy: `isLenient` leaves them with a warning.
 */
export function conclude<Result>(
  { obstacle, estimate }: Pick<Verdict<unknown>, "obstacle" | "estimate">,
  tolerance: number,
  isLenient: boolean,
  resultOf: (failure: readonly Warning[]) => Result,
): Result {
  if (!obstacle) return resultOf([]);
  const message = `The error is about ${estimate.toExponential(1)}, above the tolerance ${tolerance.toExponential()}: ${obstacle}.`;
  const result = resultOf([{ code: "tolerance-not-met", message }]);
  if (isLenient) return result;
  throw new ToleranceError(message, result);
}
