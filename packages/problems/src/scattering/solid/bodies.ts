import type { Quadric } from "@anechoic/dtn";
import { scaleAt } from "@anechoic/dtn/internal";
import { along, distance, dot, minus } from "@anechoic/math/internal";
import type { Point } from "@anechoic/mesh";
import { KeyError } from "../../file/document.ts";
import { type Domain, shortening } from "../domain.ts";
import type { ScatteringWall } from "../problem.ts";
import { checked } from "../problem.ts";
import { WALL_TYPES } from "../set-up.ts";
import type { SolidProblem, SolidShape } from "./problem.ts";
import { isSpacePoint, spreadDirections, spreadPoints, unit } from "./vectors.ts";

/** A sphere or spheroid, under the name that its boundary and its region have in the mesh. */
export interface SolidBody extends Quadric {
  readonly name: string;
  readonly wall: ScatteringWall;
  /** How many times shorter than outside the waves in it are. */
  readonly shortening: number;
  /** The bodies that it lies inside. */
  readonly hosts: SolidBody[];
}

/** Points this near a wall, in units of its semi-axes, are on it. */
export const ON_WALL = 1e-9;

/** The radius of the least sphere round a body. */
export const extentOf = (body: Quadric): number => Math.max(body.along, body.across);

function quadricOf(shape: SolidShape, index: number): Quadric {
  const refuse = (message: string): never => {
    throw new KeyError(["obstacles", index, "shape"], "bad-shape", message);
  };
  if (shape?.type !== "sphere" && shape?.type !== "spheroid")
    refuse("Another obstacle is a body in space, so this one must be a sphere or a spheroid too.");
  const { center = [0, 0, 0] } = shape;
  const { axis = [0, 0, 1], semiAxes } = shape.type === "spheroid" ? shape : { semiAxes: [shape.radius, shape.radius] };
  if (!isSpacePoint(center)) refuse(`The centre of a ${shape.type} needs 3 finite coordinates.`);
  if (!isSpacePoint(axis) || Math.hypot(...axis) === 0) refuse("An axis needs 3 finite components, not all zero.");
  if (semiAxes?.length !== 2 || !semiAxes.every((length) => length > 0 && length < Infinity))
    refuse(shape.type === "sphere" ? "The radius must be a positive number." : "It needs 2 positive semi-axes.");
  return { center, axis: unit(axis), along: semiAxes[0], across: semiAxes[1] };
}

/** How far from a point inside a quadric its surface is, along a unit vector. */
export function depthAlong(quadric: Quadric, from: Point, direction: Point): number {
  const { center, axis } = quadric;
  const inner = (a: Point, b: Point): number =>
    dot(a, b) / quadric.across ** 2 + dot(a, axis) * dot(b, axis) * (quadric.along ** -2 - quadric.across ** -2);
  const offset = minus(from, center);
  const [square, mixed] = [inner(direction, direction), inner(direction, offset)];
  return (Math.sqrt(mixed ** 2 + square * (1 - inner(offset, offset))) - mixed) / square;
}

/** The least and greatest scale of one body on the surface of another. For spheres these are exact. */
function scaleRange(body: Quadric, other: Quadric): number[] {
  const line = distance(body.center, other.center) > 0 ? unit(minus(body.center, other.center)) : other.axis;
  const scales = [
    line,
    line.map((x) => -x),
    ...(extentOf(other) ** 2 > other.along * other.across ? spreadDirections(2000) : []),
  ].map((direction) => scaleAt(body, along(other.center, direction, depthAlong(other, other.center, direction))));
  return [Math.min(...scales), Math.max(...scales)];
}

/** Checks the obstacles, and finds which lie inside which. */
export function solidBodies(obstacles: NonNullable<SolidProblem["obstacles"]>): SolidBody[] {
  const bodies = obstacles.map(({ shape, condition = "soft" }, index): SolidBody => {
    const quadric = quadricOf(shape, index);
    const wall = checked<ScatteringWall>(condition, WALL_TYPES, ["obstacles", index, "condition"]);
    const inside = (): Point[] =>
      spreadPoints(quadric.center, extentOf(quadric), 2000).filter((point) => scaleAt(quadric, point) < 1);
    return { ...quadric, name: `obstacle ${index + 1}`, wall, shortening: shortening(wall, inside), hosts: [] };
  });
  bodies.forEach((body, index) => {
    for (const other of bodies.filter((own) => own !== body)) {
      const [least, greatest] = scaleRange(other, body);
      if (least > 1 + ON_WALL) continue;
      const isInside = greatest < 1 - ON_WALL;
      if (isInside && other.wall.type === "penetrable") body.hosts.push(other);
      else {
        const fault = isInside ? `lies inside ${other.name}, which no wave enters` : `touches or crosses ${other.name}`;
        throw new KeyError(["obstacles", index, "shape"], "bad-domain", `This obstacle ${fault}. Move them apart.`);
      }
    }
  });
  return bodies;
}

/** The innermost body that a point lies in. Points on a wall are outside it. */
export function bodyAt<Body extends Quadric & Pick<SolidBody, "hosts">>(
  bodies: readonly Body[],
  point: Point,
): Body | undefined {
  return bodies.filter((body) => scaleAt(body, point) < 1 - ON_WALL).sort((a, b) => b.hosts.length - a.hosts.length)[0];
}

export function mediumAmong(bodies: readonly SolidBody[]): Domain["mediumAt"] {
  return (point) => {
    const body = bodyAt(bodies, point);
    return !body ? "fluid" : body.wall.type === "penetrable" ? "penetrable" : "solid";
  };
}

/** Whether a body's wall or material is the same everywhere. */
export function isUniform({ wall }: SolidBody): boolean {
  return Object.values(wall).every((value) => typeof value !== "function");
}
