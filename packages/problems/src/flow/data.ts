// A problem's initial data, sources and inflows, all as shapes in space and signals in time.
import { atNodes, type Grid } from "@anechoic/grid";
import { ambientOf, type Dynamics, SIDES } from "@anechoic/grid/internal";
import type { Point, Unsteady, Varying } from "@anechoic/mesh";
import type { KeyPath } from "../file/document.ts";
import type { FlowProblem } from "./problem.ts";

/** One function that a user gave. */
export interface Datum {
  readonly path: KeyPath;
  /** What it adds to the undisturbed medium. */
  shape(point: Point): number;
  readonly signal?: (time: number) => number;
  /** The undisturbed value, which sets the size of rounding errors. */
  readonly ambient?: number;
  /** For an inflow, the axis normal to its side. */
  readonly normal?: number;
}

/** The times, as shares of the run, at which a function of place and time is looked at. */
const LOOKS = [0.0137, 0.0713, 0.29, 0.61, 0.97];

/** The greatest modulus of some values. */
export const peakOf = (values: Float64Array): number =>
  values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** A datum at the nodes of a grid. What is not finite counts as nothing: a run that gets there refuses it by name. */
export function valuesOn(grid: Grid, { shape }: Pick<Datum, "shape">): Float64Array {
  return atNodes(grid, shape).map((value) => (Number.isFinite(value) ? value : 0));
}

const functionOf = (shape: Varying<number>): Datum["shape"] => (typeof shape === "number" ? () => shape : shape);

function driven(path: KeyPath, value: Unsteady, lattice: Grid, endTime: number): Datum {
  if (typeof value === "number") return { path, shape: () => value };
  if (typeof value !== "function") return { path, shape: functionOf(value.shape), signal: value.signal };
  const shape = (point: Point): number => LOOKS.reduce((sum, share) => sum + value(point, share * endTime), 0);
  const sizes = valuesOn(lattice, { shape }).map(Math.abs);
  let entry = sizes.indexOf(peakOf(sizes));
  const strongest = lattice.axes.map(({ nodes }) => {
    const node = entry % nodes.length;
    entry = (entry - node) / nodes.length;
    return nodes[node];
  });
  return { path, shape, signal: (time) => value(strongest, time) };
}

/** The data of a problem. The signal of a function of place and time is taken where it is strongest on a lattice. */
export function dataOf(problem: FlowProblem, dynamics: Dynamics, lattice: Grid): Datum[] {
  const { initial = {}, source = {}, boundaries, endTime } = problem;
  const ambients = ambientOf(dynamics);
  const starts = Object.entries(initial).map(([field, given]): Datum => {
    const [shape, ambient] = [functionOf(given), ambients[dynamics.fields.indexOf(field)]];
    return { path: ["initial", field], shape: (point) => shape(point) - ambient, ambient };
  });
  const sources = Object.entries(source).map(([field, value]) => driven(["source", field], value, lattice, endTime));
  const inflows = SIDES.flatMap((side, index) => {
    const condition = boundaries[side];
    if (condition?.type !== "upwind") return [];
    const normal = index >> 1;
    const place = lattice.axes[normal][index % 2 === 0 ? "from" : "to"];
    return Object.entries(condition.outside ?? {}).map(([field, value]): Datum => {
      const onSide = (point: Point, time: number): number => value(point.with(normal, place), time);
      return { ...driven(["boundaries", side, "outside", field], onSide, lattice, endTime), normal };
    });
  });
  return [...starts, ...sources, ...inflows];
}
