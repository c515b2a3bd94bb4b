// The spacing at which a search starts, from the finest scale of the data.
import { atNodes, boxGrid } from "@anechoic/grid";
import type { Dynamics } from "@anechoic/grid/internal";
import type { Point } from "@anechoic/mesh";
import type { FlowProblem } from "./problem.ts";

/** The cells along each axis on which the data are surveyed, by dimension, and the moments at which signals are. */
const SURVEY_CELLS = [4096, 256, 48];
const MOMENTS = 1024;

/** Closures of order 8 need so many cells along an axis. */
const FEWEST_CELLS = 16;

/** The typical wavenumber of values along one direction: the ratio of their second differences to their first. */
function roughness(values: ArrayLike<number>, stride: number, length: number, spacing: number): number {
  let [slopes, curvatures] = [0, 0];
  for (let at = 0; at < values.length; at++) {
    const node = Math.floor(at / stride) % length;
    if (node === 0 || node === length - 1) continue;
    const [before, after] = [values[at] - values[at - stride], values[at + stride] - values[at]];
    slopes += (before ** 2 + after ** 2) / 2;
    curvatures += (after - before) ** 2;
  }
  // Data that are not finite are refused by the run, which knows their names.
  return Math.sqrt(curvatures / slopes) / spacing || 0;
}

/** The greatest typical wavenumber of the data in space, and of the waves that their signals make. */
function wavenumberOf(
  { domain, initial = {}, source = {}, boundaries, endTime }: FlowProblem,
  dynamics: Dynamics,
): number {
  const dimension = domain.z ? 3 : domain.y ? 2 : 1;
  const cells = SURVEY_CELLS[dimension - 1];
  const survey = boxGrid({ ...domain, cells: new Array(dimension).fill(cells) });
  const shapes = Object.values(initial);
  const signals: ((time: number) => number)[] = [];
  const inflows = Object.values(boundaries).flatMap((own) =>
    own.type === "upwind" ? Object.values(own.outside ?? {}) : [],
  );
  for (const value of [...Object.values(source), ...inflows]) {
    if (typeof value === "number") continue;
    if (typeof value !== "function") {
      shapes.push(value.shape);
      if (value.signal) signals.push(value.signal);
      continue;
    }
    const shape = (point: Point): number => value(point, 0.0713 * endTime) + value(point, 0.61 * endTime);
    const sizes = atNodes(survey, shape).map(Math.abs);
    const strongest = sizes.reduce((best, size, at) => (size > sizes[best] ? at : best), 0);
    const point = survey.axes.map(
      ({ nodes }, axis) => nodes[Math.floor(strongest / (cells + 1) ** axis) % (cells + 1)],
    );
    shapes.push(shape);
    signals.push((time) => value(point, time));
  }
  const inSpace = shapes
    .flatMap((shape) => (typeof shape === "number" ? [] : [atNodes(survey, shape)]))
    .flatMap((values) =>
      survey.axes.map(({ widths }, axis) => roughness(values, (cells + 1) ** axis, cells + 1, widths[0])),
    );
  const slowest = dynamics.stream ? dynamics.stream.speed - Math.hypot(...dynamics.stream.velocity) : dynamics.speed;
  const inTime = signals.map((signal) => {
    const values = Array.from({ length: MOMENTS + 1 }, (_, moment) => signal((endTime * moment) / MOMENTS));
    return roughness(values, 1, MOMENTS + 1, endTime / MOMENTS) / slowest;
  });
  return Math.max(0, ...inSpace, ...inTime);
}

/** The spacing at which differences of order 8 about meet a tolerance, on data of size 1. */
export function firstSize(problem: FlowProblem, dynamics: Dynamics, tolerance: number): number {
  const lengths = [problem.domain.x, problem.domain.y, problem.domain.z].flatMap((range) =>
    range ? [range[1] - range[0]] : [],
  );
  const phase = Math.min(0.7, 0.45 * (Math.max(tolerance, 1e-10) / 1e-4) ** (1 / 8));
  return Math.min(phase / wavenumberOf(problem, dynamics), Math.min(...lengths) / FEWEST_CELLS);
}
