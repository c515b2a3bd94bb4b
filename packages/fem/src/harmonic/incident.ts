import { InputError, requireFinite } from "@anechoic/core";
import { type Complex, complex, hankel } from "@anechoic/math";
import { formatPoint, type Point } from "@anechoic/mesh";

/** A solution of the Helmholtz equation in the surrounding medium. */
export interface Wave {
  at(point: Point): Complex;
  gradientAt(point: Point): Complex[];
}

/**
 * What lights the obstacles: a unit plane wave with phase zero at the origin, travelling at an angle (in radians) or
 * along a direction; the field of a unit point source, (i/4) H₀(kr) in the plane and exp(ikr)/4πr in space; or any wave.
 */
export type Incident =
  | { readonly type: "plane"; readonly angle?: number; readonly direction?: Point }
  | { readonly type: "point"; readonly position: Point }
  | Wave;

/** The unit vector at an angle from the x axis, or along a vector of any length. */
export function unitDirection(direction: number | Point, dimension: number): Point {
  if (typeof direction === "number") {
    requireFinite("An angle", direction);
    return [Math.cos(direction), Math.sin(direction), 0].slice(0, dimension);
  }
  const length = Math.hypot(...direction);
  if (direction.length === dimension && length > 0 && length < Infinity) return direction.map((x) => x / length);
  throw new InputError(
    "bad-direction",
    `A direction needs ${dimension} components, not all zero: ${formatPoint(direction)}.`,
  );
}

/** The direction of an incident wave that is plane. */
export function travelDirection(incident: Incident | undefined, dimension: number): Point | undefined {
  if (!incident || !("type" in incident) || incident.type !== "plane") return undefined;
  if (incident.direction && incident.angle !== undefined) {
    throw new InputError("bad-incident", "A plane wave takes an angle or a direction, not both.");
  }
  return unitDirection(incident.direction ?? incident.angle ?? 0, dimension);
}

function planeWave(direction: Point, ik: Complex): Wave {
  const at = (point: Point): Complex => ik.mul(direction.reduce((sum, x, axis) => sum + x * point[axis], 0)).exp();
  return {
    at,
    gradientAt(point) {
      const slope = at(point).mul(ik);
      return direction.map((component) => slope.mul(component));
    },
  };
}

function pointWave(position: Point, k: Complex): Wave {
  const isPlanar = position.length === 2;
  const ik = k.mul(complex(0, 1));
  const distanceTo = (point: Point): number => {
    const distance = Math.hypot(...position.map((x, axis) => point[axis] - x));
    if (distance > 0) return distance;
    throw new InputError("at-source", `The incident field is infinite at its source, ${formatPoint(position)}.`);
  };
  const value = (r: number): Complex =>
    isPlanar
      ? hankel(0, k.mul(r)).mul(complex(0, 0.25))
      : ik
          .mul(r)
          .exp()
          .div(4 * Math.PI * r);
  return {
    at: (point) => value(distanceTo(point)),
    gradientAt(point) {
      const r = distanceTo(point);
      const slope = isPlanar ? hankel(1, k.mul(r)).mul(ik.mul(-0.25)) : value(r).mul(ik.sub(1 / r));
      return position.map((x, axis) => slope.mul((point[axis] - x) / r));
    },
  };
}

/** The field of an incident wave in a medium of the given wavenumber. */
export function incidentWave(incident: Incident, wavenumber: Complex, dimension: number): Wave {
  if ("at" in incident) return incident;
  if (wavenumber.abs() === 0)
    throw new InputError("bad-incident", "A plane or point wave needs a wavenumber above zero.");
  const direction = travelDirection(incident, dimension);
  if (direction) return planeWave(direction, wavenumber.mul(complex(0, 1)));
  if (
    incident.type === "point" &&
    incident.position?.length === dimension &&
    incident.position.every(Number.isFinite)
  ) {
    return pointWave(incident.position, wavenumber);
  }
  throw new InputError(
    "bad-incident",
    `An incident wave is "plane", or "point" with a position of ${dimension} numbers.`,
  );
}
