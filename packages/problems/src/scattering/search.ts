// What every time-harmonic problem does to reach its tolerance.
import { InputError, NumericalError, requireInteger, requirePositive, type Warning } from "@anechoic/core";
import { helmholtz, type SolverOptions, type Space } from "@anechoic/fem";
import { MAX_ORDER } from "@anechoic/fem/internal";
import type { Complex, Scalar } from "@anechoic/math";
import type { Mesh } from "@anechoic/mesh";
import { KeyError } from "../file/document.ts";
import { ToleranceError } from "../tolerance.ts";
import type { Domain } from "./domain.ts";
import type { Level } from "./level.ts";
import type { ScatteringProblem } from "./problem.ts";
import { approach, converge, type Ladder, type Verdict } from "./refinement.ts";

const DEFAULT_TOLERANCE = 1e-6;

/** The most numbers that the cells' matrices may hold: 4 GB of them, or 64 GB if the user brings a solver. */
const mostEntries = ({ solver }: SolverOptions): number => (solver ? 8e9 : 5e8);

function tooLarge(what: string, { solver }: SolverOptions): NumericalError {
  const remedy = `Lower the wavenumber or the accuracy${solver ? "" : ", or solve with PETSc (--solver petsc)"}.`;
  return new NumericalError("too-large", `${what} would not fit in memory. ${remedy}`);
}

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

/** Refuses a discretization whose cells' matrices alone would not fit. */
export function requireFit({ shapes, dimension, cellCount }: Mesh, order: number, options: SolverOptions = {}): void {
  const shares: Record<string, number> = { triangle: 1 / 3.5, prism: 1 / 3.5, tetrahedron: 1 / 20 };
  const entries = shapes.reduce((sum, shape) => sum + (order + 1) ** (2 * dimension) * (shares[shape] ?? 1), 0);
  if (entries > mostEntries(options)) throw tooLarge(`${cellCount} cells of order ${order}`, options);
}

/** Refuses a level before it is meshed, if so many quads or hexahedra, and some other numbers, would not fit. */
export function requireRoomFor(
  cells: number,
  dimension: number,
  { order }: Level,
  options: SolverOptions,
  others = 0,
): void {
  if (cells * (order + 1) ** (2 * dimension) + others <= mostEntries(options)) return;
  const unknowns = Math.min(cells * order ** dimension, 1e15);
  throw tooLarge(`${unknowns.toExponential(0)} unknowns or more, of order ${order},`, options);
}

/** The number of quads that an area costs as much as, at least, if it is meshed with any cells of a size. */
export const leastQuads = (area: number, size: number): number => (0.55 * area) / size / size;

/** The same for a plane domain and the modes on its circle. */
export function requireRoom(domain: Domain, level: Level, wavenumber: Complex, options: SolverOptions): void {
  const { order, size } = level;
  const cells = domain.leastCells?.(level) ?? 0;
  const projections = (2 * wavenumber.re * domain.radius * order * 2 * Math.PI * domain.radius) / size;
  requireRoomFor(cells, 2, level, options, projections);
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
    const trusted = await converge(uncapped ?? ladder, firstLevel({ tolerance: finer }), finer, plan);
    const start = order === undefined && !keepsSize ? trusted.level : firstLevel({ tolerance, order, size });
    const isFinal = keepsSize || order === undefined || demands.tolerance === undefined;
    verdict = await approach(ladder, start, trusted, tolerance, { keepsSize: isFinal });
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
