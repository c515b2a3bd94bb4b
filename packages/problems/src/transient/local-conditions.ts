import { guideLadder, hagstromHariharan, sommerfeld } from "@anechoic/ahoc";
import { KeyError } from "../file/document.ts";
import type { Site, Truncation } from "./open-boundary.ts";
import { shapesOf } from "./side-shapes.ts";

export function sommerfeldSides({ sides }: Site): Truncation {
  return { terms: sides.map((side) => sommerfeld(side)), description: "Sommerfeld" };
}

/** Hagstrom and Hariharan's condition on round sides, and the symmetric ladder on flat ones. */
export function highOrderSides({ order }: { readonly order?: number }, { mesh, sides, reflection }: Site): Truncation {
  if (shapesOf(mesh, sides).every((shape) => shape?.type === "flat")) {
    if (order === undefined) {
      const message = "On flat sides, ahoc needs an order. crbc and dtn choose their own.";
      throw new KeyError(["boundaries", sides[0]], "bad-value", message);
    }
    return {
      terms: sides.map((side) => guideLadder(side, { order })),
      description: `symmetric ladder, of order ${order}`,
    };
  }
  const choice = order === undefined ? `reflecting under ${reflection.toExponential(0)}` : `of order ${order}`;
  return {
    terms: sides.map((side) => hagstromHariharan(side, { order, tolerance: reflection })),
    description: `Hagstrom-Hariharan, ${choice}`,
  };
}
