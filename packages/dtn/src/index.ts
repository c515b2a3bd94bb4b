export { type DtnOptions, dtn } from "./dtn.ts";
export { type GuideModeOptions, type GuideModes, guideModes } from "./guide/modes.ts";
export { type Port, type PortOptions, ports } from "./guide/port.ts";
export { type Channel, type GuidedField, type ScatteringMatrix, scatteringMatrix } from "./guide/scattering-matrix.ts";
export type { Mirror } from "./mirror.ts";
export type { Modifier } from "./modifier.ts";
export { fitQuadric, type Quadric } from "./quadric-fit.ts";
