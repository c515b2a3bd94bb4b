import { InputError } from "@anechoic/core";
import type { Point } from "@anechoic/mesh";
import { combinations, entryOf, forEachNode, type IndexBox, stridesOf, volumeOf, withRange } from "../algebra/box.ts";
import { AXES, type Grid, type GridAxis } from "../grid.ts";
import { fieldIndex, type Model } from "../model.ts";

/** The number of nodes along each axis through which a value between nodes is interpolated. */
const INTERPOLATION_NODES = 10;

/** How many of some rising nodes are not past a coordinate. */
function countUpTo(nodes: Float64Array, coordinate: number): number {
  let [low, high] = [0, nodes.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (nodes[middle] <= coordinate) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The nodes around a coordinate, and their weights in Lagrange's formula. */
function neighboursOf({ nodes, from, to, isPeriodic }: GridAxis, coordinate: number): [node: number, weight: number][] {
  const { length } = nodes;
  const count = isPeriodic ? INTERPOLATION_NODES : Math.min(INTERPOLATION_NODES, length);
  const centered = countUpTo(nodes, coordinate) - (count >> 1);
  const first = isPeriodic ? centered : Math.min(Math.max(centered, 0), length - count);
  const neighbours: [number, number][] = [];
  const places: number[] = [];
  for (let at = first; at < first + count; at++) {
    const turns = Math.floor(at / length);
    neighbours.push([at - turns * length, 1]);
    places.push(nodes[at - turns * length] + turns * (to - from));
  }
  for (let at = 0; at < count; at++) {
    for (let other = 0; other < count; other++) {
      if (other !== at) neighbours[at][1] *= (coordinate - places[other]) / (places[at] - places[other]);
    }
  }
  return neighbours;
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

/** Values on one grid, interpolated at the nodes of another of the same domain, one axis after the other. */
export function resample(from: Grid, given: Float64Array, to: Grid): Float64Array {
  let stride = 1;
  return from.axes.reduce((values, line, axis) => {
    const rows = Array.from(to.axes[axis].nodes, (coordinate) => neighboursOf(line, coordinate));
    const blocks = values.length / (stride * line.nodes.length);
    const moved = new Float64Array(blocks * rows.length * stride);
    for (let row = 0; row < blocks * rows.length; row++) {
      for (const [node, weight] of rows[row % rows.length]) {
        const start = (Math.floor(row / rows.length) * line.nodes.length + node) * stride;
        for (let at = 0; at < stride; at++) moved[row * stride + at] += weight * values[start + at];
      }
    }
    stride *= rows.length;
    return moved;
  }, given);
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
