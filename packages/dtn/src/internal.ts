// What other anechoic packages need and users do not. Any release may change it.

export { outgoingSeries } from "./outgoing-series.ts";
export { scaleAt } from "./quadric-fit.ts";
