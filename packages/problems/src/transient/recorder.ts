import { assembleTransient, type Frame, type Reader, type Space, waveEquation } from "@anechoic/fem";
import type { Point } from "@anechoic/mesh";
import { energyMeter } from "@anechoic/time/internal";
import type { TimeSeries, TransientProblem } from "./problem.ts";

/** The most rows of the probes' traces, and of the energy. */
const TRACE_ROWS = 4000;
const ENERGY_ROWS = 250;
/** The most numbers that the traces may hold, and the frames. */
const MOST_VALUES = 1e7;

type EnergyMeter = Awaited<ReturnType<typeof energyMeter>>;

/** A table with a row for each of some equal stretches of a run: the time, then the values at its first step. */
function tableOf(rows: number, columns: number): Float64Array {
  return new Float64Array((rows + 1) * (columns + 1)).fill(Number.NaN);
}

/** The rows of such a table that were filled. */
export function historyOf(table: Float64Array, columns: number): TimeSeries {
  const starts = Array.from({ length: table.length / (columns + 1) }, (_, row) => row * (columns + 1));
  const filled = starts.filter((start) => !Number.isNaN(table[start]));
  const [times, ...series] = Array.from({ length: columns + 1 }, (_, column) =>
    Float64Array.from(filled, (start) => table[start + column]),
  );
  return { times, series };
}

/** The times of the frames that are kept of a field with so many unknowns. */
export function frameTimes({ output = {}, endTime }: TransientProblem, unknowns: number): number[] {
  const count = Math.min(output.frames ?? 0, Math.max(2, Math.floor(MOST_VALUES / unknowns)));
  return Array.from({ length: count }, (_, index) => (count === 1 ? endTime : (endTime * index) / (count - 1)));
}

/** Keeps the traces and the energy of one run, in arrays of fixed size that a checkpoint can hold. */
export class Recorder {
  readonly traces: Float64Array;
  readonly energy: Float64Array;
  readonly #endTime: number;
  readonly #probes: readonly Point[];
  #readers: readonly Reader[] | undefined;
  readonly #energyOf: EnergyMeter;

  static async of(problem: TransientProblem, space: Space): Promise<Recorder> {
    const { system } = await assembleTransient(space, [waveEquation(problem.medium)], { endTime: problem.endTime });
    return new Recorder(problem, await energyMeter(system));
  }

  private constructor({ endTime, output }: TransientProblem, energyOf: EnergyMeter) {
    this.#probes = output?.probes ?? [];
    const count = this.#probes.length;
    this.traces = tableOf(Math.min(TRACE_ROWS, Math.ceil(MOST_VALUES / (count + 1))), count);
    this.energy = tableOf(ENERGY_ROWS, 1);
    this.#endTime = endTime;
    this.#energyOf = energyOf;
  }

  readonly observe = (frame: Frame): void => {
    this.#readers ??= this.#probes.map((point) => frame.assembly.reader(point));
    const trace = this.#claimRow(this.traces, this.#probes.length, frame.time);
    if (trace > 0)
      this.traces.set(
        this.#readers.map((read) => read(frame.time, frame.state)),
        trace,
      );
    const energy = this.#claimRow(this.energy, 1, frame.time);
    if (energy > 0) this.energy[energy] = this.#energyOf(frame.u, frame.velocity);
  };

  /** Where the values at a time belong, or 0 if its row is filled already. */
  #claimRow(table: Float64Array, columns: number, time: number): number {
    const rows = table.length / (columns + 1) - 1;
    const start = Math.min(rows, Math.floor((time / this.#endTime) * rows + 1e-6)) * (columns + 1);
    if (!Number.isNaN(table[start])) return 0;
    table[start] = time;
    return start + 1;
  }
}
