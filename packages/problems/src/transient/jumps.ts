import type { Medium } from "@anechoic/fem";

/** The samples along a line, and the lines across each other axis. */
const SAMPLES = 256;
const LINES = 12;
/** A medium with more jumps than this does not jump along grid lines. */
const MOST_JUMPS = 24;

/** Narrows an interval toward its steepest change, and gives the place if the change does not shrink with it. */
function jumpWithin(valueAt: (x: number) => number, start: number, end: number): number | undefined {
  let [from, to, low, high] = [start, end, valueAt(start), valueAt(end)];
  const change = Math.abs(high - low);
  for (let halving = 0; halving < 60; halving++) {
    if (!(Math.abs(high - low) > Math.max(change / 4, 1e-9 * Math.abs(high)))) return undefined;
    const middle = (from + to) / 2;
    const value = valueAt(middle);
    if (Math.abs(value - low) > Math.abs(high - value)) [to, high] = [middle, value];
    else [from, low] = [middle, value];
  }
  return to;
}

/** The two ends of a box along an axis, and between them each place where its medium jumps across a grid line. */
export function jumpsAlong(axis: number, ranges: readonly (readonly number[])[], medium: Medium): number[] {
  const [from, to] = ranges[axis];
  const noise = 1e-9 * (to - from);
  const found: number[] = [];
  for (const coefficient of [medium.speed, medium.dispersion]) {
    if (typeof coefficient !== "function") continue;
    for (let line = 0; line < LINES ** (ranges.length - 1); line++) {
      // Lines come in close pairs: a jump that is at one place on both runs along a grid line.
      const [one, other] = [0, 1e-3].map((shift) => (x: number) => {
        const shares = [line % LINES, Math.floor(line / LINES)].map((index) => (index + 0.5 + shift) / LINES);
        return coefficient(
          ranges.map(([low, high], by) => (by === axis ? x : low + (high - low) * (shares.shift() ?? 0))),
        );
      });
      for (let sample = 0; sample < SAMPLES; sample++) {
        const [start, end] = [sample, sample + 1].map((index) => from + ((to - from) * index) / SAMPLES);
        const place = jumpWithin(one, start, end);
        if (place === undefined || [from, to, ...found].some((known) => Math.abs(known - place) < noise)) continue;
        if (Math.abs((jumpWithin(other, start, end) ?? Infinity) - place) < noise) found.push(place);
      }
    }
  }
  return [from, ...(found.length > MOST_JUMPS ? [] : found.sort((a, b) => a - b)), to];
}
