import { lagrangeBasis } from "@anechoic/math";

/** How a history is read between two levels, from as many taps before that step as after it. */
export interface Stencil {
  readonly taps: number;
  /** The levels after a time that have a weight in the value there. */
  readonly lead: number;
  /** The weights, oldest first, in the value, slope and curvature at a share of a step before the later level. */
  weights(lag: number): readonly ArrayLike<number>[];
}

/** The papers' own: values and centered differences at the levels, interpolated linearly. It has no curvature. */
export const LINEAR: Stencil = {
  taps: 4,
  lead: 1,
  weights: (lag) => [
    [0, lag, 1 - lag, 0],
    [-lag / 2, (lag - 1) / 2, lag / 2, (1 - lag) / 2],
    [0, 0, 0, 0],
  ],
};

/** The polynomial through an even number of levels. */
export function polynomialStencil(taps: number): Stencil {
  const nodes = Float64Array.from({ length: taps }, (_, tap) => tap - taps / 2);
  const slopes = lagrangeBasis(nodes, nodes).derivatives;
  return {
    taps,
    lead: taps / 2,
    weights(lag) {
      const { values, derivatives } = lagrangeBasis(nodes, Float64Array.of(-lag));
      const curvatures = values.map((_, tap) =>
        derivatives.reduce((sum, weight, node) => sum + weight * slopes[node * taps + tap], 0),
      );
      return [values, derivatives, curvatures];
    },
  };
}

/** A stencil at `rows` + 1 even lags, two taps at a time, as the kernels read it. */
export function tabulate(stencil: Stencil, rows: number): Float64Array {
  const entries: number[] = [];
  for (let row = 0; row <= rows; row++) {
    const parts = stencil.weights(row / rows);
    for (let tap = 0; tap < stencil.taps; tap += 2) for (const part of parts) entries.push(part[tap], part[tap + 1]);
  }
  return Float64Array.from(entries);
}
