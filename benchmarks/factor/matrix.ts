import { SparseMatrix } from "../../packages/linalg/src/index.ts";

/** A square or a cube of `side` nodes each way. A `loss` is the imaginary part of the wavenumber over its real part. */
export interface Box {
  readonly dimension: number;
  readonly side: number;
  readonly loss: number;
}

/** The wavenumber times the spacing, at 10 points per wavelength. */
const KH = (2 * Math.PI) / 10;

/** The mass, stiffness and end-point entries of linear elements of unit length, between node i and node i + offset. */
function lineEntries(i: number, offset: number, side: number): [number, number, number] {
  if (offset !== 0) return [1 / 6, -1, 0];
  return i === 0 || i === side - 1 ? [1 / 3, 1, 1] : [2 / 3, 2, 0];
}

/** K − k² M − i k B for bilinear or trilinear elements with impedance sides: 9 or 27 points, complex symmetric. */
export function helmholtzMatrix({ dimension, side, loss }: Box): SparseMatrix {
  const size = side ** dimension;
  const length = (3 * side - 2) ** dimension;
  const rowStart = new Int32Array(size + 1);
  const columnIndex = new Int32Array(length);
  const re = new Float64Array(length);
  const im = new Float64Array(length);
  let count = 0;
  const visit = (row: number, step: number, column: number, mass: number, stiffness: number, wall: number): void => {
    if (step < 1) {
      columnIndex[count] = column;
      re[count] = stiffness - KH * KH * (1 - loss * loss) * mass + KH * loss * wall;
      im[count++] = -2 * KH * KH * loss * mass - KH * wall;
      return;
    }
    const i = Math.floor(row / step) % side;
    for (let j = Math.max(0, i - 1); j <= Math.min(side - 1, i + 1); j++) {
      const [m, k, b] = lineEntries(i, j - i, side);
      visit(row, step / side, column + j * step, mass * m, stiffness * m + mass * k, wall * m + mass * b);
    }
  };
  for (let row = 0; row < size; rowStart[++row] = count) visit(row, size / side, 0, 1, 0, 0);
  return new SparseMatrix({ rows: size, columns: size, rowStart, columnIndex, re, im });
}
