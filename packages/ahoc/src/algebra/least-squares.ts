import { type Complex, type ComplexArray, complex } from "@anechoic/math";
import { innerProduct } from "@anechoic/math/internal";
import { ZERO } from "./polynomial.ts";

/** target −= factor · column. */
function subtract(target: ComplexArray, { re, im }: Complex, column: ComplexArray): void {
  for (let row = 0; row < target.re.length; row++) {
    target.re[row] -= re * column.re[row] - im * column.im[row];
    target.im[row] -= re * column.im[row] + im * column.re[row];
  }
}

/**
 * The rows of R in A = QR, by modified Gram-Schmidt, which is backward stable for R (Björck and Paige 1992). The
 * columns are overwritten. No diagonal entry is below rounding, so R can be inverted.
 */
function triangularFactor(columns: readonly ComplexArray[]): Complex[][] {
  const sizes = columns.map((column) => Math.sqrt(innerProduct(column, column).re) || 1);
  return columns.map((column, own) => {
    const norm = Math.max(Math.sqrt(innerProduct(column, column).re), Number.EPSILON * sizes[own]);
    return columns.map((later, index) => {
      if (index <= own) return complex(index === own ? norm : 0);
      const entry = innerProduct(column, later).div(norm);
      subtract(later, entry.div(norm), column);
      return entry;
    });
  });
}

function substituteBack(factor: readonly Complex[][], right: readonly Complex[]): Complex[] {
  const solution = right.map(() => ZERO);
  for (let row = right.length - 1; row >= 0; row--) {
    solution[row] = solution
      .reduce((rest, x, at) => rest.sub(x.mul(factor[row][at])), right[row])
      .div(factor[row][row]);
  }
  return solution;
}

/** R⁻ᴴ b. */
function substituteForward(factor: readonly Complex[][], right: readonly Complex[]): Complex[] {
  const solution: Complex[] = [];
  right.forEach((entry, row) => {
    solution.push(
      solution.reduce((rest, x, at) => rest.sub(x.mul(factor[at][row].conj())), entry).div(factor[row][row]),
    );
  });
  return solution;
}

/** The x that makes ‖Ax − b‖ least. The columns of A, and b, are overwritten. */
export function leastSquares(columns: readonly ComplexArray[], right: ComplexArray): Complex[] {
  const factor = triangularFactor([...columns, right]);
  return substituteBack(
    factor,
    columns.map((_, row) => factor[row][columns.length]),
  );
}

/** The x that makes ‖Ax‖ least, by inverse iteration, if each entry counts by the norm of its column. They are overwritten. */
export function nearestNullVector(columns: readonly ComplexArray[]): Complex[] {
  const norms = columns.map((column) => Math.sqrt(innerProduct(column, column).re) || 1);
  const factor = triangularFactor(columns).map((row) => row.map((entry, at) => entry.div(norms[at])));
  let vector = columns.map((_, at) => complex(1, at));
  for (let pass = 0; pass < 4; pass++) {
    const next = substituteBack(factor, substituteForward(factor, vector));
    const size = Math.hypot(...next.map((entry) => entry.abs()));
    vector = next.map((entry) => entry.div(size));
  }
  return vector.map((entry, at) => entry.div(norms[at]));
}
