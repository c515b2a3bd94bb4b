export { type Cosines, cosinesWithin, optimalCosines } from "./cosines.ts";
export { automaticSpeeds, type SpeedSetting } from "./speeds.ts";
