// A look at a problem's data before any run: how fine they are, and what a grid misses of them. Two runs cannot tell,
// since both may miss the same.
import { boxGrid, type Grid } from "@anechoic/grid";
import { resample } from "@anechoic/grid/internal";
import { KeyError } from "../file/document.ts";
import { periodicAxes } from "./conditions.ts";
import { type Datum, dataOf, peakOf, valuesOn } from "./data.ts";
import type { FlowProblem } from "./problem.ts";
import { Reach, ROUNDING, type Sample, sampleOn } from "./reach.ts";
import type { Watch } from "./watch.ts";

/** The cells along each axis on which the data are surveyed, by dimension, and the moments at which signals are. */
const SURVEY_CELLS = [4096, 256, 48];
const MOMENTS = 16_384;

/** Closures of order 8 need so many cells along an axis. */
export const FEWEST_CELLS = 16;

/** A first grid that misses so many tolerances of the data is too coarse to be worth a run. */
const BLIND = 10;

/** The typical wavenumber of values along one direction: the ratio of their second differences to their first. */
function roughness(values: Float64Array, stride: number, length: number, spacing: number): number {
  const peak = peakOf(values);
  let [slopes, curvatures] = [0, 0];
  for (let at = 0; at < values.length; at++) {
    const node = Math.floor(at / stride) % length;
    if (node === 0 || node === length - 1) continue;
    const before = (values[at] - values[at - stride]) / peak;
    const after = (values[at + stride] - values[at]) / peak;
    slopes += (before ** 2 + after ** 2) / 2;
    curvatures += (after - before) ** 2;
  }
  // Slopes that are lost in rounding have no scale.
  return slopes > 1e-24 * values.length ? Math.sqrt(curvatures / slopes) / spacing : 0;
}

const sumOf = (values: Float64Array): number => values.reduce((sum, value) => sum + Math.abs(value), 0);

/** A datum in the domain, and on the lattices that reach beyond it. */
interface Surveyed extends Datum {
  readonly inside: Sample;
  readonly wider: readonly Sample[];
  /** The finest sample that has about its peak. Unless the datum lies beyond an open side, it is the one inside. */
  readonly best: Sample;
}

/** The data of one problem. */
export class Survey {
  readonly #problem: FlowProblem;
  readonly #watch: Watch;
  readonly #lattice: Grid;
  readonly #reach: Reach;
  readonly #data: readonly Surveyed[];

  constructor(problem: FlowProblem, watch: Watch) {
    const { domain } = problem;
    const dimension = domain.z ? 3 : domain.y ? 2 : 1;
    this.#problem = problem;
    this.#watch = watch;
    this.#lattice = boxGrid({ ...domain, cells: new Array(dimension).fill(SURVEY_CELLS[dimension - 1]) });
    this.#reach = new Reach(problem, watch.dynamics, this.#lattice);
    this.#data = dataOf(problem, watch.dynamics, this.#lattice).map((datum) => {
      const [inside, wider] = [sampleOn(this.#lattice, datum), this.#reach.samplesOf(datum)];
      const best = wider.reduce((finest, sample) => (sample.peak > 10 * finest.peak ? sample : finest), inside);
      return { ...datum, inside, wider, best };
    });
  }

  /** Refuses a formula for initial data if all data are zero wherever they were looked for: it may lie in between. */
  requireSeen(): void {
    const { initial = {} } = this.#problem;
    const field = Object.keys(initial).find((name) => typeof initial[name] === "function");
    const isNowhere = ({ shape, best }: Surveyed): boolean =>
      best.peak === 0 && Number.isFinite(shape(this.#watch.points[0]));
    if (!field || !this.#data.every(isNowhere)) return;
    throw new KeyError(
      ["initial", field],
      "unseen-data",
      `The initial ${field} disturbs nothing at any point of a lattice with a spacing of ` +
        `${this.#lattice.axes[0].widths[0].toPrecision(2)}. If it is narrower than that, take a smaller domain.`,
    );
  }

  /** For each side that data pass, the distance beyond which they are below a share of what a tolerance allows. */
  margins(tolerance: number, share: number): Record<string, number> {
    const margins: Record<string, number> = {};
    for (const datum of this.#data) {
      const { best, wider, ambient = 0 } = datum;
      const floor = ROUNDING * (best.peak + Math.abs(ambient));
      const negligible = Math.max(floor, share * Math.min(tolerance, 1e-3 * best.peak));
      for (const sample of wider) this.#reach.widen(margins, datum, sample, negligible);
    }
    return margins;
  }

  /** The greatest typical wavenumber of the data in space, and of the waves that their signals make. */
  #wavenumber(): number {
    const { endTime } = this.#problem;
    const { stream, speed } = this.#watch.dynamics;
    const slowest = stream ? stream.speed - Math.hypot(...stream.velocity) : speed;
    const wavenumbers = this.#data.flatMap(({ best: { grid, values }, signal }) => {
      const inSpace = grid.axes.map(({ nodes, widths }, axis) =>
        roughness(values, nodes.length ** axis, nodes.length, widths[0]),
      );
      if (!signal) return inSpace;
      const history = new Float64Array(MOMENTS + 1).map((_, moment) => signal((endTime * moment) / MOMENTS));
      return [...inSpace, roughness(history, 1, history.length, endTime / MOMENTS) / slowest];
    });
    return Math.max(0, ...wavenumbers);
  }

  /**
   * The error that comes of what a grid cannot hold of the data. In a field that is reported it stays as it is. Of
   * other data a share is lost, and so is that share of the `response`, the range of the reported fields.
   */
  missedOn(grid: Grid, response: number): number {
    const errors = this.#data.map(({ path: [key, field], shape, inside: { values, peak }, best }) => {
      const misses = resample(grid, valuesOn(grid, { shape }), this.#lattice).map((value, at) => value - values[at]);
      if (key === "initial" && this.#watch.fields.includes(String(field))) return peakOf(misses);
      const share = Math.min(1, sumOf(misses) / sumOf(values)) * (peak / best.peak) || 0;
      return share * Math.max(response, share > 0.5 ? peak : 0);
    });
    return Math.max(0, ...errors);
  }

  /** The spacing at which differences of order 8 about meet a tolerance, on data of size 1. */
  firstSize(tolerance: number): number {
    const { domain, boundaries } = this.#problem;
    const lengths = this.#lattice.axes.map(({ from, to }) => to - from);
    const phase = Math.min(0.7, 0.45 * (Math.max(tolerance, 1e-10) / 1e-4) ** (1 / 8));
    const gridOf = (size: number): Grid =>
      boxGrid({
        ...domain,
        cells: lengths.map((length) => Math.max(FEWEST_CELLS, Math.ceil(length / size))),
        periodic: periodicAxes(boundaries),
      });
    const finest = (4 * Math.max(...lengths)) / SURVEY_CELLS[lengths.length - 1];
    let size = Math.min(phase / this.#wavenumber(), Math.max(...lengths) / FEWEST_CELLS);
    while (size > finest && this.missedOn(gridOf(size), 0) > BLIND * tolerance) size /= 1.5;
    return size;
  }
}
