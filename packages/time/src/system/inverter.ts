import { NumericalError } from "@anechoic/core";
import { solveDense } from "@anechoic/linalg";

/** Inverts dense blocks. Those along a side of equal cells repeat, and are inverted once. */
export class Inverter {
  /** The last block that began with each value. */
  readonly #known = new Map<number, { readonly block: Float64Array; readonly inverse: Float64Array }>();

  /** The inverse of a row-major block on some unknowns. Neither may be changed afterwards. */
  inverseOf(unknowns: Int32Array, block: Float64Array): ArrayLike<number> {
    const size = unknowns.length;
    if (size === 1 && block[0] === 0) {
      throw new NumericalError("singular-matrix", `The matrix is singular at unknown ${unknowns[0]}.`);
    }
    if (size === 1) return [1 / block[0]];
    const known = this.#known.get(block[0]);
    if (known?.block.length === block.length && known.block.every((value, at) => value === block[at]))
      return known.inverse;
    const identity = new Float64Array(size * size);
    for (let row = 0; row < size; row++) identity[row * (size + 1)] = 1;
    const inverse = solveDense(size, block, identity);
    this.#known.set(block[0], { block, inverse });
    return inverse;
  }
}
