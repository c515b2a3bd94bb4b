import { type Grid, GridFrame } from "@anechoic/grid";
import type { Point } from "@anechoic/mesh";
import type { FlowProblem, FlowResult } from "./problem.ts";
import type { Watch } from "./watch.ts";

const TRACE_ROWS = 401;

/** The most numbers that the frames, and the traces, may hold. */
const MOST_FRAME_VALUES = 1e7;

/** Some values of each field at each of some times. */
interface Table {
  readonly times: readonly number[];
  readonly width: number;
  read(frame: GridFrame, field: string): ArrayLike<number>;
}

const equallySpaced = (count: number, endTime: number): number[] =>
  Array.from({ length: count }, (_, index) => (count === 1 ? endTime : (endTime * index) / (count - 1)));

function atPoints(times: readonly number[], points: readonly Point[]): Table {
  return { times, width: points.length, read: (frame, field) => points.map((point) => frame.at(field, point)) };
}

/** The readings, the frames and the traces of one run, in arrays of fixed size that a checkpoint can hold. */
export class Tables {
  readonly #watch: Watch;
  readonly #grid: Grid;
  readonly #tables: readonly Table[];

  constructor({ output = {}, endTime }: FlowProblem, watch: Watch, grid: Grid) {
    const nodes = grid.axes.reduce((count, axis) => count * axis.nodes.length, 1);
    const frames = Math.min(
      output.frames ?? 0,
      Math.max(2, Math.floor(MOST_FRAME_VALUES / nodes / watch.fields.length)),
    );
    const rows = Math.min(TRACE_ROWS, Math.ceil(MOST_FRAME_VALUES / watch.probes.length / watch.fields.length));
    this.#watch = watch;
    this.#grid = grid;
    this.#tables = [
      atPoints(watch.times, watch.points),
      { times: equallySpaced(frames, endTime), width: nodes, read: (frame, field) => frame.values(field) },
      atPoints(equallySpaced(output.history && watch.probes.length > 0 ? rows : 0, endTime), watch.probes),
    ];
  }

  /** Every time at which something is read, rising. */
  get times(): number[] {
    return [...new Set(this.#tables.flatMap(({ times }) => times))].sort((a, b) => a - b);
  }

  /** An array for each table. */
  allocate(): Float64Array[] {
    return this.#tables.map(({ times, width }) => new Float64Array(times.length * this.#watch.fields.length * width));
  }

  /** For each field, its part of a row. */
  #row(arrays: readonly Float64Array[], table: number, row: number): Float64Array[] {
    const { width } = this.#tables[table];
    return this.#watch.fields.map((_, field, { length }) =>
      arrays[table].subarray((row * length + field) * width).subarray(0, width),
    );
  }

  /** Fills the rows that belong to a frame's time. */
  record(arrays: readonly Float64Array[], frame: GridFrame): void {
    for (const [table, { times, read }] of this.#tables.entries()) {
      for (let row = times.indexOf(frame.time); row >= 0; row = times.indexOf(frame.time, row + 1)) {
        for (const [field, part] of this.#row(arrays, table, row).entries())
          part.set(read(frame, this.#watch.fields[field]));
      }
    }
  }

  /** The filled arrays as a result has them. */
  report(arrays: readonly Float64Array[]): Pick<FlowResult, "times" | "fields" | "probes" | "frames" | "traces"> {
    const { fields, times, probes } = this.#watch;
    const [readings, film, traces] = this.#tables.map((table, at) =>
      table.times.map((_, row) => this.#row(arrays, at, row)),
    );
    const values = fields.map((_, field) => readings.map((row) => [...row[field].subarray(0, probes.length)]));
    const series = fields.flatMap((_, field) =>
      probes.map((_, probe) => Float64Array.from(traces, (row) => row[field][probe])),
    );
    return {
      times,
      probes: values[0],
      fields: Object.fromEntries(fields.map((name, field) => [name, values[field]])),
      frames: film.map((row, at) => new GridFrame(this.#tables[1].times[at], this.#grid, fields, row)),
      traces: traces.length > 0 ? { times: Float64Array.from(this.#tables[2].times), series } : undefined,
    };
  }
}
