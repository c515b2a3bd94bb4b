import { InputError } from "@anechoic/core";
import { formatPoint, type Point } from "../mesh.ts";
import { addSeries, chebyshevSeries, sampleChebyshev, tailOf } from "./chebyshev.ts";
import { last, type Piece } from "./piece.ts";
import { distance, type Scale, turn } from "./plane.ts";
import { minimise } from "./queries.ts";

/** A function of one parameter, and the scale of its image. */
export interface Formula extends Scale {
  readonly at: (t: number) => Point;
}

/** The most that an outline turns at a knot. */
const OUTLINE_TURN = 0.1;
/** Panels are cut off centre, so that a kink at a round parameter does not hide between two of them. */
const CUT = 0.4871;
const MOST_PANELS = 100_000;

/** Whether one Chebyshev series gives the formula on [start, end], ends included, to about 13 digits. */
function isSmooth({ at, extent, noise }: Formula, start: number, end: number): boolean {
  const samples = sampleChebyshev((share) => at(start + share * (end - start)));
  const series = chebyshevSeries(samples);
  const [from, to] = [at(start), at(end)];
  const jitter = (Number.EPSILON * Math.max(-start, end) * distance(from, to)) / (end - start);
  const tolerance = 1e-13 * extent + 4 * (noise + jitter);
  const ends = Float64Array.of(...samples[0], ...samples[0]);
  addSeries(series, -1, 1, ends, 0);
  addSeries(series, 1, 1, ends, 2);
  const miss = Math.max(distance(from, [ends[0], ends[1]]), distance(to, [ends[2], ends[3]]));
  return tailOf(series) <= tolerance && miss <= 10 * tolerance;
}

/** Refuses a gap over [start, end] that does not shrink with the interval, as that of a mere root would. */
function refuseJump({ at, extent, noise }: Formula, start: number, end: number, range: readonly number[]): void {
  const gap = distance(at(start), at(end));
  const margin = 1e5 * (end - start);
  if (gap < 1e-8 * extent + 100 * noise || margin > 0.01 * (range[1] - range[0])) return;
  if (gap < 0.7 * distance(at(Math.max(range[0], start - margin)), at(Math.min(range[1], end + margin)))) return;
  throw new InputError(
    "bad-curve",
    `The curve jumps from ${formatPoint(at(start))} to ${formatPoint(at(end))} at t = ${start.toPrecision(6)}. Make it continuous.`,
  );
}

/** A short interval in which a formula breaks, and the parameter at which it was cut. */
interface Pit {
  readonly start: number;
  readonly end: number;
  readonly cut: number;
}

/** Where the break in a pit is. If the formula slows to a halt there, the pit is wide, and it is at the least speed. */
function breakIn({ at, extent }: Formula, { start, end, cut }: Pit, range: readonly number[]): number {
  const width = end - start;
  if (distance(at(start), at(end)) > (0.1 * extent * width) / (range[1] - range[0])) return cut;
  const step = width / 200;
  const [low, high] = [Math.max(range[0] + step, start - width), Math.min(range[1] - step, end + width)];
  return minimise((t) => distance(at(t - step), at(t + step)), low, high, 20);
}

/**
 * Bisects the range into panels on which the formula is smooth. Where the bisection runs deep, the formula or one
 * of its derivatives breaks.
 */
function scan(formula: Formula, range: readonly number[]): { seeds: number[]; breaks: number[] } {
  const seeds: number[] = [];
  const pits: Pit[] = [];
  const whole = range[1] - range[0];
  const finest = 8 * Number.EPSILON * Math.max(whole, -range[0], range[1]);
  const visit = (start: number, end: number): boolean => {
    const width = end - start;
    if (width < finest || (width < whole / 3 && isSmooth(formula, start, end))) {
      for (let part = 0; part < 8; part++) seeds.push(start + (part * width) / 8);
      if (seeds.length < 8 * MOST_PANELS) return true;
      throw new InputError(
        "bad-curve",
        `The curve is too rough near ${formatPoint(formula.at(start))}. Give a piecewise smooth formula, or a polygon.`,
      );
    }
    const cut = start + CUT * width;
    const [before, after] = [visit(start, cut), visit(cut, end)];
    if (before && after && width < 1e-3 * whole) {
      refuseJump(formula, start, end, range);
      pits.push({ start, end, cut });
    }
    return false;
  };
  visit(range[0], range[1]);
  // A branch point also spoils the panels beside it, at every scale. Only the deepest pit marks the break.
  const deepest = pits.filter(({ start, end, cut }, k) =>
    pits
      .slice(Math.max(0, k - 8), k + 9)
      .every((pit) => pit.end - pit.start >= end - start || Math.abs(pit.cut - cut) > 4 * (end - start)),
  );
  return {
    seeds,
    breaks: deepest
      .filter(({ start, end }) => start > range[0] && end < range[1])
      .map((pit) => breakIn(formula, pit, range))
      .sort((a, b) => a - b),
  };
}

interface Knot {
  readonly t: number;
  readonly point: Point;
}

function turnAt(knots: readonly Knot[], k: number): number {
  return k > 0 && k < knots.length - 1 ? Math.abs(turn(knots[k - 1].point, knots[k].point, knots[k + 1].point)) : 0;
}

/** A knot well away from both a and b, if the parameter can resolve one. */
function knotBetween({ at }: Formula, a: Knot, b: Knot): Knot | undefined {
  const least = distance(a.point, b.point) / 4;
  let [low, high] = [a.t, b.t];
  for (let step = 0; step < 60; step++) {
    const t = (low + high) / 2;
    const point = at(t);
    if (distance(a.point, point) < least) low = t;
    else if (distance(b.point, point) < least) high = t;
    else return { t, point };
  }
  return undefined;
}

/** Adds knots until the outline turns little at each, or its segments there are too short to have a direction. */
function refineOutline(formula: Formula, seeds: Knot[]): Knot[] {
  const shortest = 1e-10 * formula.extent + 1e3 * formula.noise;
  let knots = seeds;
  for (let count = 0; count < knots.length && knots.length < MOST_PANELS; ) {
    count = knots.length;
    const coarse = knots;
    const lengths = coarse.map((knot, k) => (k === 0 ? 0 : distance(coarse[k - 1].point, knot.point)));
    const isSharp = coarse.map((_, k) => turnAt(coarse, k) > OUTLINE_TURN);
    knots = [coarse[0]];
    for (let k = 1; k < count; k++) {
      const isDue =
        count < 5 ||
        (isSharp[k - 1] && 2 * lengths[k] > lengths[k - 1]) ||
        (isSharp[k] && 2 * lengths[k] > lengths[k + 1]);
      const added = isDue && lengths[k] > shortest && knotBetween(formula, coarse[k - 1], coarse[k]);
      if (added) knots.push(added);
      knots.push(coarse[k]);
    }
  }
  return knots;
}

/** Cuts an outline where it still turns sharply: at corners that the parametrisation slips through by stalling. */
function cutAtCusps(knots: Knot[]): Knot[][] {
  const parts: Knot[][] = [];
  let start = 0;
  for (let k = 3; k < knots.length - 3; k++) {
    const own = turnAt(knots, k);
    const isPeak = own > 2 * OUTLINE_TURN && [-2, -1, 1, 2].every((step) => turnAt(knots, k + step) <= own);
    if (!isPeak || k < start + 3) continue;
    parts.push(knots.slice(start, k + 1));
    start = k;
  }
  return [...parts, knots.slice(start)];
}

/** The smooth pieces of a formula between two breaks: none if it stands still. */
export function outlinePieces(formula: Formula, start: number, end: number, seeds: readonly number[]): Piece[] {
  const { at, extent, noise } = formula;
  const final = { t: end, point: at(end) };
  const spaced = [{ t: start, point: at(start) }];
  for (const t of seeds) {
    const point = at(t);
    const room = Math.min(distance(point, last(spaced).point), distance(point, final.point));
    if (room > 1e-4 * extent) spaced.push({ t, point });
  }
  if (spaced.length === 1 && distance(spaced[0].point, final.point) < 1e-9 * extent + 16 * noise) return [];
  return cutAtCusps(refineOutline(formula, [...spaced, final])).map((knots) => ({
    at,
    extent,
    noise,
    straight: false,
    knots: knots.map((knot) => knot.t),
    outline: knots.map((knot) => knot.point),
  }));
}

/** Cuts a formula into smooth pieces, at the given corners and at the breaks that it finds. */
export function tracePieces(formula: Formula, range: readonly number[], corners: readonly number[]): Piece[] {
  const stops = [range[0], ...corners, range[1]];
  return stops.slice(1).flatMap((end, index) => {
    const { seeds, breaks } = scan(formula, [stops[index], end]);
    const cuts = [stops[index], ...breaks, end];
    let next = 0;
    return cuts.slice(1).flatMap((cut, k) => {
      const first = next;
      while (seeds[next] < cut) next++;
      return outlinePieces(formula, cuts[k], cut, seeds.slice(first, next));
    });
  });
}
