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
      const scale = complex(entry);
      if (scale.re !== 0 || scale.im !== 0) target.addScaled(fields[test], fields[trial], scale, boundary);
    });
  });
}
