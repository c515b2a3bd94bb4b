import type { Line } from "./line-table.ts";

/** The weighted matrix G that pairs derivatives on the unit cell, at each node of a spectral cell. */
export interface Metric {
  /** The lower triangle at each node, placed as {@link placeOf} says. */
  readonly entries: Float64Array;
  /**
   * Set if G is diagonal and, but for the weights, constant: as in a rectangle of a uniform medium. Then, for each
   * axis and each line along it, this is the factor of the line's own stiffness.
   */
  readonly lineFactors?: Float64Array;
}

/** The relative departure from a constant diagonal that is put down to rounding. */
const ROUNDING = 1e-13;

/** The place in the lower triangle of an entry of a symmetric matrix. */
const entryOf = (row: number, column: number): number =>
  row >= column ? (row * (row + 1)) / 2 + column : entryOf(column, row);

/** Where an entry is stored. The last axis runs fastest, as it does when the kernels read the metric. */
export function placeOf(dimension: number, n: number): (node: number, row: number, column: number) => number {
  const [lines, count] = [n ** (dimension - 1), entryOf(dimension, 0)];
  return (node, row, column) => ((node % lines) * n + Math.floor(node / lines)) * count + entryOf(row, column);
}

function lineFactorsOf(entries: Float64Array, dimension: number, { n, weights }: Line): Float64Array | undefined {
  const size = n ** dimension;
  const place = placeOf(dimension, n);
  const factors = new Float64Array((dimension * size) / n);
  for (let axis = 0, stride = 1; axis < dimension; axis++, stride *= n) {
    for (let node = 0; node < size; node++) {
      const along = Math.floor(node / stride) % n;
      const line = (axis * size) / n + (node % stride) + Math.floor(node / (stride * n)) * stride;
      const diagonal = entries[place(node, axis, axis)];
      if (along === 0) factors[line] = diagonal / weights[0];
      const value = Math.abs(diagonal);
      if (Math.abs(diagonal - factors[line] * weights[along]) > ROUNDING * value) return undefined;
      for (let other = 0; other < axis; other++) {
        const scale = value + Math.abs(entries[place(node, other, other)]);
        if (Math.abs(entries[place(node, axis, other)]) > ROUNDING * scale) return undefined;
      }
    }
  }
  return factors;
}

/** The metric in the pulled-back matrices of a form. There is none if they hold advection or are not symmetric. */
export function metricOf(tensors: Float64Array, dimension: number, line: Line): Metric | undefined {
  const parts = dimension + 1;
  const size = line.n ** dimension;
  const place = placeOf(dimension, line.n);
  const entries = new Float64Array(entryOf(dimension, 0) * size);
  for (let node = 0, start = 0; node < size; node++, start += parts * parts) {
    for (let row = 1; row < parts; row++) {
      if (tensors[start + row] !== 0) return undefined;
      for (let column = 1; column <= row; column++) {
        const value = tensors[start + row * parts + column];
        const scale = Math.abs(tensors[start + row * (parts + 1)]) + Math.abs(tensors[start + column * (parts + 1)]);
        if (Math.abs(value - tensors[start + column * parts + row]) > ROUNDING * scale) return undefined;
        entries[place(node, row - 1, column - 1)] = value;
      }
    }
  }
  return { entries, lineFactors: lineFactorsOf(entries, dimension, line) };
}
