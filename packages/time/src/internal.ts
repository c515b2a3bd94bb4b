// What other anechoic packages need and users do not. Any release may change it.

export { AdamsBashforth } from "./adams-bashforth.ts";
export { damagedCheckpoint, readCheckpoint, writeCheckpoint } from "./checkpoint.ts";
export { LaxWendroff } from "./lax-wendroff.ts";
export type { LeapfrogStart } from "./leapfrog.ts";
export { type DiscreteEvolution, Leapfrog } from "./leapfrog.ts";
export { type FusedEvolution, LOW_DISPERSION, NestedRungeKutta, nestedTableau } from "./nested.ts";
export { checkTimes, fitStep } from "./schedule.ts";
export { spectralRadius, stableStep } from "./stability.ts";
export { energyMeter } from "./system/energy.ts";
export { runSystem } from "./system/run.ts";
export { stabilityPolynomial } from "./tableau.ts";
export { Vectors } from "./vectors.ts";
