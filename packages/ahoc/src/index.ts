/**
 * Local absorbing conditions, from Sommerfeld's to symmetric ones of any order.
 * @module ahoc
 */

export { baylissTurkel, engquistMajda, type FengOptions, feng, type OrderOptions } from "./classical.ts";
export type { MixedTerm } from "./elimination.ts";
export { type LocalCondition, type LocalMode, localCondition } from "./from-symbol.ts";
export { groteKeller } from "./grote-keller.ts";
export { guideLadder } from "./guide-ladder.ts";
export { type HagstromHariharanOptions, hagstromHariharan } from "./hagstrom-hariharan.ts";
export { type AhocOptions, ahoc } from "./localized-dtn.ts";
export { mixedCondition } from "./mixed.ts";
export { radialCondition } from "./radial-condition.ts";
export { sommerfeld } from "./sommerfeld.ts";
export type { Tangential } from "./surface.ts";
export { type TangentialOptions, tangentialCondition } from "./tangential.ts";
export { twoLevelCondition } from "./two-level.ts";
