import { spectralElement } from "../../elements/element.ts";

/** The Lobatto nodes of one order along a line of the unit cell. */
export interface Line {
  /** The number of nodes. */
  readonly n: number;
  readonly weights: Float64Array;
  /** D: the derivative of each shape function at each node, by rows of nodes. */
  readonly slopes: Float64Array;
}

export function lineOf(order: number): Line {
  const element = spectralElement("line", order);
  const n = order + 1;
  return { n, weights: element.rule("line").weights, slopes: element.evaluate(element.nodes).slice(n * n) };
}

/**
 * Dᵀ W D, D and Dᵀ as the unrolled kernels read them. Of each there is the upper half: in a row, the factors of a
 * line's even part and then those of its odd part, every one written twice for the two lanes.
 */
export function lineTables({ n, weights, slopes }: Line): Float64Array {
  const [half, evens] = [Math.floor(n / 2), Math.ceil(n / 2)];
  const matrices: ((row: number, column: number) => number)[] = [
    (row, column) =>
      weights.reduce((sum, weight, at) => sum + slopes[at * n + row] * weight * slopes[at * n + column], 0),
    (row, column) => slopes[row * n + column],
    (row, column) => slopes[column * n + row],
  ];
  const tables = new Float64Array(2 * matrices.length * evens * n);
  let at = 0;
  for (const entry of matrices) {
    for (let row = 0; row < evens; row++) {
      for (let place = 0; place < n; place++, at += 2) {
        const column = place % evens;
        const mirrored = place < half ? 1 : -1;
        const value =
          place < evens && column === half
            ? entry(row, half)
            : (entry(row, column) + mirrored * entry(row, n - 1 - column)) / 2;
        tables.fill(value, at, at + 2);
      }
    }
  }
  return tables;
}
