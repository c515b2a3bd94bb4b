import { type CellShape, type Point, referenceCells } from "@anechoic/mesh";
import Flatbush from "flatbush";
import type { CellMap } from "./cell-map.ts";

/** Where a point lies in a mesh. */
export interface Location {
  readonly cell: number;
  readonly reference: Float64Array;
}

/** How far outside a unit cell still counts as inside. A curved wall is only near the curve that it stands for. */
const SLACK = { straight: 1e-9, curved: 1e-3 };

/** How far a point is outside a unit cell; not above zero if it is inside. */
function excess(shape: CellShape, reference: Float64Array): number {
  let worst = -Infinity;
  let axis = 0;
  for (const dimension of referenceCells[shape].factors) {
    let sum = 0;
    for (const end = axis + dimension; axis < end; axis++) {
      sum += reference[axis];
      worst = Math.max(worst, -reference[axis]);
    }
    worst = Math.max(worst, sum - 1);
  }
  return worst;
}

/** The reference coordinates of the map's node that is nearest to a point. */
function nearestNode({ element, origin, offsets }: CellMap, point: Point): Float64Array {
  const dimension = point.length;
  const size = offsets.length / dimension;
  let nearest = 0;
  let least = Infinity;
  for (let node = 0; node < size; node++) {
    let square = 0;
    for (let axis = 0; axis < dimension; axis++)
      square += (origin[axis] + offsets[axis * size + node] - point[axis]) ** 2;
    if (square >= least) continue;
    nearest = node;
    least = square;
  }
  return element.nodes.slice(nearest * dimension, (nearest + 1) * dimension);
}

/** Inverts a cell's map by Newton's method. It gives up on points well outside, where the map means nothing. */
function invertMap(map: CellMap, point: Point): Float64Array | undefined {
  const dimension = point.length;
  let reference = nearestNode(map, point);
  for (let pass = 0, previous = Infinity; pass < 30; pass++) {
    const { points, inverses } = map.at(reference);
    const step = reference.map((_, row) =>
      point.reduce((sum, target, axis) => sum + inverses[row * dimension + axis] * (target - points[axis]), 0),
    );
    const length = Math.hypot(...step);
    const damping = map.isAffine ? 1 : Math.min(1, 0.25 / length);
    reference = reference.map((coordinate, axis) => coordinate + damping * step[axis]);
    // The last test ends the search in a cell so small that rounding is all that is left.
    if (map.isAffine || length < 1e-9 || (length < 1e-3 && length > previous / 2)) return reference;
    if (!(excess(map.element.shape, reference) < 0.5)) return undefined;
    previous = length;
  }
  return undefined;
}

/** Finds the cell that holds a point. */
export class Locator {
  readonly #mapOf: (cell: number) => CellMap;
  /** The index is planar. For each cell, the least and greatest of each of three coordinates. */
  readonly #boxes: Float64Array;
  readonly #index: Flatbush;

  constructor(cellCount: number, mapOf: (cell: number) => CellMap) {
    this.#mapOf = mapOf;
    this.#boxes = new Float64Array(6 * cellCount);
    this.#index = new Flatbush(cellCount);
    for (let cell = 0; cell < cellCount; cell++) {
      const box = this.#boxes.subarray(6 * cell, 6 * cell + 6);
      bound(mapOf(cell), box);
      this.#index.add(box[0], box[2], box[1], box[3]);
    }
    this.#index.finish();
  }

  locate(point: Point): Location | undefined {
    const [x, y = 0, z = 0] = point;
    let best: Location | undefined;
    let least = Infinity;
    for (const cell of this.#index.search(x, y, x, y)) {
      if (z < this.#boxes[6 * cell + 4] || z > this.#boxes[6 * cell + 5]) continue;
      const map = this.#mapOf(cell);
      const reference = invertMap(map, point);
      if (!reference) continue;
      const outside = excess(map.element.shape, reference);
      if (outside <= 0) return { cell, reference };
      if (outside > Math.min(least, map.element.order > 1 ? SLACK.curved : SLACK.straight)) continue;
      best = { cell, reference };
      least = outside;
    }
    return best;
  }
}

/** Writes a box round a cell's nodes, with room for a curved side to bulge between them. */
function bound({ element, origin, offsets }: CellMap, box: Float64Array): void {
  const size = offsets.length / origin.length;
  const reach = offsets.reduce((most, offset) => Math.max(most, Math.abs(offset)), 0);
  const margin = reach * (element.order > 1 ? 0.5 / element.order : SLACK.straight);
  origin.forEach((start, axis) => {
    const own = offsets.subarray(axis * size, (axis + 1) * size);
    box[2 * axis] = start + own.reduce((a, b) => Math.min(a, b)) - margin;
    box[2 * axis + 1] = start + own.reduce((a, b) => Math.max(a, b)) + margin;
  });
}
