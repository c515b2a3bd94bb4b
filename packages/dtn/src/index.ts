export { type DtnOptions, dtn } from "./dtn.ts";
export type { Modifier } from "./modifier.ts";
