// What other anechoic packages need and users do not. Any release may change it.

export { cornersOf, isStarShaped, radiusRange } from "./curves/queries.ts";
export { EntityTable } from "./entities.ts";
export { fitCircle } from "./inspect/boundary.ts";
export { requireMesh } from "./inspect/check.ts";
export { facetKey } from "./mesh.ts";
export { separate } from "./operations/combine.ts";
export { splitFlatQuads } from "./operations/split.ts";
export { cornerWeights, sideShape, sideToCell } from "./reference-cell.ts";
export { TRIANGLE_DENSITY } from "./triangulate/forecast.ts";
