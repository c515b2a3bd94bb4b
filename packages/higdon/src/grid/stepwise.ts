import { central } from "@anechoic/grid";
import type { BoundaryPlan } from "@anechoic/grid/internal";

/** The scheme of a condition that is itself a difference in time. */
export const STEPWISE: Pick<BoundaryPlan, "differences" | "scheme"> = {
  differences: {
    preferred: central(2),
    only: { accepts: ({ name }) => name === central(2).name, words: "central differences of order 2" },
  },
  scheme: {
    preferred: { type: "leapfrog" },
    only: {
      accepts: ({ type }) => type === "leapfrog" || type === "lax-wendroff",
      words: "leapfrog or Lax-Wendroff steps",
    },
  },
};
