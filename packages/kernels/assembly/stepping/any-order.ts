import { addProduct } from "../common/simd";
import { subtractLanes } from "./lanes";

/** to += matrix · from along the axis with a given stride, in vectors. `matrix` is n × n, and read through two steps. */
function addAlong(
  matrix: usize,
  rowStep: usize,
  columnStep: usize,
  n: usize,
  stride: usize,
  size: usize,
  from: usize,
  to: usize,
): void {
  for (let node: usize = 0; node < size; node++) {
    const row = (node / stride) % n;
    let entry = matrix + ((row * rowStep) << 3);
    let source = from + ((node - row * stride) << 4);
    let sum = v128.load(to + (node << 4));
    for (let k: usize = 0; k < n; k++, entry += columnStep << 3, source += stride << 4) {
      sum = addProduct(sum, v128.load64_splat(entry), v128.load(source));
    }
    v128.store(to + (node << 4), sum);
  }
}

/** A `PairKernel` for any dimension and number of nodes. `slopes` is the plain matrix of derivatives at the nodes. */
export function subtractAnyPair(
  dimension: usize,
  n: usize,
  slopes: usize,
  places: usize,
  metrics: usize,
  scratch: usize,
  u: usize,
  out: usize,
): void {
  const size = usize(n ** dimension);
  const lines = size / n;
  const entries = (dimension * (dimension + 1)) / 2;
  const bytes = size << 4;
  const flux = scratch + (dimension + 1) * bytes;
  memory.fill(scratch, 0, (dimension + 1) * bytes);
  for (let node: usize = 0; node < size; node++) {
    store<f64>(flux + (node << 4), load<f64>(u + load<usize>(places + (node << 3))));
    store<f64>(flux + (node << 4), load<f64>(u + load<usize>(places + (node << 3), 4)), 8);
  }
  for (let axis: usize = 0; axis < dimension; axis++) {
    addAlong(slopes, n, 1, n, usize(n ** axis), size, flux, scratch + (axis + 1) * bytes);
  }
  for (let row: usize = 0; row < dimension; row++) {
    memory.fill(flux, 0, bytes);
    for (let column: usize = 0; column < dimension; column++) {
      const lower = max(row, column);
      const entry = (lower * (lower + 1)) / 2 + min(row, column);
      const slope = scratch + (column + 1) * bytes;
      for (let node: usize = 0, at: usize = 0; node < size; node++, at += 16) {
        const metric = metrics + ((((node % lines) * n + node / lines) * entries + entry) << 4);
        v128.store(flux + at, addProduct(v128.load(flux + at), v128.load(metric), v128.load(slope + at)));
      }
    }
    addAlong(slopes, 1, n, n, usize(n ** row), size, flux, scratch);
  }
  for (let node: usize = 0; node < size; node++) {
    const place = places + (node << 3);
    subtractLanes(out + load<usize>(place), out + load<usize>(place, 4), v128.load(scratch + (node << 4)));
  }
}
