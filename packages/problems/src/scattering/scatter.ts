import type { Warning } from "@anechoic/core";
import { helmholtz, type Solution, type SolverOptions, spectralSpace } from "@anechoic/fem";
import { complex } from "@anechoic/math";
import type { Point } from "@anechoic/mesh";
import { withFailure } from "../tolerance.ts";
import { gradeCorners } from "./corners.ts";
import { type Domain, wallTerm } from "./domain.ts";
import type { Level } from "./level.ts";
import { illuminate, readAll } from "./lighting.ts";
import { isCapped, type ScatteringOpenBoundary, truncate } from "./open-boundary.ts";
import type { ScatteringProblem, ScatteringResult } from "./problem.ts";
import { discrepancy, type Reader, type Readings } from "./readings.ts";
import type { Ladder, Verdict } from "./refinement.ts";
import { requireFit, requireRoomFor, statedDepth } from "./room.ts";
import { checkedTolerance, checkedWavenumber, search } from "./search.ts";
import { setUp } from "./set-up.ts";
import { isSolid, type SolidProblem, type SolidResult } from "./solid/problem.ts";

interface Trial {
  readonly field: Solution;
  readonly readings: Readings;
  readonly boundary: string;
  readonly allowance: number;
}

/** The solutions of a plane problem at any level, under an open boundary. */
export function ladderOf(
  problem: ScatteringProblem,
  domain: Domain,
  reader: Reader,
  open: ScatteringOpenBoundary,
  options: SolverOptions,
): Ladder<Trial> {
  const { wavenumber, incident = { type: "plane" } } = problem;
  let watched: readonly Point[] | undefined;
  const requireRoom = (level: Level): void => {
    const { radius } = domain;
    const projections = (2 * complex(wavenumber).re * radius * level.order * 2 * Math.PI * radius) / level.size;
    requireRoomFor(domain.cost(level), 2, level, options, projections);
    if (statedDepth(open)) requireFit(domain.mesh(level), level, options, open);
  };
  return {
    requireRoom,
    isSequential: domain.open.type === "perturbed-dtn",
    discrepancy: (first, second) =>
      discrepancy(first.readings, second.readings) + Math.min(first.allowance, second.allowance),
    async solve(level: Level) {
      requireRoom(level);
      watched ??= reader.watched;
      const plain = domain.mesh(level);
      const graded = domain.isSmooth ? plain : gradeCorners(plain, domain.walls, level, watched, domain.reach);
      const {
        mesh,
        terms,
        description,
        allowance = 0,
      } = await truncate(open, {
        domain,
        mesh: graded,
        wavenumber: complex(wavenumber),
        level,
      });
      requireFit(mesh, level, options);
      const space = spectralSpace(mesh, { order: level.order });
      const walls = [...domain.walls].map(([name, wall]) => wallTerm(name, wall));
      const { field, others } = await illuminate(
        space,
        [helmholtz({ wavenumber }), ...walls, ...terms],
        incident,
        options,
      );
      return { field, readings: readAll(reader, field, others), boundary: description, allowance };
    },
  };
}

/** The rounding error that two solutions on one mesh may share, and so not reveal. It shows at low wavenumbers. */
const roundingOf = ({ unknowns }: Solution): number => Math.min(3e-11, (Number.EPSILON * unknowns ** 1.5) / 25);

function resultOf(
  { trial, level, estimate }: Verdict<Trial>,
  tolerance: number,
  warnings: readonly Warning[],
): ScatteringResult {
  const { field, readings, boundary } = trial;
  return {
    probes: readings.probes,
    farField: readings.farField,
    errorEstimate: Math.max(estimate, Math.min(tolerance, roundingOf(field))),
    unknowns: field.unknowns,
    warnings,
    field,
    discretization: { order: level.order, cells: field.space.mesh.cellCount, boundary },
  };
}

/**
 * Solves a scattering problem to its tolerance: it chooses the boundary, mesh, order and modes, and refines until
 * two discretizations agree. If they will not, it throws a `ToleranceError` that holds the best result.
 */
export function scatter(problem: ScatteringProblem, options?: SolverOptions): Promise<ScatteringResult>;
export function scatter(problem: SolidProblem, options?: SolverOptions): Promise<SolidResult>;
export async function scatter(
  problem: ScatteringProblem | SolidProblem,
  options: SolverOptions = {},
): Promise<SolidResult> {
  if (isSolid(problem)) return (await import("./solid/scatter.ts")).scatterSolid(problem as SolidProblem, options);
  return scatterInPlane(problem as ScatteringProblem, options);
}

async function scatterInPlane(problem: ScatteringProblem, options: SolverOptions): Promise<ScatteringResult> {
  const { domain, reader, firstLevel } = await setUp(problem, checkedWavenumber(problem), checkedTolerance(problem));
  const capped = isCapped(domain.open);
  return search(problem, {
    ladder: ladderOf(problem, domain, reader, domain.open, options),
    uncapped: capped ? ladderOf(problem, domain, reader, { type: "open" }, options) : undefined,
    firstLevel,
    resultOf(verdict, failure) {
      // The estimate covers the modes that were chosen, so only a count that the user gave is worth a warning.
      const found = verdict.trial.field.warnings.filter(({ code }) => code !== "too-few-modes" || capped);
      return resultOf(verdict, checkedTolerance(problem), withFailure([...domain.warnings, ...found], failure));
    },
  });
}
