/**
 * Higdon and complete radiation conditions of any order.
 * @module higdon
 */

export { type CrbcDesign, type CrbcOptions, type CrbcRequest, crbc, designCrbc } from "./crbc.ts";
export { type GridCrbcOptions, gridCrbc } from "./grid/complete.ts";
export { type GridHigdonOptions, gridHigdon } from "./grid/direct.ts";
export {
  type GivoliNetaOptions,
  givoliNeta,
  type HagstromWarburtonOptions,
  hagstromWarburton,
} from "./grid/ladders.ts";
export { type HigdonForm, type HigdonOptions, higdon } from "./higdon.ts";
export { automaticSpeeds, type SpeedSetting } from "./speeds.ts";
