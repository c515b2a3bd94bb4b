// What other anechoic packages need and users do not. Any release may change it.

export { requireFewPairs, requireSmallRim } from "./limits.ts";
