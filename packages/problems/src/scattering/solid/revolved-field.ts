import { InputError, type Warning } from "@anechoic/core";
import type { CrossSections, Solution, Wave } from "@anechoic/fem";
import { type Complex, type ComplexArray, complex, complexArray } from "@anechoic/math";
import { along, dot, minus } from "@anechoic/math/internal";
import { duct, formatPoint, type Mesh, mapMesh, type Point } from "@anechoic/mesh";
import type { SolidField } from "./problem.ts";
import { across, requireDirection, requirePlace } from "./vectors.ts";

/** Where a meridian plane lies in space: its origin, and the unit vectors of its x and y. */
export interface Frame {
  readonly origin: Point;
  readonly axis: Point;
  readonly side: Point;
}

/** The place of a vector in the meridian half-plane that holds it, and the angle φ of that half-plane. */
export function toMeridian({ axis, side }: Frame, vector: Point): { place: Point; angle: number } {
  const rest = across(vector, axis);
  const angle = Math.atan2(Math.hypot(...across(rest, side)), dot(rest, side));
  return { place: [dot(vector, axis), Math.hypot(...rest)], angle };
}

/** A field in space as Σ uₘ(x, y) cos mφ, with one solution on the meridian for each order. */
export class RevolvedField implements SolidField {
  readonly incident: Wave;
  readonly #frame: Frame;
  readonly #orders: readonly Solution[];
  readonly #wavenumber: Complex;
  /** The incident wave at the origin of the frame, over what each order was solved for there. */
  readonly #phase: Complex;

  constructor(frame: Frame, orders: readonly Solution[], incident: Wave, wavenumber: Complex, phase: Complex) {
    this.incident = incident;
    this.#frame = frame;
    this.#orders = orders;
    this.#wavenumber = wavenumber;
    this.#phase = phase;
  }

  /** The unknowns of all orders together. */
  get unknowns(): number {
    return this.#orders.reduce((sum, { unknowns }) => sum + unknowns, 0);
  }

  /** Those of order 0: the faint high orders would only raise false alarms. */
  get warnings(): readonly Warning[] {
    return this.#orders[0].warnings;
  }

  at(point: Point): Complex {
    const { place, angle } = toMeridian(this.#frame, minus(requirePlace(point), this.#frame.origin));
    const [{ space, exteriors, layerCells }] = this.#orders;
    const location = exteriors[0]?.isClearOfMesh?.(place) ? undefined : space.locate(place);
    if (location && !layerCells.has(location.cell)) {
      // Every order has the same cells, so one search serves them all.
      const { re, im } = this.#sample(location.cell, location.reference, () => angle);
      return complex(re[0], im[0]);
    }
    if (exteriors[0]?.contains(place)) return this.#sum(angle, (order) => order.exteriors[0]?.at(place));
    throw new InputError("outside-mesh", `The point ${formatPoint(point)} is in an obstacle.`);
  }

  totalAt(point: Point): Complex {
    return this.at(point).add(this.incident.at(point));
  }

  farField(direction: number | Point): Complex {
    const unit = requireDirection(direction);
    const { place, angle } = toMeridian(this.#frame, unit);
    const shift = this.#wavenumber.mul(complex(0, -dot(unit, this.#frame.origin))).exp();
    return this.#sum(angle, (order) => (order.exteriors.length > 0 ? order.farField(place) : undefined)).mul(shift);
  }

  crossSections(): CrossSections {
    const parts = this.#orders.filter(({ exteriors }) => exteriors.length > 0).map((order) => order.crossSections());
    const total = (key: keyof CrossSections): number => parts.reduce((sum, part) => sum + part[key], 0);
    return { scattering: total("scattering"), extinction: total("extinction"), absorption: total("absorption") };
  }

  /** The field on the wedges that the meridian sweeps in half a turn. The other half is their mirror image. */
  halfTurn(): { mesh: Mesh; sample: Solution["sample"] } {
    const { origin, axis, side } = this.#frame;
    const { mesh, order } = this.#orders[0].space;
    const wedges = Math.max(3, Math.ceil((2 * this.#orders.length) / order));
    const third = axis.map((_, i) => axis[(i + 1) % 3] * side[(i + 2) % 3] - axis[(i + 2) % 3] * side[(i + 1) % 3]);
    const planes = new WeakMap<Float64Array, Float64Array>();
    return {
      mesh: mapMesh(duct(mesh, { z: [0, Math.PI], cells: wedges }), ([x, y, angle]) =>
        along(along(along(origin, axis, x), side, y * Math.cos(angle)), third, y * Math.sin(angle)),
      ),
      sample: (cell, reference) => {
        const plane = planes.get(reference) ?? reference.filter((_, entry) => entry % 3 < 2);
        planes.set(reference, plane);
        const angleOf = (index: number): number => (((cell % wedges) + reference[3 * index + 2]) * Math.PI) / wedges;
        return this.#sample(Math.floor(cell / wedges), plane, angleOf);
      },
    };
  }

  #sum(angle: number, termOf: (order: Solution) => Complex | undefined): Complex {
    const add = (sum: Complex, order: Solution, m: number): Complex =>
      sum.add(termOf(order)?.mul(Math.cos(m * angle)) ?? 0);
    return this.#orders.reduce(add, complex(0)).mul(this.#phase);
  }

  #sample(cell: number, reference: Float64Array, angleOf: (index: number) => number): ComplexArray {
    const sum = complexArray(reference.length / 2);
    const { re: cos, im: sin } = this.#phase;
    this.#orders.forEach((order, m) => {
      const { re, im } = order.sample(cell, reference);
      for (let index = 0; index < re.length; index++) {
        const weight = Math.cos(m * angleOf(index));
        sum.re[index] += weight * (re[index] * cos - im[index] * sin);
        sum.im[index] += weight * (re[index] * sin + im[index] * cos);
      }
    });
    return sum;
  }
}
