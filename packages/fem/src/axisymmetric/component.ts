import { InputError } from "@anechoic/core";
import { besselJs, type Complex, complex, polar } from "@anechoic/math";
import type { Point } from "@anechoic/mesh";
import { type Incident, incidentWave, travelDirection, type Wave } from "../harmonic/incident.ts";
import type { Space } from "../space/space.ts";

/** The most points on half a circle that a Fourier coefficient may take. */
const MOST_POINTS = 4000;

/** From exp(iz cos φ) = Σ εₘ iᵐ Jₘ(z) cos mφ. */
function planeComponent([along, across]: Point, k: number, order: number): Wave {
  const phase = (x: number): Complex => polar(order === 0 ? 1 : 2, k * along * x + (Math.PI / 2) * (order % 4));
  return {
    at: ([x, y]) => phase(x).mul(besselJs(order, k * across * y)[order]),
    gradientAt([x, y]) {
      const bessel = besselJs(order + 1, k * across * y);
      const slope = order === 0 ? -bessel[1] : (bessel[order - 1] - bessel[order + 1]) / 2;
      return [phase(x).mul(complex(0, k * along * bessel[order])), phase(x).mul(k * across * slope)];
    },
  };
}

/** By the midpoint rule. `reach` tells up to which order the wave's coefficients on a point's circle matter. */
function sampledComponent(wave: Wave, order: number, reach: (point: Point) => number): Wave {
  const coefficient = (point: Point, partsAt: (place: Point, angle: number) => Complex[]): Complex[] => {
    const count = Math.min(MOST_POINTS, Math.ceil((order + reach(point)) / 2) + 1);
    let sums: Complex[] = [];
    for (let index = 0; index < count; index++) {
      const angle = (Math.PI * (index + 0.5)) / count;
      const weight = ((order === 0 ? 1 : 2) * Math.cos(order * angle)) / count;
      const place = [point[0], point[1] * Math.cos(angle), point[1] * Math.sin(angle)];
      sums = partsAt(place, angle).map((part, axis) => part.mul(weight).add(sums[axis] ?? 0));
    }
    return sums;
  };
  return {
    at: (point) => coefficient(point, (place) => [wave.at(place)])[0],
    gradientAt: (point) =>
      coefficient(point, (place, angle) => {
        const [byX, byY, byZ] = wave.gradientAt(place);
        return [byX, byY.mul(Math.cos(angle)).add(byZ.mul(Math.sin(angle)))];
      }),
  };
}

/** The order past which the coefficients of exp(iz cos φ) are below rounding. */
const phaseReach = (z: number): number => (z === 0 ? 0 : z + 12 * Math.cbrt(z) + 8);

/** The coefficient of cos mφ in a wave whose direction or source lies in the meridian plane φ = 0. */
function azimuthalComponent(incident: Incident, wavenumber: Complex, order: number): Wave {
  if ("at" in incident) return incident;
  const direction = travelDirection(incident, 2);
  const k = wavenumber.abs();
  if (direction) {
    if (wavenumber.im === 0 && k > 0) return planeComponent(direction, k, order);
    const wave = incidentWave({ type: "plane", direction: [...direction, 0] }, wavenumber, 3);
    return sampledComponent(wave, order, ([, y]) => phaseReach(k * Math.abs(y * direction[1])));
  }
  if (incident.type !== "point" || incident.position?.length !== 2) {
    throw new InputError("bad-incident", 'On a meridian mesh a wave is "plane", or "point" at a position [x, y].');
  }
  const [along, across] = incident.position;
  const wave = incidentWave({ type: "point", position: [along, across, 0] }, wavenumber, 3);
  return sampledComponent(wave, order, ([x, y]) => {
    // The distance to the source vanishes at this imaginary angle.
    const depth = Math.acosh(((x - along) ** 2 + y * y + across * across) / Math.abs(2 * y * across));
    return phaseReach(k * Math.min(Math.abs(y), Math.abs(across))) + 34 / depth;
  });
}

/** An incident wave as a space sees it: whole, or on a meridian mesh its part of one azimuthal order. */
export function incidentOn(space: Space, incident: Incident, wavenumber: Complex): Wave {
  const { azimuthalOrder, mesh } = space;
  return azimuthalOrder === undefined
    ? incidentWave(incident, wavenumber, mesh.dimension)
    : azimuthalComponent(incident, wavenumber, azimuthalOrder);
}
