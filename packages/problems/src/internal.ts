// What other anechoic packages need and users do not. Any release may change it.

export { documentLimits } from "./file/limits.ts";
export { sweepJobs } from "./file/run.ts";
export type { SweepWorker } from "./sweep/jobs.ts";
