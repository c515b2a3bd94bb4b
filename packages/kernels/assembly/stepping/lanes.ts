/**
 * out −= K u on a pair of cells. `places` holds, for each node, the byte offset of its unknown in either cell.
 * `metrics` holds the lower triangle of the weighted metric at one node after another, with a lane for each cell. There
 * the last axis runs fastest, and then the others in their usual order, so that it is read in one stream.
 */
export type PairKernel = (tables: usize, places: usize, metrics: usize, scratch: usize, u: usize, out: usize) => void;

/** Stores a value and returns it. */
export function kept(address: usize, value: v128): v128 {
  v128.store(address, value);
  return value;
}

/** Subtracts each lane at its own address. The two may be the same. */
export function subtractLanes(first: usize, second: usize, value: v128): void {
  store<f64>(first, load<f64>(first) - f64x2.extract_lane(value, 0));
  store<f64>(second, load<f64>(second) - f64x2.extract_lane(value, 1));
}
