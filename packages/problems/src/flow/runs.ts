import { NumericalError, type Progress } from "@anechoic/core";
import { boxGrid, central, type Grid, type SimulateResult, simulate, source } from "@anechoic/grid";
import { SIDES } from "@anechoic/grid/internal";
import { Journal, type RunRecord } from "../transient/journal.ts";
import { boundariesOf, type FlowCondition, isOpen, periodicAxes, withOpenSides } from "./conditions.ts";
import type { FlowOptions, FlowProblem, FlowResult } from "./problem.ts";
import { Survey } from "./survey.ts";
import { Tables } from "./tables.ts";
import { type Watch, watchOf } from "./watch.ts";

/** How fine one run is. */
export interface FlowLevel {
  readonly size: number;
  /** The thickness, in cells, of the layer of an `open` side. */
  readonly layerCells: number;
  /** The cells that even a short axis has. */
  readonly fewestCells: number;
  /** For each side that the data pass, how far out that layer starts. */
  readonly margin: Readonly<Record<string, number>>;
}

/** One run. */
export interface FlowTrial {
  /** The fields at the watched times and points. */
  readonly readings: Float64Array;
  readonly grid: Grid;
  readonly result: Omit<FlowResult, "errorEstimate">;
}

type Facts = RunRecord["facts"] & { readonly differences: string; readonly scheme: string };

/** The most nodes, times fields, of a run. */
const MOST_UNKNOWNS = 5e7;

/** The scheme if all is left to the library. */
const FREE_SCHEME = { differences: central(8), scheme: { type: "runge-kutta", order: 8 } } as const;

/** The greatest difference between two runs. */
export function discrepancy(first: FlowTrial, second: FlowTrial): number {
  return first.readings.reduce((most, value, at) => Math.max(most, Math.abs(value - second.readings[at])), 0);
}

/** Text that tells a problem from others. Its functions are known by their values at some points. */
function identityOf(problem: FlowProblem, { dynamics, points }: Watch): string {
  const data = [problem.initial, problem.source].map((part) =>
    JSON.stringify(part, (key, value) =>
      typeof value === "function"
        ? points.map((point, at) =>
            key === "signal" ? value((at * problem.endTime) / points.length) : value(point, problem.endTime / 3),
          )
        : value,
    ),
  );
  return JSON.stringify([problem, dynamics, data]);
}

function factsOf({
  discretization: { differences, scheme, timeStep },
  unknowns,
  steps,
  warnings,
}: SimulateResult): Facts {
  const names = [...new Set(differences.map(({ name }) => name))].join(", ");
  return { unknowns, steps, timeStep, warnings, differences: names, scheme: Object.values(scheme).join(" ") };
}

/** About how many cells of a width a condition adds outside a side. */
function cellsBeyond(side: string, condition: FlowCondition | undefined, level: FlowLevel, width: number): number {
  if (!condition || !isOpen(condition)) return 0;
  if ("cells" in condition && typeof condition.cells === "number") return condition.cells;
  return level.layerCells + Math.ceil((level.margin[side] ?? 0) / width);
}

function describeLayer({ size, layerCells, margin }: FlowLevel): string {
  const moved = Object.entries(margin)
    .filter(([, distance]) => distance > 5 * size)
    .map(([side, distance]) => `, ${Number(distance.toPrecision(2))} past ${side}`);
  return `super-grid, ${layerCells} cells${moved.join("")}`;
}

/** The runs of one problem, at any level. */
export class FlowRuns {
  readonly problem: FlowProblem;
  readonly watch: Watch;
  readonly survey: Survey;
  readonly #options: FlowOptions;
  readonly #journal: Journal;

  constructor(problem: FlowProblem, options: FlowOptions, survey?: Survey) {
    const { checkpoints } = options;
    this.problem = problem;
    this.watch = watchOf(problem);
    this.survey = survey ?? new Survey(problem, this.watch);
    this.#options = options;
    this.#journal = new Journal(checkpoints ?? {}, checkpoints ? identityOf(problem, this.watch) : "");
  }

  #gridAt(level: FlowLevel, boundaries: FlowProblem["boundaries"], isSizeGiven: boolean): Grid {
    const { size, fewestCells, margin } = level;
    const { domain, discretization } = this.problem;
    const lengths = [domain.x, domain.y, domain.z].flatMap((range) => (range ? [range[1] - range[0]] : []));
    const cells = lengths.map((length) => Math.max(isSizeGiven ? 2 : fewestCells, Math.ceil(length / size - 1e-9)));
    const counts = cells.map((count, axis) =>
      SIDES.slice(2 * axis, 2 * axis + 2).reduce(
        (sum, side) => sum + cellsBeyond(side, boundaries[side], level, lengths[axis] / count),
        count,
      ),
    );
    if (counts.reduce((total, count) => total * count, this.watch.dynamics.fields.length) <= MOST_UNKNOWNS) {
      return boxGrid({ ...domain, cells, stretch: discretization?.stretch, periodic: periodicAxes(boundaries) });
    }
    const passed = Object.keys(margin);
    const remedy = passed.length > 0 ? `, or keep the data inside the open sides (${passed.join(", ")})` : "";
    throw new NumericalError(
      "too-large",
      `A grid of about ${counts.map((count) => Number(count.toPrecision(3))).join(" × ")} cells would not fit in memory. Ask for less accuracy${remedy}.`,
    );
  }

  /** Refuses a level whose grid would be too large under a boundary on the open sides. */
  requireRoom(level: FlowLevel, open: FlowCondition): void {
    this.#gridAt(level, withOpenSides(this.problem.boundaries, open), false);
  }

  /** A run with the user's scheme and boundaries; or with another boundary on the open sides, under its own scheme. */
  async solve(level: FlowLevel, open?: FlowCondition): Promise<FlowTrial> {
    const { equation, initial, endTime, boundaries, discretization, source: sources = {} } = this.problem;
    const { signal, onProgress } = this.#options;
    const conditions = open ? withOpenSides(boundaries, open) : boundaries;
    const grid = this.#gridAt(level, conditions, !open && discretization?.size !== undefined);
    const cells = grid.axes.map(({ nodes, isPeriodic }) => nodes.length - Number(!isPeriodic));
    const types = [
      ...new Set(
        Object.values(conditions)
          .filter(isOpen)
          .map(({ type }) => type),
      ),
    ];
    const { differences, scheme, timeStep } = (!open && discretization) || {};
    const isFree = types.every((type) => type === "open") && !differences && !scheme;
    const terms = [
      equation,
      ...boundariesOf(conditions, { cells: level.layerCells, margin: level.margin }),
      ...Object.entries(sources).map(([field, value]) => source(field, value)),
    ];
    const tables = new Tables(this.problem, this.watch, grid);
    const { facts, arrays } = await this.#journal.next(async (snapshots) => {
      const readings = tables.allocate();
      let isStepping = false;
      const report = ({ stage, fraction }: Progress): void => {
        onProgress?.({ stage: `${cells.join(" × ")} cells: ${stage}`, fraction });
        isStepping ||= stage === "stepping";
      };
      const run = await simulate(grid, terms, {
        ...(isFree ? FREE_SCHEME : { differences, scheme }),
        ...{ timeStep, initial, endTime, signal, snapshots, readings, times: tables.times, meets: this.watch.times },
        onProgress: (onProgress || signal) && report,
        onOutput: (frame) => tables.record(readings, frame),
      }).catch(async (error) => {
        // A run saves itself only once it steps.
        if (signal?.aborted && !isStepping) await this.#journal.save(snapshots.from);
        throw error;
      });
      return { facts: factsOf(run), arrays: readings };
    });
    const { unknowns, steps, warnings: given, ...method } = facts as Facts;
    // What lies beyond a margin is too small, or too far away, to matter.
    const warnings = given.filter(({ code }) => code !== "data-at-boundary" || types.some((type) => type !== "open"));
    const boundary = types.map((type) => (type === "open" ? describeLayer(level) : type)).join("; ");
    const chosen = { size: level.size, cells, ...method, boundary: boundary || "none is open" };
    return {
      readings: arrays[0],
      grid,
      result: { ...tables.report(arrays), unknowns, steps, warnings, discretization: chosen },
    };
  }
}
