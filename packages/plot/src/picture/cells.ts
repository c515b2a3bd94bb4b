import type { CellShape, Mesh } from "@anechoic/mesh";
import { extent } from "../ticks.ts";
import type { Viewport } from "./viewport.ts";

/** A unit cell cut into small triangles. */
export interface Subdivision {
  readonly reference: Float64Array;
  /** The three points of one triangle after another. */
  readonly triangles: Int32Array;
}

/** The numbers of steps along an edge that are used. They are few, because a sampler keeps a table for each. */
const STEPS = [1, 2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64, 96];
/** Steps for each order of a field. Straight lines between them are within about 1% of a resolved wave. */
const STEPS_PER_ORDER = 8;
/** In pixels: no step need be shorter, and no step on a curve should be longer. */
const [SHORTEST, LONGEST_CURVED] = [2.5, 8];

const subdivisions = new Map<string, Subdivision>();

/** The subdivision with at least so many steps along an edge, or the finest. Each is made once. */
export function subdivision(shape: CellShape, least: number): Subdivision {
  const steps = STEPS.find((count) => count >= least) ?? STEPS[STEPS.length - 1];
  const key = `${shape} ${steps}`;
  const made = subdivisions.get(key) ?? subdivide(shape, steps);
  subdivisions.set(key, made);
  return made;
}

function subdivide(shape: CellShape, steps: number): Subdivision {
  const points: number[] = [];
  const triangles: number[] = [];
  const lengthOf = (row: number): number => steps + 1 - (shape === "triangle" ? row : 0);
  for (let row = 0; row <= steps; row++) {
    for (let column = 0; column < lengthOf(row); column++) {
      const own = points.push(column / steps, row / steps) / 2 - 1;
      const above = own + lengthOf(row);
      if (row === steps || column + 1 === lengthOf(row)) continue;
      triangles.push(own, own + 1, above);
      if (column + 1 < lengthOf(row + 1)) triangles.push(own + 1, above + 1, above);
    }
  }
  return { reference: Float64Array.from(points), triangles: Int32Array.from(triangles) };
}

/** How finely to cut a cell that has a field of some order. A cell that is out of view is not cut at all. */
export function subdivisionFor(mesh: Mesh, cell: number, order: number, viewport: Viewport): Subdivision | undefined {
  const shape = mesh.shapes[cell];
  const isCurved = mesh.degree(cell) > 1;
  const outline = viewport.toPixels(mesh.place(cell, subdivision(shape, isCurved ? 4 : 1).reference));
  const [x, y] = [0, 1].map((axis) => extent([outline.filter((_, at) => at % 2 === axis)]));
  const size = Math.max(x[1] - x[0], y[1] - y[0]);
  const bulge = isCurved ? size / 4 : 0;
  if (x[1] < -bulge || y[1] < -bulge || x[0] > viewport.width + bulge || y[0] > viewport.height + bulge)
    return undefined;
  const isLinear = order === 0 || (order === 1 && shape === "triangle");
  const forField = isLinear ? 1 : Math.min(STEPS_PER_ORDER * order, size / SHORTEST);
  return subdivision(shape, Math.max(forField, isCurved ? size / LONGEST_CURVED : 1));
}

/** Lets a pixel whose centre is on an edge belong to the triangles on both sides, despite rounding. */
const ON_EDGE = -1e-9;

/** Sets the pixels under each triangle, in each of the `planes`, to the linear interpolant of the matching `values`. */
export function paintTriangles(
  { width, height }: Viewport,
  pixels: Float64Array,
  triangles: Int32Array,
  values: readonly Float64Array[],
  planes: readonly Float64Array[],
): void {
  for (let at = 0; at < triangles.length; at += 3) {
    const a = triangles[at];
    const b = triangles[at + 1];
    const c = triangles[at + 2];
    const x = pixels[2 * a] - 0.5;
    const y = pixels[2 * a + 1] - 0.5;
    const bx = pixels[2 * b] - pixels[2 * a];
    const by = pixels[2 * b + 1] - pixels[2 * a + 1];
    const cx = pixels[2 * c] - pixels[2 * a];
    const cy = pixels[2 * c + 1] - pixels[2 * a + 1];
    const scale = 1 / (bx * cy - by * cx);
    const left = Math.max(Math.ceil(x + Math.min(0, bx, cx) + ON_EDGE), 0);
    const right = Math.min(x + Math.max(0, bx, cx) - ON_EDGE, width - 1);
    const bottom = Math.min(y + Math.max(0, by, cy) - ON_EDGE, height - 1);
    for (let row = Math.max(Math.ceil(y + Math.min(0, by, cy) + ON_EDGE), 0); row <= bottom; row++) {
      for (let column = left; column <= right; column++) {
        const toB = ((column - x) * cy - (row - y) * cx) * scale;
        const toC = ((row - y) * bx - (column - x) * by) * scale;
        if (!(toB >= ON_EDGE && toC >= ON_EDGE && 1 - toB - toC >= ON_EDGE)) continue;
        for (let plane = 0; plane < values.length; plane++) {
          const own = values[plane];
          planes[plane][row * width + column] = own[a] + toB * (own[b] - own[a]) + toC * (own[c] - own[a]);
        }
      }
    }
  }
}

/** Cells that are cut differently leave hairline cracks along a curved side. Fills lone pixels from their neighbours. */
export function closeCracks({ width, height }: Viewport, planes: readonly Float64Array[]): void {
  const [first] = planes;
  const isSet = (pixel: number): boolean => !Number.isNaN(first[pixel]);
  for (let row = 0, pixel = 0; row < height; row++) {
    for (let column = 0; column < width; column++, pixel++) {
      if (isSet(pixel)) continue;
      const isAcross = column > 0 && column + 1 < width && isSet(pixel - 1) && isSet(pixel + 1);
      if (!isAcross && !(row > 0 && row + 1 < height && isSet(pixel - width) && isSet(pixel + width))) continue;
      const step = isAcross ? 1 : width;
      for (const plane of planes) plane[pixel] = (plane[pixel - step] + plane[pixel + step]) / 2;
    }
  }
}
