import Flatbush from "flatbush";
import type { Point } from "../mesh.ts";

/** Finds the points of a list that are near a place, by their indices. */
export class PointIndex {
  readonly #tree: Flatbush | undefined;

  constructor(points: readonly Point[]) {
    if (points.length === 0) return;
    this.#tree = new Flatbush(points.length);
    for (const [x, y] of points) this.#tree.add(x, y);
    this.#tree.finish();
  }

  /** The nearest point that is within `reach` and meets a condition, if there is one. */
  nearest([x, y]: Point, reach = Infinity, isWanted?: (index: number) => boolean): number | undefined {
    return this.#tree?.neighbors(x, y, 1, reach, isWanted)[0];
  }

  /** The points in the square that reaches so far from `center` along each axis. */
  around([x, y]: Point, reach: number): number[] {
    return this.#tree?.search(x - reach, y - reach, x + reach, y + reach) ?? [];
  }
}
