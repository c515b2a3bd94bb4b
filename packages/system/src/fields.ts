import { InputError } from "@anechoic/core";
import type { BlockMatrix } from "@anechoic/linalg";

/** Grows a system's matrices by the unknowns of one more field, and lists those under its name. */
export function appendField(
  fields: Map<string, Int32Array>,
  matrices: readonly BlockMatrix[],
  name: string,
  count: number,
): Int32Array {
  if (fields.has(name)) throw new InputError("repeated-field", `Two terms both add the field "${name}".`);
  const start = matrices[0].size;
  const unknowns = new Int32Array(count).map((_, index) => start + index);
  for (const matrix of matrices) matrix.grow(count);
  fields.set(name, unknowns);
  return unknowns;
}

/** The unknowns of some constraints, each once. */
export function unknownsOf(constraints: readonly { readonly unknowns: Int32Array }[]): Int32Array {
  return Int32Array.from(new Set(constraints.flatMap(({ unknowns }) => [...unknowns])));
}
