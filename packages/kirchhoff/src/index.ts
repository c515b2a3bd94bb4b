/**
 * Exact open boundaries in three dimensions, from Kirchhoff's retarded integral.
 * @module kirchhoff
 */

export { type KirchhoffOptions, kirchhoff } from "./elements/kirchhoff.ts";
export type { BoxInitialData, BoxSource } from "./grid/data.ts";
export type { BoxObstacle, FieldValue } from "./grid/obstacles.ts";
export { type RadiateOptions, type RadiateResult, radiate } from "./grid/radiate.ts";
export { amplificationFactors, amplificationMatrix, type DelayModel, delayCharacteristic } from "./models/delay.ts";
export { type RadialModelOptions, type RadialModelResult, radialModel } from "./models/radial.ts";
export type { RadialModelEnd } from "./models/radial-ends.ts";
export type { ElasticMedium, OuterMedium } from "./retarded/medium.ts";
export { RetardedSum, type RetardedSumOptions, type RetardedTarget, type SurfacePoint } from "./retarded/sum.ts";
