// What other anechoic packages need and users do not. Any release may change it.

export { addMultipleDtn, type ProjectedCircle } from "./multiple-dtn.ts";
export type { MatrixFree, Splitting } from "./transient-system.ts";
