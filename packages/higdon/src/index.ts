export { type CrbcDesign, type CrbcOptions, type CrbcRequest, crbc, designCrbc } from "./crbc.ts";
export { type HigdonForm, type HigdonOptions, higdon } from "./higdon.ts";
export { automaticSpeeds, type SpeedSetting } from "./speeds.ts";
