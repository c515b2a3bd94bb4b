/**
 * Curves, curved meshes and mesh generation.
 * @module mesh
 */

export type { Curve, Piece } from "./curves/piece.ts";
export type { Circle } from "./curves/plane.ts";
export { areaInside, type Corner, contains, distanceTo, enclosingCircle } from "./curves/queries.ts";
export { type CurveOptions, circle, curve, ellipse, path, polygon, segment } from "./curves/shapes.ts";
export { type BoundedBlock, block, type DiscOptions, disc, type MappedBlock } from "./generate/blocks.ts";
export {
  type EllipticPolarGrid,
  type EllipticPolarOptions,
  ellipticPolarGrid,
  ellipticPolarMesh,
} from "./generate/elliptic-polar.ts";
export type { CellOptions } from "./generate/grid.ts";
export { type RingOptions, ring } from "./generate/ring.ts";
export type { CellSize } from "./generate/size.ts";
export {
  type AnnulusOptions,
  annulus,
  type Division,
  type RectangleOptions,
  rectangle,
} from "./generate/structured.ts";
export { connectedParts, findCorners, type MeshCorner } from "./inspect/boundary.ts";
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
  type Unsteady,
  type Varying,
} from "./mesh.ts";
export { combine } from "./operations/combine.ts";
export { type Extrusion, extrudeBoundary } from "./operations/extrude.ts";
export { type Grading, gradeToward } from "./operations/grade.ts";
export { nameBoundary, nameRegion, renameParts } from "./operations/names.ts";
export { quadrangulate, refine } from "./operations/refine.ts";
export { snapBoundary } from "./operations/snap.ts";
export { mapMesh, mirror, rotate, scale, transform, translate } from "./operations/transform.ts";
export { type CellShape, type ReferenceCell, referenceCells } from "./reference-cell.ts";
export { type BoxOptions, box, type DuctOptions, duct } from "./solid/duct.ts";
export { type MeridianShellOptions, meridianShell } from "./solid/meridian.ts";
export { type BallOptions, ball, type Radius, type ShellOptions, shell } from "./solid/shell.ts";
export { tetrahedralize } from "./solid/tetrahedralize.ts";
export type { CurveDomain, Interface, Loop, NamedCurve } from "./triangulate/domain.ts";
export { type TriangulateOptions, triangulate } from "./triangulate/triangulate.ts";
