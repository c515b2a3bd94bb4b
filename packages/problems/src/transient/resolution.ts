import { lagrangeBasis, lobattoRule } from "@anechoic/math";

/** A function on an interval, which cells must resolve. Where it is not finite it asks for nothing. */
export interface Profile {
  readonly from: number;
  readonly to: number;
  /** Where its finest detail is expected. */
  readonly focus: number;
  valueAt(x: number): number;
}

/** The cells on each side of the focus that are looked at, and their shifts. */
const NEIGHBOURS = 6;
const SHIFTS = 3;
/** A profile that needs more cells than this has a jump or a kink, which no cells resolve. */
const MOST_CELLS = 3000;
/** One that needs more than this may have. */
const FINE_CELLS = 100;

/** The greatest error of interpolation at Lobatto points, on cells of a given width near a profile's focus. */
function interpolationError(order: number): (profile: Profile, width: number) => number {
  const nodes = lobattoRule(order + 1, [0, 1]).points;
  const between = nodes.slice(1).map((node, index) => (node + nodes[index]) / 2);
  const { values: weights } = lagrangeBasis(nodes, between);
  const nodal = new Float64Array(nodes.length);
  return ({ from, to, focus, valueAt }, width) => {
    let worst = 0;
    for (let shift = -NEIGHBOURS * SHIFTS; shift < NEIGHBOURS * SHIFTS; shift++) {
      const start = focus + (shift * width) / SHIFTS;
      if (start < from - width || start > to) continue;
      const left = Math.max(from, Math.min(start, to - width));
      for (let node = 0; node < nodes.length; node++) nodal[node] = valueAt(left + width * nodes[node]);
      for (let point = 0; point < between.length; point++) {
        let error = valueAt(left + width * between[point]);
        for (let node = 0; node < nodes.length; node++) error -= weights[point * nodes.length + node] * nodal[node];
        if (Math.abs(error) > worst && Number.isFinite(error)) worst = Math.abs(error);
      }
    }
    return worst;
  };
}

/**
 * The widest cells of an order that follow a profile to within an error, which may depend on the width. Where the
 * error falls no faster than it does at a kink, smaller cells would not pay, and the search stops.
 */
export function resolvingWidth(profile: Profile, order: number, allowed: (width: number) => number): number {
  const errorOf = interpolationError(order);
  const excessAt = (width: number): number => errorOf(profile, width) / allowed(width);
  const length = profile.to - profile.from;
  const widths = [length];
  const excesses = [excessAt(length)];
  if (excesses[0] <= 1 && excessAt(length / 8) <= 1) return Infinity;
  while (excesses[0] > 1 || excessAt(widths[0] / 4) > 1) {
    if (widths[0] < length / MOST_CELLS) return isSmooth(excesses) ? widths[0] : roughWidth(widths, excesses);
    widths.unshift(widths[0] / 2);
    excesses.unshift(excessAt(widths[0]));
  }
  // Ever smaller cells round the focus lose sight of a jump beside it, which then passes for resolved.
  const isFine = widths[0] < length / FINE_CELLS;
  if (isFine && jumpNearFocus(profile, 4 * NEIGHBOURS * widths[0]) > allowed(widths[0]))
    return widthAtJump(profile, widths);
  let [fine, coarse] = [widths[0], 2 * widths[0]];
  for (let halving = 0; halving < 4; halving++) {
    const middle = Math.sqrt(fine * coarse);
    if (excessAt(middle) <= 1) fine = middle;
    else coarse = middle;
  }
  return isSmooth(excesses) || order < 4 ? fine : Math.max(fine, roughWidth(widths, excesses));
}

/**
 * Whether cells of a width miss a profile by more than is allowed, and the excess then falls as slowly as at a kink:
 * on cells a quarter as wide, fourfold. At a jump in the curvature it falls sixteenfold.
 */
export function hasKink(profile: Profile, order: number, width: number, allowed: (width: number) => number): boolean {
  const errorOf = interpolationError(order);
  const excessAt = (trial: number): number => {
    let worst = 0;
    for (let start = profile.from; start < profile.to; start += 2 * NEIGHBOURS * trial)
      worst = Math.max(worst, errorOf({ ...profile, focus: start + NEIGHBOURS * trial }, trial));
    return worst / allowed(trial);
  };
  const length = profile.to - profile.from;
  const first = Math.max(length / MOST_CELLS, Math.min(width, length / 2));
  const excess = excessAt(first);
  return excess > 1 && excessAt(first / 4) > excess / 8;
}

/** The change across the steepest place within a distance of the focus, over a length that is nearly none. */
function jumpNearFocus({ from, to, focus, valueAt }: Profile, reach: number): number {
  const PARTS = 16;
  let [start, end, change] = [Math.max(from, focus - reach), Math.min(to, focus + reach), 0];
  for (let round = 0; round < 7; round++) {
    const step = (end - start) / PARTS;
    const values = Array.from({ length: PARTS + 1 }, (_, at) => valueAt(start + at * step));
    const changes = values.slice(1).map((value, at) => Math.abs(value - values[at]) || 0);
    change = Math.max(...changes);
    start += changes.indexOf(change) * step;
    end = start + step;
  }
  return change;
}

/** No cells resolve a jump, so they start as wide as the pulse that has it. `widths` are listed from the finest up. */
function widthAtJump({ from, to, focus, valueAt }: Profile, widths: readonly number[]): number {
  const isLow = (x: number): boolean => !(Math.abs(valueAt(x)) > Math.abs(valueAt(focus)) / 2);
  return Math.min((to - from) / 16, widths.find((width) => isLow(focus - width) && isLow(focus + width)) ?? Infinity);
}

/** Whether errors, listed from the finest cells up, fell at the end as they do for a smooth function. */
const isSmooth = (errors: readonly number[]): boolean => errors.length < 5 || errors[2] > 40 * errors[0];

/** The width at which a profile with a kink is followed to a few percent: the refinement takes over from there. */
function roughWidth(widths: readonly number[], errors: readonly number[]): number {
  const peak = Math.max(...errors);
  return widths.findLast((_, index) => errors[index] < peak / 30) ?? widths[widths.length - 1] / 16;
}
