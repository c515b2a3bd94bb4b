import type { SolverOptions } from "@anechoic/fem";
import { firstLevel } from "../level.ts";
import { readAll } from "../lighting.ts";
import { isCapped, type ScatteringOpenBoundary } from "../open-boundary.ts";
import { discrepancy, type Readings } from "../readings.ts";
import type { Ladder } from "../refinement.ts";
import { checkedTolerance, checkedWavenumber, search } from "../search.ts";
import { sourceWarnings } from "../set-up.ts";
import type { SolidTrial } from "./domain.ts";
import type { SolidProblem, SolidResult } from "./problem.ts";
import { SolidReader } from "./readings.ts";
import { setUpSolid } from "./set-up.ts";

interface Trial extends SolidTrial {
  readonly readings: Readings;
  readonly order: number;
}

/** `scatter` in space. */
export async function scatterSolid(problem: SolidProblem, options: SolverOptions): Promise<SolidResult> {
  const k = checkedWavenumber(problem);
  const { domain, open, source } = await setUpSolid(problem, k, checkedTolerance(problem), options);
  const { balls, highestOrder } = domain;
  const radius = Math.max(...balls.map((ball) => ball.radius));
  const warnings = sourceWarnings(domain, source);
  const reader = new SolidReader(domain, Math.min(0.5 / k.abs(), 0.08 * radius), problem.output);
  const hasGivenCells = highestOrder !== undefined;
  const ladderOf = (boundary: ScatteringOpenBoundary): Ladder<Trial> => ({
    highestOrder,
    requireRoom: (level) => domain.requireRoom(level, boundary, options),
    discrepancy(first, second) {
      // Given cells are not graded toward edges, where the error falls only as 1/order² and outlasts its own steps.
      const isStep = hasGivenCells && Math.abs(second.order - first.order) === 1;
      const gap = discrepancy(first.readings, second.readings) * (isStep ? Math.max(1, first.order / 2) : 1);
      return gap + Math.min(first.allowance ?? 0, second.allowance ?? 0);
    },
    async solve(level) {
      domain.requireRoom(level, boundary, options);
      const trial = await domain.solve(level, boundary, options);
      return { ...trial, order: level.order, readings: readAll(reader, trial.field, trial.others) };
    },
  });
  const capped = isCapped(open);
  return search(problem, {
    ladder: ladderOf(open),
    uncapped: capped ? ladderOf({ type: "open" }) : undefined,
    keepsSize: hasGivenCells,
    firstLevel({ tolerance, order, size }) {
      const usual = firstLevel(tolerance, k.abs(), 2 * radius, reader.isPointwise, order);
      const level = { ...usual, size: size ?? usual.size };
      return domain.adapt?.(level, { order: order !== undefined, size: size !== undefined }) ?? level;
    },
    resultOf: ({ trial: { field, readings, order, cells, boundary }, estimate }, failure) => ({
      probes: readings.probes,
      farField: readings.farField,
      errorEstimate: estimate,
      unknowns: field.unknowns,
      warnings: [...warnings, ...field.warnings.filter(({ code }) => code !== "too-few-modes" || capped), ...failure],
      field,
      discretization: { order, cells, boundary },
    }),
  });
}
