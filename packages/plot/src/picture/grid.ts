import { InputError } from "@anechoic/core";
import type { Scene } from "./scene.ts";
import { type ComplexPart, combine, components, emptyPlanes, type FieldValues } from "./values.ts";
import type { View, Viewport } from "./viewport.ts";

/** A field at the nodes of a rectilinear grid. */
export interface GridField {
  /** The coordinates of the grid's lines, rising. They need not be evenly spaced. */
  readonly x: ArrayLike<number>;
  readonly y: ArrayLike<number>;
  /** The value at (x[i], y[j]) is at j · x.length + i. NaN means inside an obstacle. */
  readonly values: FieldValues;
}

/** The view of a whole grid. */
export function gridView({ x, y }: GridField): View {
  for (const [name, lines] of Object.entries({ x, y })) {
    if (lines.length < 2 || Array.from(lines).some((line, at) => !Number.isFinite(line) || line <= lines[at - 1])) {
      throw new InputError(
        "bad-value",
        `The ${name} of a grid must be two or more finite numbers, each above the last.`,
      );
    }
  }
  return { x: [x[0], x[x.length - 1]], y: [y[0], y[y.length - 1]] };
}

/** The interval that holds a coordinate, and how far along it that is. */
function locate(lines: ArrayLike<number>, coordinate: number): { index: number; share: number } {
  let [index, end] = [0, lines.length - 1];
  while (end - index > 1) {
    const middle = (index + end) >> 1;
    if (lines[middle] <= coordinate) index = middle;
    else end = middle;
  }
  return { index, share: (coordinate - lines[index]) / (lines[end] - lines[index]) };
}

/** Interpolates bilinearly. An obstacle ends halfway between its nodes and those of the field. */
export function gridScene({ x, y, values }: GridField, viewport: Viewport, part: ComplexPart): Scene {
  const { width, height } = viewport;
  const planes = emptyPlanes(part, width * height);
  const columns = Array.from({ length: width }, (_, column) => locate(x, viewport.x(column)));
  components(`A grid of ${x.length} by ${y.length}`, values, part, x.length * y.length).forEach((nodes, plane) => {
    for (let row = 0; row < height; row++) {
      const up = locate(y, viewport.y(row));
      if (up.share < 0 || up.share > 1) continue;
      columns.forEach(({ index, share }, column) => {
        let sum = 0;
        let total = 0;
        for (let corner = 0; corner < 4; corner++) {
          const value = nodes[(up.index + (corner >> 1)) * x.length + index + (corner & 1)];
          if (Number.isNaN(value)) continue;
          const weight = (corner & 1 ? share : 1 - share) * (corner >> 1 ? up.share : 1 - up.share);
          sum += weight * value;
          total += weight;
        }
        if (total >= 0.5 && share >= 0 && share <= 1) planes[plane][row * width + column] = sum / total;
      });
    }
  });
  return { values: combine(planes), backdrop: { lines: [] } };
}
