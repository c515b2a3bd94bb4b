// What the retarded sums work on. A workspace holds one sum, and so its plan is in globals.
import { Doubles, NO_DOUBLES } from "../common/arrays";
import { addProduct } from "../common/simd";

/** The most steps that are summed at once. Each output has room for so many. */
export const CYCLE = 32;
/** A source is its place, and its normal times its area. */
export const SOURCE = 6;
/** A target is its place, the factors of the field, of its rate and of its gradient, and its lead in steps. */
export const TARGET = 9;
/** The share of a step by which a delay may fall short of a whole number, and still count as one. */
export const ROUNDING = 1e-9;

export let sources: Doubles = NO_DOUBLES;
export let sourceCount: i32 = 0;
export let targets: Doubles = NO_DOUBLES;
export let targetCount: i32 = 0;
/** A source that is no farther than this from a target is left out of its sum. */
export let coincident: f64 = 0;

/** For each of `rows` + 1 fractions of a step and each two taps: their weights in the value, slope and curvature. */
export let table: usize = 0;
export let rows: i32 = 0;
export let taps: i32 = 0;

/** For each source and component, `levels` pairs of a value and a flux, the oldest first. */
export let history: usize = 0;
export let levels: i32 = 0;
/** For each target and component, the sums of one cycle of steps. */
export let future: Doubles = NO_DOUBLES;

export function setPoints(from: usize, fromCount: i32, to: usize, toCount: i32, nearest: f64): void {
  sources = changetype<Doubles>(from);
  sourceCount = fromCount;
  targets = changetype<Doubles>(to);
  targetCount = toCount;
  coincident = nearest;
}

export function setStencil(weights: usize, rowCount: i32, tapCount: i32): void {
  table = weights;
  rows = rowCount;
  taps = tapCount;
}

export function setStorage(past: usize, levelCount: i32, sums: usize): void {
  history = past;
  levels = levelCount;
  future = changetype<Doubles>(sums);
}

/** The address of a record of doubles in a list. */
export function recordOf(list: Doubles, index: i32, length: i32): Doubles {
  return changetype<Doubles>(changetype<usize>(list) + (usize(index * length) << 3));
}

/** The address of the oldest tap for a time that is up to one step before the level `later`. */
export function oldestTap(channel: i32, later: i32): usize {
  return history + (usize(channel * levels + later - (taps >> 1)) << 4);
}

/** Two entries of the table, some share of the way to those of the next row. */
export function between(at: usize, rowBytes: usize, share: v128): v128 {
  const entries = v128.load(at);
  return addProduct(entries, share, f64x2.sub(v128.load(at + rowBytes), entries));
}

/** Writes, for each target, the distances to its nearest and its farthest source. */
export function measureDistances(out: usize): void {
  for (let index = 0; index < targetCount; index++) {
    const target = recordOf(targets, index, TARGET);
    let least: f64 = Infinity;
    let most: f64 = 0;
    for (let other = 0; other < sourceCount; other++) {
      const source = recordOf(sources, other, SOURCE);
      const x = source[0] - target[0];
      const y = source[1] - target[1];
      const z = source[2] - target[2];
      const square = x * x + y * y + z * z;
      if (square < least && sqrt(square) > coincident) least = square;
      if (square > most) most = square;
    }
    v128.store(out + (usize(index) << 4), f64x2.sqrt(f64x2(least, most)));
  }
}
