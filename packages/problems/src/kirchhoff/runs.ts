import { NumericalError } from "@anechoic/core";
import { boxGrid, type Grid } from "@anechoic/grid";
import { type RadiateOptions, radiate } from "@anechoic/kirchhoff";
import { requireSmallRim } from "@anechoic/kirchhoff/internal";
import { damagedCheckpoint } from "@anechoic/time/internal";
import type { ProblemFileOptions } from "../file/kind.ts";
import { outputTimes } from "../output-times.ts";
import { Journal, type RunRecord } from "../transient/journal.ts";
import { speedAt } from "./scales.ts";
import type { KirchhoffFile } from "./schema.ts";
import { isSolid, rangesOf, runOf } from "./set-up.ts";

/** One run, on cubes of one size. */
export interface KirchhoffTrial {
  readonly size: number;
  readonly grid: Grid;
  readonly facts: RunRecord["facts"];
  /** Each component at each probe, by rows of times. The outputs' own come first. */
  readonly readings: Float64Array;
  /** Each component at the nodes, at the end time. */
  readonly final: readonly Float64Array[];
}

/** Runs are compared at this many times at least, since at a few they may agree by chance. */
const FEWEST_TIMES = 6;
/** Pairs of nodes times steps that would take about half a day. A pair in a solid counts for more. */
const MOST_WORK = 1e13;
const SOLID_PAIR = 50;
/** The cells that are kept between an obstacle and the faces. */
const CLEARANCE = 2;

/** The runs of one file. They are saved as they go, and a resumed search reads back those that had finished. */
export class KirchhoffRuns {
  readonly run: RadiateOptions;
  readonly times: readonly number[];
  readonly fields: readonly string[];
  readonly #file: KirchhoffFile;
  readonly #options: ProblemFileOptions;
  readonly #journal: Journal;
  readonly #speed: number;
  /** The cells between the domain and the outermost nodes. */
  readonly #margin: number;

  constructor(file: KirchhoffFile, identity: string, options: ProblemFileOptions) {
    this.run = runOf(file);
    this.times = outputTimes(file);
    this.fields = isSolid(file) ? ["ux", "uy", "uz"] : ["u"];
    this.#file = file;
    this.#options = options;
    this.#journal = new Journal(options.checkpoints ?? {}, identity);
    this.#margin = this.run.condition === "one-surface" ? 0 : (this.run.cells ?? 3);
    // One that is unsound is refused by the run.
    this.#speed =
      Math.abs(
        speedAt(
          file,
          rangesOf(file.domain).map(([from]) => from),
        ),
      ) || 1;
  }

  /** Pairs of nodes times steps, about, for cubes of a size. */
  work(size: number): number {
    const { medium, endTime } = this.run;
    const counts = this.#cover(size).map(({ cells }) => cells);
    const nodesOf = (margin: number): number =>
      2 * counts.reduce((sum, count, axis) => sum + (count + 2 * margin) * (counts[(axis + 1) % 3] + 2 * margin), 0);
    const [speed, cost] = medium && "density" in medium ? [medium.pressureSpeed, SOLID_PAIR] : [this.#speed, 1];
    return cost * 2 * nodesOf(0) * nodesOf(this.#margin) * ((2 * speed * endTime) / size);
  }

  /** Refuses a size at which a run would not end in a day, or a step would be too slow. */
  requireFeasible(size: number): void {
    if (!(this.work(size) <= MOST_WORK)) {
      throw new NumericalError(
        "too-large",
        `Kirchhoff's integral on cells of width ${size.toPrecision(2)} until t = ${this.run.endTime} would take days. ` +
          "Use kind: transient with open sides, or shrink the domain or the end time.",
      );
    }
    requireSmallRim(this.#cover(size).map(({ cells }) => cells + 1 + 2 * this.#margin));
  }

  /** Reads the probes at the outputs' times, and if those are few, also while a wave goes a length before each. */
  async solve(size: number, length: number): Promise<KirchhoffTrial> {
    this.requireFeasible(size);
    const { signal, onProgress } = this.#options;
    const cover = this.#cover(size);
    const [x, y, z] = cover.map(({ range }) => range);
    const cells = cover.map((axis) => axis.cells);
    const grid = boxGrid({ x, y, z, cells });
    const leads = Array.from(
      { length: this.times.length < FEWEST_TIMES ? FEWEST_TIMES : 1 },
      (_, at) => (at * length) / (FEWEST_TIMES * this.#speed),
    );
    const watched = leads.flatMap((lead) => this.times.map((time) => Math.max(0, time - lead)));
    const times = [...new Set(watched)].sort((a, b) => a - b);
    const { facts, arrays } = await this.#journal.next(async (snapshots) => {
      const { probes, final, unknowns, steps, timeStep, warnings } = await radiate(grid, {
        ...{ ...this.run, times, signal, snapshots },
        onProgress:
          onProgress &&
          (({ stage, fraction }) => onProgress({ stage: `${cells.join(" × ")} cells: ${stage}`, fraction })),
        onOutput() {},
      });
      const rows = new Map(times.map((time, index) => [time, probes[index]]));
      const readings = Float64Array.from(watched.flatMap((time) => rows.get(time) ?? []));
      return {
        facts: { unknowns, steps, timeStep, warnings },
        arrays: [readings, ...this.fields.map((field) => final.values(field))],
      };
    });
    const [readings, ...final] = arrays;
    if (final[0]?.length !== cells.reduce((nodes, count) => nodes * (count + 1), 1)) {
      throw damagedCheckpoint("it was made with other grids");
    }
    return { size, grid, facts, readings, final };
  }

  /** Along each axis, the fewest cubes that cover the domain and leave room round the obstacles. */
  #cover(size: number): { range: [number, number]; cells: number }[] {
    const bodies = (this.#file.obstacles ?? []).map(({ shape }) => rangesOf(shape));
    return rangesOf(this.#file.domain).map(([low, high], axis) => {
      const from = bodies.reduce((least, body) => Math.min(least, body[axis][0] - CLEARANCE * size), low);
      const to = bodies.reduce((most, body) => Math.max(most, body[axis][1] + CLEARANCE * size), high);
      const cells = Math.max(2, Math.ceil((to - from) / size - 1e-9));
      return { range: [(from + to - cells * size) / 2, (from + to + cells * size) / 2], cells };
    });
  }
}
