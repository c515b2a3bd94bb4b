import { NumericalError } from "@anechoic/core";
import { axisymmetricSpace, helmholtz, type Incident, incidentWave, type Solution, solve } from "@anechoic/fem";
import { complex } from "@anechoic/math";
import { along, distance, minus } from "@anechoic/math/internal";
import type { Point } from "@anechoic/mesh";
import { highestDegree } from "../circular-dtn.ts";
import { wallTerm } from "../domain.ts";
import { type Enclosure, ellipseAlong, enclosing, isWorthwhile, widened } from "../enclosure.ts";
import { isLocal } from "../open-boundary.ts";
import { requireFit, statedDepth } from "../room.ts";
import { labelled } from "../search.ts";
import { extentOf, isUniform, mediumAmong, type SolidBody } from "./bodies.ts";
import { requirePhase, type Setting, type SolidDomain, sphereRound } from "./domain.ts";
import { meridianMesh, onMeridian, requireMeridianRoom } from "./meridian-mesh.ts";
import { type Frame, RevolvedField, toMeridian } from "./revolved-field.ts";
import { truncateSolid } from "./truncation.ts";
import { across, anyAcross, unit } from "./vectors.ts";

/** What lies this near the axis, as a share of the lengths at hand, is on it. */
const ON_AXIS = 1e-13;

const MOST_ORDERS = 1000;

/** The direction of a plane wave, or the vector from a point to a source. Any other wave has no plane of symmetry. */
function bearingOf(incident: Incident, from: Point): Point | undefined {
  if (!("type" in incident)) return undefined;
  return incident.type === "point" ? minus(incident.position, from) : unit(incident.direction ?? [1, 0, 0]);
}

/**
 * The frame whose axis all the bodies turn about, and whose plane holds the incident wave, if there is one. Concentric
 * spheres turn about any axis, and take that of the wave.
 */
export function commonFrame(bodies: readonly SolidBody[], incident: Incident): Frame | undefined {
  const origin = bodies[0].center;
  const bearing = bearingOf(incident, origin);
  if (!bearing || !bodies.every(isUniform)) return undefined;
  const extent = Math.max(...bodies.map((body) => distance(body.center, origin) + extentOf(body)));
  const noise = ON_AXIS * (extent + Math.hypot(...origin));
  const lines = [
    ...bodies.map(({ center }) => minus(center, origin)),
    ...bodies.flatMap((body) => (body.along === body.across ? [] : [body.axis.map((x) => x * extent)])),
  ].sort((a, b) => Math.hypot(...b) - Math.hypot(...a));
  const axis = unit(
    [lines[0], bearing].find((line) => Math.hypot(...line) > (line === bearing ? 0 : noise)) ?? [0, 0, 1],
  );
  if (lines.some((line) => Math.hypot(...across(line, axis)) > noise)) return undefined;
  const side = across(bearing, axis);
  const isAxial = Math.hypot(...side) <= ON_AXIS * Math.hypot(...bearing);
  return { origin, axis, side: isAxial ? anyAcross(axis) : unit(across(unit(side), axis)) };
}

/** A sphere round the bodies, or a spheroid if that is much smaller or is asked for. */
function enclose(bodies: readonly SolidBody[], { open, first, wavenumber }: Setting, source?: Point): Enclosure {
  const points = bodies.flatMap((body) => Array.from({ length: 65 }, (_, at) => onMeridian(body, (Math.PI * at) / 64)));
  const oval = ellipseAlong([...points, ...points.map(([x, y]) => [x, -y])], [1, 0]);
  const center = [oval.center[0], 0];
  const reach = Math.max(...points.map(([x, y]) => Math.hypot(x - center[0], y)));
  const sphere = sphereRound(center, reach, Math.min(0.4 * reach, 0.9 * first.size), open);
  const spheroid = widened({ ...oval, center }, first.size);
  const isChosen = open.type === "dtn" ? open.shape === "spheroid" : isWorthwhile(spheroid, sphere.along, wavenumber);
  if (isChosen && !isLocal(open)) return enclosing(spheroid, points);
  if (!bodies.every((body) => body.along === body.across && body.center[0] === center[0])) return sphere;
  // The field of concentric spheres is regular down to the image of the source.
  const away = source ? Math.max(reach, Math.hypot(source[0] - center[0], source[1])) : Infinity;
  return { ...sphere, singularReach: reach ** 2 / away };
}

/** Solves for one order after another, until two in a row are negligible. */
async function allOrders(solveOrder: (m: number) => Promise<Solution>, negligible: number): Promise<Solution[]> {
  const orders: Solution[] = [];
  for (let faint = 0; faint < 2; ) {
    if (orders.length === MOST_ORDERS)
      throw new NumericalError("too-large", `The field needs over ${MOST_ORDERS} azimuthal orders.`);
    const solution = await solveOrder(orders.length);
    const { re, im } = solution.values;
    faint = re.every((real, at) => Math.abs(real) + Math.abs(im[at]) < negligible) ? faint + 1 : 0;
    orders.push(solution);
  }
  return orders;
}

/** Bodies that turn about one axis: each azimuthal order of the field is a plane problem on their meridian. */
export function meridianDomain(solids: readonly SolidBody[], frame: Frame, setting: Setting): SolidDomain {
  const { wavenumber, incident } = setting;
  const { origin, axis } = frame;
  const bodies = solids.map((body) => ({
    ...body,
    center: [toMeridian(frame, minus(body.center, origin)).place[0], 0],
    axis: [1, 0],
  }));
  const bearing = toMeridian(frame, bearingOf(incident, origin) as Point).place;
  const isAxial = bearing[1] <= ON_AXIS * Math.abs(bearing[0]);
  const place = isAxial ? [bearing[0], 0] : bearing;
  const source = setting.source && place;
  const inPlane: Incident = source ? { type: "point", position: source } : { type: "plane", direction: place };
  const wave = incidentWave(incident, wavenumber, 3);
  const phase = source ? complex(1) : wave.at(origin);
  const enclosure = enclose(bodies, setting, source);
  const radius = extentOf(enclosure);
  const girth = Math.max(...bodies.map((body) => body.across));
  const leastOrders = 1 + wavenumber.re * (source ? Math.min(girth, place[1]) : girth * place[1]);
  const walls = [helmholtz({ wavenumber }), ...bodies.map(({ name, wall }) => wallTerm(name, wall))];
  return {
    balls: [{ center: along(origin, axis, enclosure.center[0]), radius }],
    mediumAt: mediumAmong(solids),
    requireRoom(level, open, options) {
      requirePhase(wavenumber.abs() * radius);
      requirePhase(highestDegree(enclosure, wavenumber, level));
      requireMeridianRoom(bodies, enclosure, level, options, leastOrders);
      if (statedDepth(open)) requireFit(meridianMesh(bodies, enclosure, level, source), level, options, open);
    },
    async solve(level, open, options) {
      const degree = highestDegree(enclosure, wavenumber, level);
      const inner = meridianMesh(bodies, enclosure, level, source);
      const site = { mesh: inner, enclosure, degree, wavenumber, level };
      const { mesh, terms, description, allowance } = await truncateSolid(open, site);
      requireFit(mesh, level, options);
      const solveOrder = (azimuthalOrder: number): Promise<Solution> => {
        const space = axisymmetricSpace(mesh, { order: level.order, azimuthalOrder });
        return solve(space, [...walls, ...terms], { ...labelled(options, space), incident: inPlane });
      };
      const negligible = level.accuracy / (Math.max(1, radius) * phase.abs());
      const orders = isAxial ? [await solveOrder(0)] : await allOrders(solveOrder, negligible);
      return {
        field: new RevolvedField(frame, orders, wave, wavenumber, phase),
        cells: mesh.cellCount,
        allowance,
        boundary: `${description}; axisymmetric, ${isAxial ? "order 0" : `orders up to ${orders.length - 1}`}`,
      };
    },
  };
}
