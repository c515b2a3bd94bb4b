// A dense, row-major matrix as a front of its own. Its labels are the numbers of its rows.
import { Ints } from "../common/arrays";
import { clearFront, entry, Front, openFront } from "./front";

/** Copies one part of a matrix to the front, and returns its largest absolute value there. */
function loadPart(values: usize, offset: usize): f64 {
  const size = Front.size;
  const labels = Front.labels;
  // A symmetric matrix is read along its rows.
  const rowStep: usize = Front.symmetric ? 8 : usize(size) << 3;
  const columnStep: usize = Front.symmetric ? usize(size) << 3 : 8;
  let most = f64x2.splat(0);
  for (let j = 0; j < size; j++) {
    const source = values + usize(labels[j]) * columnStep;
    const target = entry(0, j) + offset;
    for (let i = Front.symmetric ? j : 0; i < size; i++) {
      const value = v128.load64_zero(source + usize(labels[i]) * rowStep);
      v128.store64_lane(target + (usize(i) << 3), value, 0);
      most = f64x2.pmax(most, f64x2.abs(value));
    }
  }
  return f64x2.extract_lane(most, 0);
}

/** Opens a matrix with its rows and columns in the order `labels`, and returns its largest |re| or |im|. */
export function openDense(size: i32, labels: Ints, re: usize, im: usize, symmetric: bool): f64 {
  openFront(size, labels, im !== 0, symmetric);
  clearFront(0, 1);
  return max(loadPart(re, 0), im ? loadPart(im, Front.imaginary) : 0);
}

/** Stores one part of the Schur complement as a full matrix. */
export function storeSchur(target: usize, imaginary: bool): void {
  const offset = imaginary ? Front.imaginary : 0;
  for (let i = Front.done; i < Front.size; i++) {
    for (let j = Front.done; j < Front.size; j++, target += 8) {
      store<f64>(target, load<f64>((Front.symmetric && j > i ? entry(j, i) : entry(i, j)) + offset));
    }
  }
}
