import type { Quadric } from "@anechoic/dtn";
import { scaleAt } from "@anechoic/dtn/internal";
import type { SolverOptions } from "@anechoic/fem";
import {
  type Curve,
  curve,
  type Mesh,
  type NamedCurve,
  nameRegion,
  type Point,
  segment,
  triangulate,
} from "@anechoic/mesh";
import { TRUNCATION } from "../domain.ts";
import type { Level } from "../level.ts";
import { costOfArea, requireRoomFor } from "../room.ts";
import { bodyAt, extentOf, type SolidBody } from "./bodies.ts";

/** The most that one edge of a wall turns, in radians, at the first level. */
const TURN = 0.7;

/** The point of a meridian at the angle θ. Its ends lie on the axis exactly. */
export function onMeridian({ center, along, across }: Quadric, angle: number): Point {
  return [center[0] + along * Math.cos(angle), across * Math.sin(Math.min(angle, Math.PI - angle))];
}

const arcOf = (quadric: Quadric): Curve => curve((angle) => onMeridian(quadric, angle), { range: [0, Math.PI] });

/** The open boundary, and back along the axis and over each body that no wave enters. */
function outline(bodies: readonly SolidBody[], enclosure: Quadric): NamedCurve[] {
  const loop = [{ name: TRUNCATION, curve: arcOf(enclosure) }];
  let reached = onMeridian(enclosure, Math.PI);
  for (const body of bodies
    .filter(({ wall }) => wall.type !== "penetrable")
    .sort((a, b) => a.center[0] - b.center[0])) {
    loop.push(
      { name: "axis", curve: segment(reached, onMeridian(body, Math.PI)) },
      { name: body.name, curve: arcOf(body) },
    );
    reached = onMeridian(body, 0);
  }
  return [...loop, { name: "axis", curve: segment(reached, onMeridian(enclosure, 0)) }];
}

/** About the distance from a point to a body's wall. */
export function gapTo(body: Quadric, point: Point): number {
  return Math.abs(scaleAt(body, point) - 1) * Math.min(body.along, body.across);
}

/** Refuses a level before it is meshed, if its cells and the fields of so many azimuthal orders would not fit. */
export function requireMeridianRoom(
  bodies: readonly SolidBody[],
  enclosure: Quadric,
  level: Level,
  options: SolverOptions,
  orders = 1,
): void {
  const areaOf = ({ along, across }: Quadric): number => (Math.PI / 2) * along * across;
  // Each body takes its area from the medium round it, and a material counts for more as it shortens the waves.
  const area = bodies.reduce((sum, body) => {
    const host = body.hosts.toSorted((a, b) => areaOf(a) - areaOf(b))[0];
    const own = body.wall.type === "penetrable" ? body.shortening ** 2 : 0;
    return sum + areaOf(body) * (own - (host?.shortening ?? 1) ** 2);
  }, areaOf(enclosure));
  const cells = costOfArea(area, level.size);
  requireRoomFor(cells, 2, level, options, 4 * orders * cells * level.order ** 2);
}

/** Triangles on the meridian of some bodies, whose centres and `source` are given in its plane. */
export function meridianMesh(bodies: readonly SolidBody[], enclosure: Quadric, level: Level, source?: Point): Mesh {
  const { size: widest, fineness } = level;
  const materials = bodies.filter(({ wall }) => wall.type === "penetrable");
  const sourceGap = source ? Math.min(...bodies.map((body) => gapTo(body, source))) : Infinity;
  const sizeWith = (shortening: number, x: number, y: number): number =>
    Math.min(
      widest / shortening,
      fineness * extentOf(enclosure),
      source ? 0.7 * fineness * Math.max(sourceGap, Math.hypot(x - source[0], y - source[1])) : Infinity,
    );
  let mesh = triangulate({
    outer: outline(bodies, enclosure),
    interfaces: materials.map((body) => ({ name: body.name, curve: arcOf(body), size: widest / body.shortening })),
    size: ([x, y]) => sizeWith(bodyAt(materials, [x, y])?.shortening ?? 1, x, y),
    resolution: TURN * fineness,
  });
  for (const body of materials) mesh = nameRegion(mesh, body.name, (middle) => bodyAt(materials, middle) === body);
  return mesh;
}
