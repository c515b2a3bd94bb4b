// What other anechoic packages need and users do not. Any release may change it.

export { outgoingSeries } from "./outgoing-series.ts";
export { scaleAt } from "./quadric-fit.ts";
export { requireFewHarmonics } from "./spheres-in-time/sphere-dtn.ts";
