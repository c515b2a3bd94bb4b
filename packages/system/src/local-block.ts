import { InputError } from "@anechoic/core";
import type { BlockMatrix, SparseMatrix } from "@anechoic/linalg";
import { complex, type Scalar } from "@anechoic/math";

/** A small square matrix, by rows. */
export type SmallMatrix = readonly (readonly Scalar[])[];

/**
 * Adds `small ⊗ boundary`, the mechanism of every local boundary condition. `fields[i]` lists the unknowns of field i
 * at the nodes that `boundary` (a boundary mass or tangential stiffness, say) is numbered by.
 */
export function addLocalBlock(
  target: BlockMatrix,
  fields: readonly Int32Array[],
  small: SmallMatrix,
  boundary: SparseMatrix,
): void {
  if (small.length !== fields.length || small.some((row) => row.length !== fields.length)) {
    throw new InputError("bad-block", `A local block on ${fields.length} fields needs a square matrix of that size.`);
  }
  if (fields.some((field) => field.length !== boundary.rows)) {
    throw new InputError(
      "bad-block",
      `Each field of a local block needs ${boundary.rows} unknowns, one for each node.`,
    );
  }
  small.forEach((entries, test) => {
    entries.forEach((entry, trial) => {
      addScaled(target, fields[test], fields[trial], entry, boundary);
    });
  });
}

function addScaled(
  target: BlockMatrix,
  rows: Int32Array,
  columns: Int32Array,
  scale: Scalar,
  matrix: SparseMatrix,
): void {
  const { re, im } = complex(scale);
  if (re === 0 && im === 0) return;
  for (let row = 0; row < matrix.rows; row++) {
    for (let at = matrix.rowStart[row]; at < matrix.rowStart[row + 1]; at++) {
      const real = matrix.re[at];
      const imaginary = matrix.im ? matrix.im[at] : 0;
      if (real === 0 && imaginary === 0) continue;
      target.addEntry(
        rows[row],
        columns[matrix.columnIndex[at]],
        re * real - im * imaginary,
        re * imaginary + im * real,
      );
    }
  }
}
