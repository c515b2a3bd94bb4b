// What a tree of fronts will cost, and how threads should share it.
import type { Analysis } from "./analysis.ts";

/** Subtrees that one thread each factors, the heaviest first; and the fronts above them, which all threads share. */
export interface Schedule {
  readonly roots: readonly number[];
  readonly top: readonly number[];
}

/** The width of a panel, each of which has its own labels. */
const PANEL = 48;
/** In operations of the dense kernel: storing an entry of the factors, and passing one to a parent. */
const STORING = 100;
const PASSING = 30;

/** The operations of all fronts, as the kernels count them. */
export function flopsOf({ widths, below, isComplex }: Analysis, symmetric: boolean): number {
  let flops = 0;
  for (let f = 0; f < widths.length; f++) {
    flops += (((below[f] + widths[f]) ** 3 - below[f] ** 3) / 3) * (isComplex[f] ? 4 : 1);
  }
  return symmetric ? flops : 2 * flops;
}

/** The most bytes that the factors, the open front and the waiting contributions take at one time. */
export function peakBytes({ widths, below, parents, isComplex }: Analysis, symmetric: boolean): number {
  const sides = symmetric ? 1 : 2;
  const waiting = new Float64Array(widths.length);
  let held = 0;
  let peak = 0;
  for (let f = 0; f < widths.length; f++) {
    const width = widths[f];
    const entry = isComplex[f] ? 16 : 8;
    const columns = 4 * Math.ceil(width / 4);
    const rows = below[f] + width - (columns - 4) / 2;
    const stored = sides * rows * (entry * columns + 4 * Math.ceil(width / PANEL)) + 32 * width + 48;
    const passed = (sides * entry * below[f] ** 2) / 2;
    peak = Math.max(peak, held + entry * (below[f] + width) ** 2 + Math.max(0, stored + passed - waiting[f]));
    held += stored + passed - waiting[f];
    if (parents[f] >= 0) waiting[parents[f]] += passed;
  }
  return peak;
}

/** The time of each front, and of its whole subtree, in operations of the dense kernel. */
function timesOf({ widths, below, parents, isComplex }: Analysis): { own: Float64Array; subtree: Float64Array } {
  const own = new Float64Array(widths.length);
  const subtree = new Float64Array(widths.length);
  for (let f = 0; f < widths.length; f++) {
    const rows = below[f] + widths[f] / 2;
    const moving = STORING * widths[f] * rows + PASSING * below[f] ** 2;
    own[f] = isComplex[f] ? 3 * widths[f] * rows * rows + 2 * moving : widths[f] * rows * rows + moving;
    subtree[f] += own[f];
    if (parents[f] >= 0) subtree[parents[f]] += subtree[f];
  }
  return { own, subtree };
}

/** The schedule whose subtrees are the largest that take no more than `limit`. */
function cutAt(parents: Int32Array, subtree: Float64Array, limit: number): Schedule {
  const roots: number[] = [];
  const top: number[] = [];
  for (let f = 0; f < parents.length; f++) {
    if (subtree[f] > limit) top.push(f);
    else if (parents[f] < 0 || subtree[parents[f]] > limit) roots.push(f);
  }
  return { roots: roots.sort((a, b) => subtree[b] - subtree[a]), top };
}

/** Tries a few sizes of subtree, and takes the one that should end first. */
export function scheduleOf(analysis: Analysis, threads: number): Schedule {
  const { widths, below, parents } = analysis;
  const { own, subtree } = timesOf(analysis);
  if (threads === 1) return cutAt(parents, subtree, Infinity);
  const duration = ({ roots, top }: Schedule): number => {
    const loads: number[] = new Array(threads).fill(0);
    for (const root of roots) loads[loads.indexOf(Math.min(...loads))] += subtree[root];
    return top.reduce(
      (sum, f) => {
        // One thread does the pivoting.
        const serial = Math.min(1, 250 / (below[f] + widths[f] / 2));
        return sum + own[f] * (serial + (1 - serial) / threads);
      },
      Math.max(...loads),
    );
  };
  const total = own.reduce((sum, time) => sum + time, 0);
  const schedules = [2, 3, 5, 8].map((share) => cutAt(parents, subtree, total / (share * threads)));
  const durations = schedules.map(duration);
  return schedules[durations.indexOf(Math.min(...durations))];
}
