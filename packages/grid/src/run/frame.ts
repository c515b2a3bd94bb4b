import { InputError } from "@anechoic/core";
import { lagrangeBasis } from "@anechoic/math";
import type { Point } from "@anechoic/mesh";
import { combinations, entryOf, forEachNode, type IndexBox, stridesOf, volumeOf, withRange } from "../algebra/box.ts";
import { AXES, type Grid, type GridAxis } from "../grid.ts";
import { fieldIndex, type Model } from "../model.ts";

/** The number of nodes along each axis through which a value between nodes is interpolated. */
const INTERPOLATION_NODES = 10;

/** The nodes around a coordinate, and their weights. */
function neighboursOf({ nodes, from, to, isPeriodic }: GridAxis, coordinate: number): [node: number, weight: number][] {
  const { length } = nodes;
  const count = isPeriodic ? INTERPOLATION_NODES : Math.min(INTERPOLATION_NODES, length);
  const centered = nodes.findLastIndex((node) => node <= coordinate) + 1 - (count >> 1);
  const first = isPeriodic ? centered : Math.min(Math.max(centered, 0), length - count);
  const turns = (at: number): number => Math.floor((first + at) / length);
  const indices = Array.from({ length: count }, (_, at) => first + at - turns(at) * length);
  const places = Float64Array.from(indices, (index, at) => nodes[index] + turns(at) * (to - from));
  const { values } = lagrangeBasis(places, Float64Array.of(coordinate));
  return indices.map((index, at) => [index, values[at]]);
}

/** Refuses a point that is not in a grid. */
export function requireInside({ axes }: Grid, point: Point): void {
  const outside = axes.findIndex(
    ({ from, to }, axis) => !(Math.abs(2 * point[axis] - from - to) <= (to - from) * (1 + 1e-12)),
  );
  if (point.length === axes.length && outside < 0) return;
  const ranges = axes.map(({ from, to }, axis) => `${from} ≤ ${AXES[axis]} ≤ ${to}`).join(", ");
  throw new InputError("outside-domain", `The point (${point.join(", ")}) is not in the domain, ${ranges}.`);
}

/** The fields on a grid at one time. */
export class GridFrame {
  readonly time: number;
  readonly grid: Grid;
  readonly fields: readonly string[];
  readonly #values: readonly Float64Array[];

  /** @internal */
  constructor(time: number, grid: Grid, fields: readonly string[], values: readonly Float64Array[]) {
    this.time = time;
    this.grid = grid;
    this.fields = fields;
    this.#values = values;
  }

  /** A field at the nodes, with x running fastest. */
  values(field: string): Float64Array {
    return this.#values[fieldIndex(this.fields, field)];
  }

  /** A field anywhere in the domain. */
  at(field: string, point: Point): number {
    requireInside(this.grid, point);
    const values = this.values(field);
    const strides = stridesOf(this.grid.axes.map(({ nodes }) => [0, nodes.length]));
    let sum = 0;
    for (const taken of combinations(this.grid.axes.map((line, axis) => neighboursOf(line, point[axis])))) {
      const entry = taken.reduce((total, [node], axis) => total + node * strides[axis], 0);
      sum += taken.reduce((product, [, weight]) => product * weight, values[entry]);
    }
    return sum;
  }
}

/** A function at the nodes of a grid, in the order of a frame's values. */
export function atNodes({ axes }: Grid, value: (point: Point) => number): Float64Array {
  const box: IndexBox = axes.map(({ nodes }) => [0, nodes.length]);
  const values = new Float64Array(volumeOf(box));
  forEachNode(box, (node, entry) => {
    values[entry] = value(node.map((index, axis) => axes[axis].nodes[index]));
  });
  return values;
}

/** Copies the fields on a box of a model's nodes, which are those of `grid`, out of a state. */
export function frameOf(model: Model, grid: Grid, box: IndexBox, time: number, state: Float64Array): GridFrame {
  const { fields, decode } = model.dynamics;
  const [first, end] = box[0];
  const values = model.primary.map(({ offset }) => {
    const copy = new Float64Array(volumeOf(box));
    forEachNode(withRange(box, 0, [first, first + 1]), (node, line) => {
      const start = offset + entryOf(model.box, node);
      copy.set(state.subarray(start, start + end - first), line * (end - first));
    });
    return copy;
  });
  const local = new Float64Array(fields.length);
  if (decode) {
    forEachNode(box, (node, entry) => {
      for (let index = 0; index < local.length; index++) local[index] = values[index][entry];
      decode(local, model.pointOf(node));
      for (let index = 0; index < local.length; index++) values[index][entry] = local[index];
    });
  }
  return new GridFrame(time, grid, fields, values);
}
