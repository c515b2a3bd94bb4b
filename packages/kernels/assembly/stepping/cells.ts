import { Ints } from "../common/arrays";
import { shareStart } from "../common/threads";
import { subtractAnyPair } from "./any-order";
import { unrolledKernel } from "./generated/index";

/** Whether cells of this size have unrolled kernels, and so may be given as aligned. */
export function isUnrolled(dimension: i32, n: i32): bool {
  return unrolledKernel(dimension, n, true) != null;
}

/**
 * out −= K u on some batches of pairs of spectral cells, which share no unknown. `batches` holds the first pair of each
 * and its end. For each pair, `pairs` holds the addresses of its places and of its metric, and whether it is aligned.
 * Each thread takes `scratchBytes` of the scratch.
 */
export function subtractCells(
  thread: i32,
  threads: i32,
  dimension: i32,
  n: i32,
  tables: usize,
  pairs: Ints,
  batches: Ints,
  count: i32,
  scratch: usize,
  scratchBytes: usize,
  u: usize,
  out: usize,
): void {
  const general = unrolledKernel(dimension, n, false);
  const aligned = unrolledKernel(dimension, n, true);
  const own = scratch + usize(thread) * scratchBytes;
  for (let batch = shareStart(count, thread, threads); batch < shareStart(count, thread + 1, threads); batch++) {
    for (let pair = batches[2 * batch], end = batches[2 * batch + 1]; pair < end; pair++) {
      const places = usize(pairs[3 * pair]);
      const metrics = usize(pairs[3 * pair + 1]);
      const kernel = pairs[3 * pair + 2] ? aligned : general;
      if (kernel) kernel(tables, places, metrics, own, u, out);
      else subtractAnyPair(dimension, n, tables, places, metrics, own, u, out);
    }
  }
}
