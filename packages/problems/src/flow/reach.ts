// How far data reach past the open sides. What lies there comes in later, so a layer must start beyond it.
import { boxGrid, type Grid } from "@anechoic/grid";
import { type Dynamics, SIDES } from "@anechoic/grid/internal";
import { isOpen } from "./conditions.ts";
import { type Datum, peakOf, valuesOn } from "./data.ts";
import type { FlowProblem } from "./problem.ts";

/** Each lattice reaches this many times as far past the domain as the one before. There are at most so many. */
const [WIDENING, MOST_LATTICES] = [4, 6];

/** Differences below this share of a value are rounding. */
export const ROUNDING = 1e-13;

/**
 * For each node along an axis, the greatest departure of the values from what a layer keeps as it is: nothing, or if
 * `keepsLevel` the value that a line has at both its ends.
 */
function profileAlong({ axes }: Grid, axis: number, values: Float64Array, keepsLevel: boolean): Float64Array {
  const stride = axes.slice(0, axis).reduce((count, { nodes }) => count * nodes.length, 1);
  const profile = new Float64Array(axes[axis].nodes.length);
  for (let at = 0; at < values.length; at++) {
    const node = Math.floor(at / stride) % profile.length;
    const first = values[at - node * stride];
    const last = values[at + (profile.length - 1 - node) * stride];
    const level = keepsLevel && Math.abs(first - last) <= ROUNDING * Math.abs(first) ? first : 0;
    profile[node] = Math.max(profile[node], Math.abs(values[at] - level));
  }
  return profile;
}

/** A datum at the nodes of a lattice. */
export interface Sample {
  readonly grid: Grid;
  readonly values: Float64Array;
  readonly peak: number;
}

/** A datum on a lattice. */
export function sampleOn(grid: Grid, datum: Datum): Sample {
  const values = valuesOn(grid, datum);
  return { grid, values, peak: peakOf(values) };
}

/** Data on ever wider lattices, as far out as a signal can come from by the end time. */
export class Reach {
  readonly #lattice: Grid;
  readonly #dynamics: Dynamics;
  readonly #farthest: number;
  /** For each axis, which of its sides are open. */
  readonly #opens: readonly (readonly boolean[])[];
  /** From the narrowest on. */
  readonly #wider: readonly Grid[];

  constructor({ boundaries, endTime }: FlowProblem, dynamics: Dynamics, lattice: Grid) {
    const { axes } = lattice;
    this.#lattice = lattice;
    this.#dynamics = dynamics;
    this.#farthest = dynamics.speed * endTime;
    this.#opens = axes.map((_, axis) =>
      SIDES.slice(2 * axis, 2 * axis + 2).map((side) => side in boundaries && isOpen(boundaries[side])),
    );
    const nearest = Math.min(...axes.map(({ from, to }) => to - from)) / 2;
    const distances = Array.from({ length: MOST_LATTICES - 1 }, (_, at) => nearest * WIDENING ** at);
    this.#wider = this.#opens.flat().includes(true)
      ? [...distances.filter((distance) => distance < this.#farthest), this.#farthest].map((own) => this.#widened(own))
      : [];
  }

  #widened(distance: number): Grid {
    const { axes } = this.#lattice;
    const [x, y, z] = axes.map(({ from, to }, axis) => [
      from - distance * Number(this.#opens[axis][0]),
      to + distance * Number(this.#opens[axis][1]),
    ]);
    return boxGrid({ x, y, z, cells: axes.map(({ nodes }) => (nodes.length - 1) / 2) });
  }

  /** A datum on each of the lattices. */
  samplesOf(datum: Datum): Sample[] {
    return this.#wider.map((grid) => sampleOn(grid, datum));
  }

  /** Widens the margin of each side until a datum is negligible beyond it. */
  widen(margins: Record<string, number>, { normal }: Datum, { grid, values }: Sample, negligible: number): void {
    const { encode, nonlinear } = this.#dynamics;
    for (const [axis, { from, to }] of this.#lattice.axes.entries()) {
      const opens = this.#opens[axis];
      if (axis === normal || !opens.includes(true)) continue;
      // Under gravity, a field that is level grows with height in the variables of the state.
      const isStratified = encode && !nonlinear && axis === grid.axes.length - 1;
      const profile = profileAlong(grid, axis, values, !opens.includes(false) && !isStratified);
      const { nodes, widths } = grid.axes[axis];
      const matters = (size: number): boolean => size > negligible;
      const pasts = [from - nodes[profile.findIndex(matters)], nodes[profile.findLastIndex(matters)] - to];
      for (const [end, past] of pasts.entries()) {
        const side = SIDES[2 * axis + end];
        if (opens[end] && past > -widths[0] / 2) {
          margins[side] = Math.min(this.#farthest, Math.max(margins[side] ?? 0, past + widths[0]));
        }
      }
    }
  }
}
