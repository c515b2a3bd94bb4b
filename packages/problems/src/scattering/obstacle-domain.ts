import { InputError } from "@anechoic/core";
import type { Complex } from "@anechoic/math";
import {
  areaInside,
  type Curve,
  circle,
  contains,
  distanceTo,
  ellipse as ellipseCurve,
  enclosingCircle,
  type Mesh,
  type Point,
  renameParts,
  ring,
  triangulate,
} from "@anechoic/mesh";
import { cornersOf, isStarShaped, radiusRange } from "@anechoic/mesh/internal";
import { type Domain, TRUNCATION } from "./domain.ts";
import { fittedEllipse } from "./enclosure.ts";
import { Inclusions } from "./inclusions.ts";
import type { Level } from "./level.ts";
import type { ScatteringOpenBoundary } from "./open-boundary.ts";
import type { ScatteringWall } from "./problem.ts";
import { costOfArea } from "./room.ts";

/** An obstacle, under the name that its boundary and its region have in the mesh. */
export interface Body {
  readonly name: string;
  readonly curve: Curve;
  readonly wall: ScatteringWall;
}

/** The most that one edge of a wall turns, in radians, at the first level. */
const TURN = 0.7;

/** A single smooth body gets a ring of quads if its least radius is at least this share of its greatest. */
const ROUND = 0.75;

/** The least radius of a body that a ring of quads suits. */
function ringRadius(bodies: readonly Body[], center: Point, reach: number): number | undefined {
  const [{ curve, wall }] = bodies;
  if (bodies.length > 1 || wall.type === "penetrable" || cornersOf(curve).length > 0) return undefined;
  if (!isStarShaped(curve, center, 0.6)) return undefined;
  const least = radiusRange(curve, center).min;
  return least >= ROUND * reach ? least : undefined;
}

/** Meshes round obstacles, out to an `outline`, or else a circle or an ellipse that hugs them. `source` is where the incident wave is singular, if anywhere. */
export function obstacleDomain(
  bodies: readonly Body[],
  open: ScatteringOpenBoundary,
  first: Level,
  wavenumber: Complex,
  source?: Point,
  outline?: Curve,
): Domain {
  const { center, radius: reach } = enclosingCircle(bodies.map(({ curve }) => curve));
  const least = outline ? undefined : ringRadius(bodies, center, reach);
  const gap = least === undefined ? Math.min(0.4 * reach, 0.9 * first.size) : Math.min(0.15 * reach, 0.4 * first.size);
  const radius = ("radius" in open ? open.radius : undefined) ?? reach + gap;
  if (radius !== reach + gap && !(radius > reach * (1 + 1e-3))) {
    throw new InputError(
      "boundary-too-small",
      `The open boundary's radius is ${radius}, but the obstacles reach to ${reach.toPrecision(6)}.`,
    );
  }
  const curves = bodies.map(({ curve }) => curve);
  const isRound = least !== undefined && open.type === "open";
  const ellipse =
    isRound || outline ? undefined : fittedEllipse(curves, open, { radius, size: first.size, wavenumber });
  const rim = (): Curve =>
    ellipse
      ? ellipseCurve({
          ...ellipse,
          semiAxes: [ellipse.along, ellipse.across],
          angle: Math.atan2(ellipse.axis[1], ellipse.axis[0]),
        })
      : circle({ center, radius });
  const inclusions = new Inclusions(bodies);
  const sourceGap = source ? Math.min(...bodies.map(({ curve }) => distanceTo(curve, source))) : Infinity;
  // The image of a source in a round body is as near the wall as the source is.
  const image = source ? reach ** 2 / Math.max(reach, Math.hypot(source[0] - center[0], source[1] - center[1])) : 0;

  const isRing = least !== undefined && !ellipse && sourceGap > 0.5 * reach;
  const build = ({ size: widest, fineness }: Level): Mesh => {
    const size = ([x, y]: Point): number =>
      Math.min(
        widest,
        fineness * reach,
        source ? 0.7 * fineness * Math.max(sourceGap, Math.hypot(x - source[0], y - source[1])) : Infinity,
      );
    const resolution = TURN * fineness;
    if (isRing) {
      const mesh = ring({ inner: bodies[0].curve, outer: { center, radius }, size, resolution });
      return renameParts(mesh, { inner: bodies[0].name, outer: TRUNCATION });
    }
    return triangulate({
      outer: { name: TRUNCATION, curve: outline ?? rim() },
      ...inclusions.at(widest),
      size,
      resolution,
    });
  };
  const isDisc = least !== undefined && least > (1 - 1e-9) * reach;
  let last: { level: Level; mesh: Mesh } | undefined;
  return {
    center,
    radius: ellipse
      ? Math.hypot(ellipse.center[0] - center[0], ellipse.center[1] - center[1]) +
        Math.max(ellipse.along, ellipse.across)
      : radius,
    ellipse,
    reach,
    // Only a disc's field is known to be regular far inside it: a slight ripple puts singularities just under the wall.
    singularReach: isDisc ? image : reach,
    isThin: isDisc && isRing && radius === reach + gap,
    isSmooth: bodies.every(({ curve }) => cornersOf(curve).length === 0),
    walls: new Map(bodies.map(({ name, wall }) => [name, wall])),
    open,
    warnings: [],
    cost({ size }) {
      const around = (2 * Math.PI * radius) / size;
      if (isRing) return around * Math.ceil((radius - least) / size);
      const whole = outline ? areaInside(outline) : Math.PI * (ellipse ? ellipse.along * ellipse.across : radius ** 2);
      const fluid = inclusions.holes.reduce((left, { curve }) => left - areaInside(curve), whole);
      return Math.max(costOfArea(fluid + inclusions.excessArea(), size), around / 2);
    },
    mesh(level) {
      if (last?.level.size !== level.size || last.level.fineness !== level.fineness)
        last = { level, mesh: build(level) };
      return last.mesh;
    },
    mediumAt(point) {
      if (Math.hypot(point[0] - center[0], point[1] - center[1]) > reach) return "fluid";
      const around = bodies.filter(({ curve }) => contains(curve, point) && distanceTo(curve, point) > 1e-9 * reach);
      if (around.length === 0) return "fluid";
      return around.every(({ wall }) => wall.type === "penetrable") ? "penetrable" : "solid";
    },
  };
}
