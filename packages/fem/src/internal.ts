// What other anechoic packages need and users do not. Any release may change it.

export { MAX_ORDER } from "./elements/element.ts";
export { slopeOf } from "./transient/nonlinearity.ts";
export { incidentPulse } from "./transient/pulse.ts";
