export { type KirchhoffOptions, kirchhoff } from "./elements/kirchhoff.ts";
export { ownCellIntegral } from "./grid/closure.ts";
export type { Amount, BoxData } from "./grid/data.ts";
export { type Radiated, type RadiateOptions, radiate } from "./grid/radiate.ts";
export { amplificationFactors, amplificationMatrix, type DelayModel, delayCharacteristic } from "./models/delay.ts";
export { type RadialHistory, type RadialModel, radialModel } from "./models/radial.ts";
export type { RadialCondition } from "./models/radial-ends.ts";
export type { OuterMedium, Solid } from "./retarded/medium.ts";
export { type RetardedOptions, RetardedSum, type SurfacePoint, type Target } from "./retarded/sum.ts";
