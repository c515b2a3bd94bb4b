import { InputError, NumericalError, requireInteger, requirePositive, type Warning } from "@anechoic/core";
import { helmholtz, MAX_ORDER, type Solution, type SolverOptions, solve, spectralSpace } from "@anechoic/fem";
import { type Complex, complex } from "@anechoic/math";
import type { Point } from "@anechoic/mesh";
import { KeyError } from "../file/document.ts";
import { ToleranceError } from "../tolerance.ts";
import { gradeCorners } from "./corners.ts";
import { type Domain, wallTerm } from "./domain.ts";
import type { Level } from "./level.ts";
import { isCapped, type OpenBoundary, truncate } from "./open-boundary.ts";
import type { ScatteringProblem, ScatteringResult } from "./problem.ts";
import { discrepancy, type Reader, type Readings } from "./readings.ts";
import { approach, converge, type Ladder, type Verdict } from "./refinement.ts";
import { setUp } from "./set-up.ts";

const DEFAULT_TOLERANCE = 1e-6;

/** The most numbers that the cells' matrices may hold: 4 GB of them. */
const MAX_ENTRIES = 5e8;

interface Trial {
  readonly field: Solution;
  readonly readings: Readings;
  readonly boundary: string;
}

function ladderOf(
  problem: ScatteringProblem,
  domain: Domain,
  reader: Reader,
  open: OpenBoundary,
  options: SolverOptions,
): Ladder<Trial> {
  const { wavenumber, incident = { type: "plane" } } = problem;
  const watched: readonly Point[] = reader.watched;
  return {
    discrepancy: (first, second) => discrepancy(first.readings, second.readings),
    async solve(level: Level) {
      const graded = gradeCorners(domain.mesh(level), domain.walls, level, watched, domain.reach);
      const { mesh, terms, description } = await truncate(open, {
        domain,
        mesh: graded,
        wavenumber: complex(wavenumber),
        level,
      });
      const entries = mesh.shapes.reduce(
        (sum, shape) => sum + (level.order + 1) ** 4 / (shape === "quad" ? 1 : 3.5),
        0,
      );
      if (entries > MAX_ENTRIES) {
        throw new NumericalError(
          "too-large",
          `${mesh.cellCount} cells of order ${level.order} would not fit in memory.`,
        );
      }
      const space = spectralSpace(mesh, { order: level.order });
      const walls = [...domain.walls].map(([name, wall]) => wallTerm(name, wall));
      const field = await solve(space, [helmholtz({ wavenumber }), ...walls, ...terms], {
        ...options,
        incident,
        onProgress:
          options.onProgress &&
          (({ stage, fraction }) =>
            options.onProgress?.({ stage: `order ${level.order}, ${space.size} unknowns: ${stage}`, fraction })),
      });
      return { field, readings: reader.read(field), boundary: description };
    },
  };
}

function checkedWavenumber({ wavenumber }: ScatteringProblem): Complex {
  try {
    const k = helmholtz({ wavenumber }).wavenumber as Complex;
    requirePositive("The real part of the wavenumber", k.re);
    return k;
  } catch (error) {
    throw error instanceof InputError ? new KeyError(["wavenumber"], error.code, error.message) : error;
  }
}

function resultOf({ trial, level, estimate }: Verdict<Trial>, warnings: readonly Warning[]): ScatteringResult {
  const { field, readings, boundary } = trial;
  return {
    probes: readings.probes,
    farField: readings.farField,
    errorEstimate: estimate,
    unknowns: field.unknowns,
    warnings,
    field,
    discretization: { order: level.order, cells: field.space.mesh.cellCount, boundary },
  };
}

/**
 * Solves a scattering problem to its tolerance: it chooses the boundary, mesh, order and modes, and refines until
 * two discretizations agree. If they will not, it throws a {@link ToleranceError} that holds the best result.
 */
export async function scatter(problem: ScatteringProblem, options: SolverOptions = {}): Promise<ScatteringResult> {
  const tolerance = requirePositive("The tolerance", problem.tolerance ?? DEFAULT_TOLERANCE);
  const { order, size } = problem.discretization ?? {};
  if (order !== undefined) requireInteger("The order", order, 1, MAX_ORDER);
  if (size !== undefined) requirePositive("The size of the cells", size);
  const { domain, reader, firstLevel } = await setUp(problem, checkedWavenumber(problem), tolerance);
  const ladder = ladderOf(problem, domain, reader, domain.open, options);
  const keepsSize = size !== undefined;

  let verdict: Verdict<Trial>;
  const isConstrained = order !== undefined || isCapped(domain.open);
  if (isConstrained) {
    // What the user fixed may hide an error from refinement, so it is measured against a solution with nothing fixed.
    const exact = ladderOf(problem, domain, reader, { type: "open" }, options);
    const trusted = await converge(exact, firstLevel({ tolerance: tolerance / 10 }), tolerance / 10);
    const start = order === undefined && !keepsSize ? trusted.level : firstLevel({ order, size });
    const isFinal = keepsSize || order === undefined || problem.tolerance === undefined;
    verdict = await approach(ladder, start, trusted, tolerance, { keepsSize: isFinal });
  } else verdict = await converge(ladder, firstLevel({ size }), tolerance, { keepsSize });

  // The estimate covers the modes that were chosen, so only a count that the user gave is worth a warning.
  const found = verdict.trial.field.warnings.filter(({ code }) => code !== "too-few-modes" || isCapped(domain.open));
  const warnings = [...domain.warnings, ...found];
  if (!verdict.obstacle) return resultOf(verdict, warnings);
  const message = `The error is about ${verdict.estimate.toExponential(1)}, above the tolerance ${tolerance.toExponential()}: ${verdict.obstacle}.`;
  const result = resultOf(verdict, [...warnings, { code: "tolerance-not-met", message }]);
  // Whoever sets the discretization and states no tolerance has asked for no accuracy.
  if (problem.tolerance === undefined && (isConstrained || keepsSize)) return result;
  throw new ToleranceError(message, result);
}
