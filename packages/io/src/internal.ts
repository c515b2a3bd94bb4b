// What other anechoic packages need and users do not. Any release may change it.

export { gmshLimits } from "./gmsh/limits.ts";
export { codePageWarnings } from "./text.ts";
