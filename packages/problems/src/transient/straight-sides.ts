import { crbc } from "@anechoic/higdon";
import type { Site, Truncation } from "./open-boundary.ts";

/** The complete radiation condition, of a given order or of the least that is accurate enough. */
export function completeRadiation(
  { order }: { readonly order?: number },
  { sides, reflection, gap }: Site,
): Truncation {
  const accuracy = order === undefined ? { tolerance: reflection } : { order };
  const choice = order === undefined ? `reflecting under ${reflection.toExponential(0)}` : `of order ${order}`;
  return { terms: [crbc(sides, { ...accuracy, gap })], description: `complete radiation, ${choice}` };
}
