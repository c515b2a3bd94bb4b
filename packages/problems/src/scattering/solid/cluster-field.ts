import { InputError, type Warning } from "@anechoic/core";
import type { CrossSections, Wave } from "@anechoic/fem";
import { Complex, type ComplexArray, complex, gaussRule, polar, sphericalHarmonics } from "@anechoic/math";
import { distance, dot, minus } from "@anechoic/math/internal";
import { formatPoint, type Point } from "@anechoic/mesh";
import { ON_WALL } from "./bodies.ts";
import type { SolidField } from "./problem.ts";
import type { SphereResponse } from "./sphere-response.ts";
import { requireDirection, requirePlace } from "./vectors.ts";

/** Directions and weights that integrate the product of two spherical harmonics up to a degree. */
export function sphereRule(highest: number): { direction: Point; weight: number }[] {
  const { points, weights } = gaussRule(highest + 1, [-1, 1]);
  const count = 2 * highest + 1;
  return [...points].flatMap((height, ring) =>
    Array.from({ length: count }, (_, step) => {
      const { re, im } = polar(Math.sqrt(1 - height * height), (2 * Math.PI * step) / count);
      return { direction: [re, im, height], weight: (2 * Math.PI * weights[ring]) / count };
    }),
  );
}

/** One onion of a cluster, and the amplitude of each regular wave that meets it. */
export interface Member {
  readonly response: SphereResponse;
  readonly incoming: ComplexArray;
}

/** Σ radialₙ cₙₘ Yₙₘ. */
function sumSeries({ re, im }: ComplexArray, radial: ComplexArray, direction: Point): Complex {
  const harmonics = sphericalHarmonics(radial.re.length - 1, direction);
  let [sumRe, sumIm] = [0, 0];
  for (let n = 0; n < radial.re.length; n++) {
    for (let mode = n * n; mode < (n + 1) ** 2; mode++) {
      sumRe += harmonics[mode] * (re[mode] * radial.re[n] - im[mode] * radial.im[n]);
      sumIm += harmonics[mode] * (re[mode] * radial.im[n] + im[mode] * radial.re[n]);
    }
  }
  return new Complex(sumRe, sumIm);
}

/** The sum of the fields that several spheres scatter. */
export class ClusterField implements SolidField {
  readonly incident: Wave;
  readonly members: readonly Member[];
  readonly #farFields: readonly ComplexArray[];
  readonly #wavenumber: number;
  /** That of the incident wave, if it is plane. */
  readonly #direction: Point | undefined;

  constructor(members: readonly Member[], incident: Wave, wavenumber: number, direction: Point | undefined) {
    this.incident = incident;
    this.members = members;
    this.#farFields = members.map(({ response }) => response.farFields());
    this.#wavenumber = wavenumber;
    this.#direction = direction;
  }

  /** Those of the meridians, and the amplitudes that couple them. */
  get unknowns(): number {
    return this.members.reduce(
      (sum, { response, incoming }) => sum + response.solutions[0].unknowns + incoming.re.length,
      0,
    );
  }

  get warnings(): readonly Warning[] {
    return this.members.flatMap(({ response }) => response.solutions[0].warnings);
  }

  at(point: Point): Complex {
    requirePlace(point);
    return this.members.reduce((sum, { response, incoming }) => {
      const { center, nest } = response.onion;
      const r = distance(point, center);
      if (nest[0].wall.type !== "penetrable" && r < nest[0].along * (1 - ON_WALL))
        throw new InputError("outside-mesh", `The point ${formatPoint(point)} is in an obstacle.`);
      return sum.add(sumSeries(incoming, response.radialAt(r), r > 0 ? minus(point, center) : [0, 0, 1]));
    }, complex(0));
  }

  totalAt(point: Point): Complex {
    return this.at(point).add(this.incident.at(point));
  }

  farField(direction: number | Point): Complex {
    const unit = requireDirection(direction);
    return this.members.reduce((sum, { response, incoming }, index) => {
      const shift = polar(1, -this.#wavenumber * dot(unit, response.onion.center));
      return sum.add(sumSeries(incoming, this.#farFields[index], unit).mul(shift));
    }, complex(0));
  }

  crossSections(): CrossSections {
    if (!this.#direction) throw new InputError("no-cross-section", "Cross-sections need an incident plane wave.");
    const k = this.#wavenumber;
    const responses = this.members.map(({ response }) => response);
    const phase = k * Math.max(...responses.map(({ onion }) => distance(onion.center, responses[0].onion.center)));
    const rule = sphereRule(
      Math.max(...responses.map(({ highest }) => highest)) + Math.ceil(phase + 4 * Math.cbrt(phase)),
    );
    const scattering = rule.reduce(
      (sum, { direction, weight }) => sum + weight * this.farField(direction).abs() ** 2,
      0,
    );
    const extinction = (4 * Math.PI * this.farField(this.#direction).im) / k;
    return { scattering, extinction, absorption: extinction - scattering };
  }
}
