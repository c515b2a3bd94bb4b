import type { Quadric } from "@anechoic/dtn";
import { along, distance, minus } from "@anechoic/math/internal";
import { ball, extrudeBoundary, type Mesh, type Point, renameParts, shell } from "@anechoic/mesh";
import { TRUNCATION } from "../domain.ts";
import { type Level, phasePerCell } from "../level.ts";
import { requireRoomFor, statedDepth } from "../room.ts";
import { depthAlong, extentOf, mediumAmong, type SolidBody } from "./bodies.ts";
import { type Setting, type SolidDomain, sphereRound } from "./domain.ts";
import { gapTo } from "./meridian-mesh.ts";
import { solveCells } from "./solve-cells.ts";
import { spreadDirections, unit } from "./vectors.ts";

/** Above this, smaller hexahedra are cheaper than a higher order. */
const HIGHEST_FIRST_ORDER = 6;

/** Cells are sized for an error so many times that allowed: few are as long as the longest, or lie along a wave. */
const SLACK = 20;

type Surface = Quadric & Pick<SolidBody, "name" | "shortening">;

/** The bodies from the innermost outward, if each lies inside the next. */
export function asNest(bodies: readonly SolidBody[]): SolidBody[] | undefined {
  const sorted = bodies.toSorted((a, b) => b.hosts.length - a.hosts.length);
  return sorted[0].hosts.length === bodies.length - 1 ? sorted : undefined;
}

/** The distance to each surface from the innermost centre, along a ray. */
const radiiOf = (surfaces: readonly Surface[]): ((direction: Point) => number)[] =>
  surfaces.map((surface) => (direction) => depthAlong(surface, surfaces[0].center, direction));

/** The cells along each edge of a cubed sphere, and the layers inside each surface. */
function nestCells(
  surfaces: readonly Surface[],
  level: Pick<Level, "size" | "fineness">,
  sourceGap: number,
): { count: number; layers: number[] } {
  const radii = radiiOf(surfaces);
  const samples = spreadDirections(100);
  const sizes = surfaces.map(({ shortening }) => Math.min(level.size / shortening, level.fineness * sourceGap));
  const layers = surfaces.map((_, index) => {
    const depths = samples.map((ray) => radii[index](ray) - (index > 0 ? radii[index - 1](ray) : 0.4 * radii[0](ray)));
    const inner = Math.min(...samples.map(radii[Math.max(0, index - 1)]));
    return Math.ceil(Math.max(...depths) / Math.min(sizes[index], level.fineness * inner));
  });
  const perEdge = surfaces.map((_, index) => {
    const own = samples.map(radii[index]);
    const [least, greatest] = [Math.min(...own), Math.max(...own)];
    return Math.max(((Math.PI / 2) * greatest) / sizes[index], (1.99 * greatest) / least / level.fineness);
  });
  return { count: Math.ceil(Math.max(...perEdge)), layers };
}

/** Cubed spheres about the innermost centre, from one surface to the next. Each shell is a region named as its outer side. */
export function nestMesh(
  surfaces: readonly Surface[],
  isFilled: boolean,
  level: Pick<Level, "size" | "fineness">,
  sourceGap = Infinity,
): Mesh {
  const [{ center }] = surfaces;
  const radii = radiiOf(surfaces);
  const { count, layers } = nestCells(surfaces, level, sourceGap);
  const start = isFilled ? 0 : 1;
  const { name } = surfaces[start];
  const options = { center, cells: [layers[start], count] as const, region: name };
  let mesh = isFilled
    ? renameParts(ball({ ...options, radius: radii[0] }), { outer: name })
    : renameParts(shell({ ...options, inner: radii[0], outer: radii[1] }), { inner: surfaces[0].name, outer: name });
  for (let index = start + 1; index < surfaces.length; index++) {
    const to = (point: Point): Point => {
      const ray = unit(minus(point, center));
      return along(center, ray, radii[index](ray));
    };
    const { name: boundary } = surfaces[index];
    mesh = extrudeBoundary(mesh, surfaces[index - 1].name, { to, layers: layers[index], region: boundary, boundary });
  }
  return mesh;
}

/** One body, or several inside each other, in hexahedra. Walls and materials may vary, and the wave may be any. */
export function nestDomain(nest: readonly SolidBody[], setting: Setting): SolidDomain {
  const { open, first, source, wavenumber } = setting;
  const outermost = nest[nest.length - 1];
  const { center } = outermost;
  const reach = extentOf(outermost);
  const sphere = sphereRound(center, reach, Math.min(0.15 * reach, 0.4 * first.size), open);
  const image = source ? reach ** 2 / Math.max(reach, distance(source, center)) : 0;
  const foci = Math.sqrt(Math.abs(outermost.along ** 2 - outermost.across ** 2));
  const inner = nest.slice(0, -1).map((body) => distance(body.center, center) + extentOf(body));
  const enclosure = { ...sphere, singularReach: Math.max(image, foci, 0.5 * reach, ...inner) };
  const surfaces = [...nest, { ...sphere, name: TRUNCATION, shortening: 1 }];
  const walls = new Map(nest.map(({ name, wall }) => [name, wall]));
  const sourceGap = source ? gapTo(outermost, source) : Infinity;
  const isFilled = nest[0].wall.type === "penetrable";
  return {
    balls: [{ center, radius: sphere.along }],
    mediumAt: mediumAmong(nest),
    adapt(level, isFixed) {
      // Each order gains about a digit on the curves, and longer cells need more.
      const wanted = Math.max(0.5 - Math.log10(level.pointAccuracy), 2 + (wavenumber.abs() * reach) / 1.5);
      const order = isFixed.order ? level.order : Math.min(Math.ceil(wanted), HIGHEST_FIRST_ORDER);
      const size = isFixed.size ? level.size : phasePerCell(order, SLACK * level.pointAccuracy) / wavenumber.abs();
      return { ...level, order, size };
    },
    requireRoom(level, own, options) {
      const { count, layers } = nestCells(surfaces, level, sourceGap);
      const depth = layers.slice(isFilled ? 0 : 1).reduce((sum, more) => sum + more, statedDepth(own));
      requireRoomFor(6 * count ** 2 * depth + (isFilled ? count ** 3 : 0), 3, level, options);
    },
    solve(level, own, options) {
      const mesh = nestMesh(surfaces, isFilled, level, sourceGap);
      return solveCells({ mesh, walls, enclosure }, { ...setting, open: own }, level, options);
    },
  };
}
