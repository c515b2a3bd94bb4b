import { InputError } from "@anechoic/core";
import type { Term } from "@anechoic/fem";

/** An open boundary of one's own. Its error is measured against the library's exact one, as refining may not lower it. */
export interface CustomBoundary {
  readonly type: "custom";
  /** What summaries and comparisons call it. */
  readonly name: string;
  /** Round obstacles, the radius of the circle that it is put on. */
  readonly radius?: number;
  /** Makes the term for a named side of one mesh. `tolerance` is the share of a wave that it may reflect there. */
  term(boundary: string, needs: { readonly tolerance: number }): Term;
}

/** The terms of a custom boundary on some sides. */
export function customTerms(
  { name, term }: CustomBoundary,
  sides: readonly string[],
  tolerance: number,
): { terms: Term[]; description: string } {
  if (typeof term !== "function")
    throw new InputError("bad-value", "A custom boundary needs a name, and a function `term`.");
  return { terms: sides.map((side) => term(side, { tolerance })), description: name };
}
