import type { BlockMatrix } from "@anechoic/linalg";
import type { TransientSystem } from "@anechoic/system";
import { cellMatrix } from "../forms/cell-matrix.ts";
import type { Form } from "../forms/form.ts";
import type { FormSum } from "../forms/form-sum.ts";
import type { Space } from "../space/space.ts";

/** The forms of M, C and K. */
export type FormSums = Readonly<Record<"mass" | "damping" | "stiffness", FormSum>>;

function addCellMatrix(space: Space, cell: number, forms: readonly Form[], matrix: BlockMatrix): void {
  const unknowns = space.unknownsOf(cell);
  const { re, im } = cellMatrix(space, cell, forms);
  for (let at = 0; at < re.length; at++) {
    const imaginary = im ? im[at] : 0;
    if (re[at] === 0 && imaginary === 0) continue;
    matrix.addEntry(unknowns[Math.floor(at / unknowns.length)], unknowns[at % unknowns.length], re[at], imaginary);
  }
}

/** Integrates the forms into a system. */
export function addCells(space: Space, sums: FormSums, system: TransientSystem): void {
  for (let cell = 0; cell < space.mesh.cellCount; cell++) {
    for (const part of ["mass", "damping", "stiffness"] as const) {
      const forms = sums[part].on(cell);
      if (forms.length > 0) addCellMatrix(space, cell, forms, system[part]);
    }
  }
}
