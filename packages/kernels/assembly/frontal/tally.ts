import { Doubles } from "../common/arrays";

/** What this thread's eliminations have come to. */
// biome-ignore lint/complexity/noStaticOnlyClass: static fields compile to globals, which each thread has to itself
export class Tally {
  static entries: f64;
  static flops: f64;
  static delayedPivots: f64;
  static tallest: f64;
  static largestInverse: f64;
}

export function clearTally(): void {
  Tally.entries = 0;
  Tally.flops = 0;
  Tally.delayedPivots = 0;
  Tally.tallest = 0;
  Tally.largestInverse = 0;
}

/** Writes a row of five numbers for each thread, in the order of the fields. */
export function writeTally(thread: i32, _threads: i32, rows: Doubles): void {
  rows[5 * thread] = Tally.entries;
  rows[5 * thread + 1] = Tally.flops;
  rows[5 * thread + 2] = Tally.delayedPivots;
  rows[5 * thread + 3] = Tally.tallest;
  rows[5 * thread + 4] = Tally.largestInverse;
}
