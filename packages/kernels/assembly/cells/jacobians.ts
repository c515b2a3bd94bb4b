// The map from a unit cell into space, and the forms that it pulls back.
import { Doubles } from "../common/arrays";

const small = changetype<Doubles>(memory.data(128, 16));

/** Writes the inverse of the matrix in `small`, and returns its determinant. */
function invert(dimension: i32, out: Doubles, at: i32): f64 {
  const m = small;
  if (dimension === 1) {
    out[at] = 1 / m[0];
    return m[0];
  }
  if (dimension === 2) {
    const determinant = m[0] * m[3] - m[1] * m[2];
    out[at] = m[3] / determinant;
    out[at + 1] = -m[1] / determinant;
    out[at + 2] = -m[2] / determinant;
    out[at + 3] = m[0] / determinant;
    return determinant;
  }
  for (let row = 0; row < 3; row++) {
    for (let column = 0; column < 3; column++) {
      const below = 3 * ((column + 1) % 3);
      const above = 3 * ((column + 2) % 3);
      const right = (row + 1) % 3;
      const left = (row + 2) % 3;
      out[at + 3 * row + column] = m[below + right] * m[above + left] - m[below + left] * m[above + right];
    }
  }
  const determinant = m[0] * out[at] + m[1] * out[at + 3] + m[2] * out[at + 6];
  for (let entry = 0; entry < 9; entry++) out[at + entry] /= determinant;
  return determinant;
}

/** From the parts of each coordinate, less the origin's: writes all points, all determinants and all inverse Jacobians. */
export function invertJacobians(parts: Doubles, origin: Doubles, dimension: i32, count: i32, out: Doubles): void {
  for (let point = 0; point < count; point++) {
    for (let row = 0; row < dimension; row++) {
      const at = row * (dimension + 1) * count + point;
      out[point * dimension + row] = origin[row] + parts[at];
      for (let by = 0; by < dimension; by++) small[row * dimension + by] = parts[at + (by + 1) * count];
    }
    out[count * dimension + point] = invert(dimension, out, count * (dimension + 1) + point * dimension * dimension);
  }
}

/**
 * Writes w P G Pᵀ at each point, where P leaves the value alone and multiplies the gradient by the inverse Jacobian.
 * The matrices G lie `stride` doubles apart: 0 if one serves all points.
 */
export function pullBackTensors(
  tensors: Doubles,
  stride: i32,
  inverses: Doubles,
  weights: Doubles,
  dimension: i32,
  count: i32,
  out: Doubles,
): void {
  const parts = dimension + 1;
  for (let point = 0; point < count; point++) {
    const inverse = point * dimension * dimension;
    for (let row = 0; row < parts; row++) {
      const from = point * stride + row * parts;
      small[row * parts] = tensors[from];
      for (let by = 0; by < dimension; by++) {
        let sum: f64 = 0;
        for (let axis = 0; axis < dimension; axis++)
          sum += inverses[inverse + by * dimension + axis] * tensors[from + 1 + axis];
        small[row * parts + 1 + by] = sum;
      }
    }
    for (let column = 0; column < parts; column++) {
      const to = point * parts * parts + column;
      out[to] = small[column] * weights[point];
      for (let by = 0; by < dimension; by++) {
        let sum: f64 = 0;
        for (let axis = 0; axis < dimension; axis++)
          sum += inverses[inverse + by * dimension + axis] * small[(1 + axis) * parts + column];
        out[to + (1 + by) * parts] = sum * weights[point];
      }
    }
  }
}

/** Whether each of `count` matrices G has no advection and equals its transpose to rounding. */
export function areSymmetric(tensors: Doubles, count: i32, parts: i32): bool {
  for (let start = 0; start < count * parts * parts; start += parts * parts) {
    for (let row = 1; row < parts; row++) {
      if (tensors[start + row] !== 0 || tensors[start + row * parts] !== 0) return false;
      for (let column = 1; column < row; column++) {
        const scale = abs(tensors[start + row * (parts + 1)]) + abs(tensors[start + column * (parts + 1)]);
        const skew = tensors[start + row * parts + column] - tensors[start + column * parts + row];
        if (abs(skew) > 1e-15 * scale) return false;
      }
    }
  }
  return true;
}
