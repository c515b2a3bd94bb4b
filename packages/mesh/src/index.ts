export { EntityTable } from "./entities.ts";
export { type Facet, formatPoint, type Geometry, Mesh, type MeshData, type Point } from "./mesh.ts";
export {
  cornerWeights,
  type ReferenceCell,
  referenceCells,
  type Shape,
  sideShape,
  sideToCell,
} from "./reference-cell.ts";
