import { assemble, type Incident, incidentWave, type Space, type Term } from "@anechoic/fem";
import { SparseMatrix } from "@anechoic/linalg";
import type { ComplexArray } from "@anechoic/math";

/** `A u = b`, complete. The space's unknowns come first, and then the auxiliary fields. */
export interface LinearSystem {
  readonly matrix: SparseMatrix;
  readonly rightSide: ComplexArray;
}

/**
 * A time-harmonic problem as another solver takes it, through `writeMatrixMarket` of `@anechoic/io`. A prescribed
 * unknown has the row and column of the identity, so a symmetric matrix stays symmetric.
 */
export function linearSystem(
  space: Space,
  terms: readonly Term[],
  { incident }: { readonly incident?: Incident } = {},
): LinearSystem {
  const assembly = assemble(space, terms);
  const { system } = assembly;
  const rightSide = system.rightSide(incident && incidentWave(incident, assembly.wavenumber, space.mesh.dimension));
  const fixed = new Set(system.fixed);
  const entries = { rowIndex: [...fixed], columnIndex: [...fixed], re: [...fixed].fill(1), im: [...fixed].fill(0) };
  system.matrix.toSparse().forEach((row, column, re, im) => {
    if (fixed.has(row) || (re === 0 && im === 0)) return;
    if (fixed.has(column)) {
      rightSide.re[row] -= re * rightSide.re[column] - im * rightSide.im[column];
      rightSide.im[row] -= re * rightSide.im[column] + im * rightSide.re[column];
      return;
    }
    entries.rowIndex.push(row);
    entries.columnIndex.push(column);
    entries.re.push(re);
    entries.im.push(im);
  });
  return { matrix: SparseMatrix.fromTriplets({ rows: system.size, columns: system.size, ...entries }), rightSide };
}
