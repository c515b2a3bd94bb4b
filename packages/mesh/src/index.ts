export type { Curve } from "./curves/piece.ts";
export type { Circle } from "./curves/plane.ts";
export {
  areaInside,
  type Corner,
  contains,
  cornersOf,
  distanceTo,
  enclosingCircle,
  isStarShaped,
  radiusRange,
} from "./curves/queries.ts";
export { type CurveOptions, circle, curve, ellipse, path, polygon, segment } from "./curves/shapes.ts";
export { EntityTable } from "./entities.ts";
export { type BoundedBlock, block, type DiscOptions, disc, type MappedBlock } from "./generate/blocks.ts";
export {
  type EllipticPolarGrid,
  type EllipticPolarOptions,
  ellipticPolarGrid,
  ellipticPolarMesh,
} from "./generate/elliptic-polar.ts";
export type { GridOptions } from "./generate/grid.ts";
export { type RingOptions, ring } from "./generate/ring.ts";
export type { Size } from "./generate/size.ts";
export {
  type AnnulusOptions,
  annulus,
  type Division,
  type RectangleOptions,
  rectangle,
} from "./generate/structured.ts";
export { type CircleFit, connectedParts, findCorners, fitCircle, type MeshCorner } from "./inspect/boundary.ts";
export { checkMesh } from "./inspect/check.ts";
export { jacobianRatio } from "./inspect/jacobian.ts";
export { measure } from "./inspect/measure.ts";
export {
  type Facet,
  formatPoint,
  type Geometry,
  Mesh,
  type MeshData,
  type Point,
  type Sampler,
  type Varying,
} from "./mesh.ts";
export { combine, separate } from "./operations/combine.ts";
export { type Extrusion, extrudeBoundary } from "./operations/extrude.ts";
export { type Grading, gradeToward } from "./operations/grade.ts";
export { nameBoundary, nameRegion, rename } from "./operations/names.ts";
export { quadrangulate, refine } from "./operations/refine.ts";
export { snapBoundary } from "./operations/snap.ts";
export { splitFlatQuads } from "./operations/split.ts";
export { mapMesh, mirror, rotate, scale, transform, translate } from "./operations/transform.ts";
export {
  cornerWeights,
  type ReferenceCell,
  referenceCells,
  type Shape,
  sideShape,
  sideToCell,
} from "./reference-cell.ts";
export { type BoxOptions, box, type DuctOptions, duct } from "./solid/duct.ts";
export { type MeridianShellOptions, meridianShell } from "./solid/meridian.ts";
export { type BallOptions, ball, type Radius, type ShellOptions, shell } from "./solid/shell.ts";
export { tetrahedralize } from "./solid/tetrahedralize.ts";
export type { Domain, Interface, Loop, NamedCurve } from "./triangulate/domain.ts";
export { type TriangulateOptions, triangulate } from "./triangulate/triangulate.ts";
