import { InputError } from "@anechoic/core";
import { fitQuadric, type Quadric, snapToQuadric } from "@anechoic/dtn";
import { scaleAt } from "@anechoic/dtn/internal";
import { lagrangeSpace } from "@anechoic/fem";
import { MAX_ORDER } from "@anechoic/fem/internal";
import { along, distance, greatest, minus } from "@anechoic/math/internal";
import { checkMesh, extrudeBoundary, type Mesh, type Point } from "@anechoic/mesh";
import { KeyError } from "../../file/document.ts";
import { shortening, TRUNCATION } from "../domain.ts";
import { enclosing } from "../enclosure.ts";
import { phasePerCell } from "../level.ts";
import type { ConditionedMesh } from "../mesh-conditions.ts";
import { isLocal } from "../open-boundary.ts";
import { costOf, requireRoomFor, statedDepth } from "../room.ts";
import { extentOf } from "./bodies.ts";
import type { Setting, SolidDomain } from "./domain.ts";
import { solveCells } from "./solve-cells.ts";
import { unit } from "./vectors.ts";

/** Up to this angle between its vertices, a polyhedron stands for its sphere. A cube does not. */
const WIDEST_ARC = 1;

/** The unknowns past which the order is not raised: their factors take about 2 GB. Another solver may take more. */
const MOST_UNKNOWNS = 1.2e5;

/** Integrating over a curved tetrahedron or prism costs the ninth power of the order. */
const HIGHEST_ON_SIMPLICES = 8;

const placesOf = ({ vertices }: Mesh, corners: Iterable<number>): Point[] =>
  Array.from(corners, (vertex) => [...vertices.subarray(3 * vertex, 3 * vertex + 3)]);

const facesOf = (mesh: Mesh, name: string): Point[][] =>
  mesh.boundary(name).map((facet) => placesOf(mesh, mesh.cornersOfFacet(facet)));

/** The longest step from one corner to the next. */
const widthOf = (corners: readonly Point[]): number =>
  greatest(corners.map((corner, index) => distance(corner, corners[(index + 1) % corners.length])));

/** Fills the gap between the open boundary and a sphere with prisms and hexahedra. */
function extended(mesh: Mesh, name: string): { mesh: Mesh; quadric: Quadric } {
  const faces = facesOf(mesh, TRUNCATION);
  const points = faces.flat();
  const center = [0, 1, 2].map((axis) => points.reduce((sum, point) => sum + point[axis], 0) / points.length);
  const width = greatest(faces.map(widthOf));
  const distances = points.map((point) => distance(point, center));
  const radius = greatest(distances) + width / 4;
  const layers = Math.ceil(greatest(distances.map((own) => radius - own)) / width);
  const to = (point: Point): Point => along(center, unit(minus(point, center)), radius);
  try {
    return {
      mesh: extrudeBoundary(mesh, TRUNCATION, { to, layers, boundary: TRUNCATION, region: TRUNCATION }),
      quadric: { center, axis: [0, 0, 1], along: radius, across: radius },
    };
  } catch (error) {
    if (!(error instanceof InputError) || error.code !== "folded-cell") throw error;
    const message = `"${name}" is not star-shaped, so the mesh cannot be extended to a sphere. Give it a convex outer boundary.`;
    throw new KeyError(["boundaries", name], "not-a-circle", message);
  }
}

/** Bends the open boundary onto its sphere or spheroid, or else extends the mesh to a sphere. */
function rounded({ mesh, open, openName }: ConditionedMesh, isLossy: boolean): { mesh: Mesh; quadric: Quadric } {
  const quadric = fitQuadric(mesh, TRUNCATION);
  const width = greatest(facesOf(mesh, TRUNCATION).map(widthOf));
  const needsSphere = isLossy || isLocal(open);
  const isUsable =
    quadric && width <= WIDEST_ARC * extentOf(quadric) && !(needsSphere && quadric.along !== quadric.across);
  const refuse = (message: string): never => {
    throw new KeyError(["boundaries", openName], "not-a-circle", message);
  };
  if (!isUsable && open.type === "dtn")
    refuse(`A DtN map needs a sphere, or without loss a spheroid. With "open", "${openName}" is extended to a sphere.`);
  if (!isUsable) return extended(mesh, openName);
  const wanted = "radius" in open ? open.radius : undefined;
  if (wanted !== undefined && [quadric.along, quadric.across].some((length) => Math.abs(wanted / length - 1) > 1e-5))
    refuse(
      `"${openName}" reaches to a radius of ${extentOf(quadric).toPrecision(6)}, and is no sphere of radius ${wanted}.`,
    );
  try {
    return { quadric, mesh: snapToQuadric(mesh, TRUNCATION, quadric) };
  } catch (error) {
    if (!(error instanceof InputError) || error.code !== "folded-cell") throw error;
    return extended(mesh, openName);
  }
}

/** A user's solid mesh, which is the geometry. Its walls are taken as they are curved in it, and only the order rises. */
export function solidMeshDomain(
  given: ConditionedMesh,
  setting: Omit<Setting, "first">,
  isLarge: boolean,
): SolidDomain {
  checkMesh(given.mesh);
  const { walls } = given;
  const k = setting.wavenumber;
  const { mesh, quadric } = rounded(given, k.im !== 0);
  const enclosure = enclosing(
    quadric,
    [...walls.keys()].flatMap((name) => facesOf(mesh, name).flat()),
  );
  const widths = mesh.shapes.map((_, cell) => widthOf(placesOf(mesh, mesh.cornersOf(cell))));
  const materials = [...walls].filter(([, { type }]) => type === "penetrable");
  for (const [name, wall] of materials) {
    const cells = [...mesh.region(name)];
    const factor = shortening(wall, () => cells.flatMap((cell) => placesOf(mesh, mesh.cornersOf(cell))));
    for (const cell of cells) widths[cell] *= factor;
  }
  const size = greatest(widths);
  const wavelengths = (k.abs() * size) / (2 * Math.PI);
  if (wavelengths > MAX_ORDER / 2) {
    const message = `A cell is ${wavelengths.toPrecision(2)} wavelengths wide, which no order resolves. Mesh more finely.`;
    throw new KeyError(["wavenumber"], "too-coarse", message);
  }
  const isPenetrable = new Set(materials.flatMap(([name]) => [...mesh.region(name)]));
  const space = lagrangeSpace(mesh, { order: 3 });
  // Unknowns grow as the cube of the order.
  const fitting = Math.max(2, Math.floor(3 * Math.cbrt(((isLarge ? 20 : 1) * MOST_UNKNOWNS) / space.size)));
  const highestOrder = Math.min(
    fitting,
    mesh.shapes.every((shape) => shape === "hexahedron") ? 12 : HIGHEST_ON_SIMPLICES,
  );
  return {
    balls: [{ center: quadric.center, radius: extentOf(quadric) }],
    highestOrder,
    mediumAt(point) {
      const cell = scaleAt(quadric, point) < 1 ? space.locate(point)?.cell : undefined;
      if (cell === undefined) return scaleAt(quadric, point) > 0.99 ? "fluid" : "solid";
      return isPenetrable.has(cell) ? "penetrable" : "fluid";
    },
    adapt(level, isFixed) {
      let order = Math.min(2, highestOrder - 1);
      while (order < highestOrder - 1 && phasePerCell(order + 1, level.pointAccuracy) < k.abs() * size) order++;
      return { ...level, size, order: isFixed.order ? level.order : order };
    },
    requireRoom: (level, open, options) =>
      requireRoomFor(costOf(mesh) + statedDepth(open) * mesh.boundary(TRUNCATION).length, 3, level, options),
    solve: (level, open, options) => solveCells({ mesh, walls, enclosure }, { ...setting, open }, level, options),
  };
}
