// Applies the dense terms of an unassembled matrix. All are row-major.
import { Ints, NO_INTS } from "../common/arrays";
import { apply, gather, rotate, rowAt, scaleRow } from "./apply";

function addRows(batch: usize, local: usize, labels: Ints, rows: i32): void {
  const bytes = rowAt(0, 1);
  for (let i = 0; i < rows; i++, local += bytes) {
    const row = rowAt(batch, labels[i]);
    for (let at: usize = 0; at < bytes; at += 16) {
      v128.store(row + at, f64x2.add(v128.load(row + at), v128.load(local + at)));
    }
  }
}

/** y −= B x for a real or an imaginary block B. `scratch` holds 2 `size` rows. */
export function subtractBlock(
  values: usize,
  labels: Ints,
  size: i32,
  imaginary: bool,
  x: usize,
  y: usize,
  scratch: usize,
): void {
  const product = rowAt(scratch, size);
  gather(scratch, x, labels, NO_INTS, size);
  if (imaginary) rotate(scratch, scratch, size);
  memory.fill(product, 0, rowAt(0, size));
  apply(values, usize(size) * 8, 8, size, size, scratch, product, -1);
  addRows(y, product, labels, size);
}

/** y −= Σ w v vᵀ x, with the weights as (re, im) pairs. `scratch` holds `size + modes` rows. */
export function subtractLowRank(
  vectors: usize,
  weights: usize,
  modes: i32,
  labels: Ints,
  size: i32,
  x: usize,
  y: usize,
  scratch: usize,
): void {
  const amplitudes = rowAt(scratch, size);
  const step = usize(size) * 8;
  gather(scratch, x, labels, NO_INTS, size);
  memory.fill(amplitudes, 0, rowAt(0, modes));
  apply(vectors, step, 8, modes, size, scratch, amplitudes, 1);
  for (let m = 0; m < modes; m++) scaleRow(rowAt(amplitudes, m), v128.load(weights + usize(m) * 16));
  memory.fill(scratch, 0, rowAt(0, size));
  for (let m = 0; m < modes; m += 16) {
    apply(vectors + usize(m) * step, 8, step, size, min(16, modes - m), rowAt(amplitudes, m), scratch, -1);
  }
  addRows(y, scratch, labels, size);
}
