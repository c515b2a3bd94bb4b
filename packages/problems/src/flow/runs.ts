import { NumericalError } from "@anechoic/core";
import { boxGrid, central, type Grid, type SimulateResult, simulate, source } from "@anechoic/grid";
import { Journal, type RunRecord } from "../transient/journal.ts";
import { boundariesOf, type FlowCondition, isOpen, periodicAxes, withOpenSides } from "./conditions.ts";
import type { FlowOptions, FlowProblem, FlowResult } from "./problem.ts";
import { Tables } from "./tables.ts";
import { type Watch, watchOf } from "./watch.ts";

/** How fine one run is. */
export interface FlowLevel {
  readonly size: number;
  /** The thickness, in cells, of the layer of an `open` side. */
  readonly layerCells: number;
}

/** One run. */
export interface FlowTrial {
  /** The fields at the watched times and points. */
  readonly readings: Float64Array;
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

/** The runs of one problem, at any level. */
export class FlowRuns {
  readonly problem: FlowProblem;
  readonly watch: Watch;
  readonly #options: FlowOptions;
  readonly #journal: Journal;

  constructor(problem: FlowProblem, options: FlowOptions) {
    const { checkpoints } = options;
    this.problem = problem;
    this.watch = watchOf(problem);
    this.#options = options;
    this.#journal = new Journal(checkpoints ?? {}, checkpoints ? identityOf(problem, this.watch) : "");
  }

  #gridAt({ size, layerCells }: FlowLevel): Grid {
    const { domain, discretization, boundaries } = this.problem;
    const grid = boxGrid({ ...domain, size, stretch: discretization?.stretch, periodic: periodicAxes(boundaries) });
    const nodes = grid.axes.reduce(
      (count, axis) => count * (axis.nodes.length + (axis.isPeriodic ? 0 : 2 * layerCells)),
      1,
    );
    if (nodes * this.watch.dynamics.fields.length <= MOST_UNKNOWNS) return grid;
    throw new NumericalError(
      "too-large",
      `A grid of about ${nodes} nodes would not fit in memory. Ask for less accuracy.`,
    );
  }

  /** A run with the user's scheme and boundaries; or with another boundary on the open sides, under its own scheme. */
  async solve(level: FlowLevel, open?: FlowCondition): Promise<FlowTrial> {
    const { equation, initial, endTime, boundaries, discretization, source: sources = {} } = this.problem;
    const { signal, onProgress } = this.#options;
    const grid = this.#gridAt(level);
    const cells = grid.axes.map(({ nodes, isPeriodic }) => nodes.length - Number(!isPeriodic));
    const conditions = open ? withOpenSides(boundaries, open) : boundaries;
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
      ...boundariesOf(conditions, level.layerCells),
      ...Object.entries(sources).map(([field, value]) => source(field, value)),
    ];
    const tables = new Tables(this.problem, this.watch, grid);
    const { facts, arrays } = await this.#journal.next(async (snapshots) => {
      const readings = tables.allocate();
      const run = await simulate(grid, terms, {
        ...(isFree ? FREE_SCHEME : { differences, scheme }),
        ...{ timeStep, initial, endTime, signal, snapshots, readings, times: tables.times, meets: this.watch.times },
        onProgress:
          onProgress &&
          (({ stage, fraction }) => onProgress({ stage: `${cells.join(" × ")} cells: ${stage}`, fraction })),
        onOutput: (frame) => tables.record(readings, frame),
      });
      return { facts: factsOf(run), arrays: readings };
    });
    const { unknowns, steps, warnings, ...method } = facts as Facts;
    const boundary = types.map((type) => (type === "open" ? `super-grid, ${level.layerCells} cells` : type)).join("; ");
    const chosen = { size: level.size, cells, ...method, boundary: boundary || "none is open" };
    return {
      readings: arrays[0],
      result: { ...tables.report(arrays), unknowns, steps, warnings, discretization: chosen },
    };
  }
}
