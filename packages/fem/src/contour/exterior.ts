import { Complex, complex, gaussRule, polar } from "@anechoic/math";
import type { Point } from "@anechoic/mesh";
import type { Exterior } from "../harmonic/exterior.ts";
import type { Trace } from "../space/trace.ts";
import { GreenFunction } from "./green.ts";
import { type CauchyData, Patch } from "./patch.ts";

/** Whether a boundary has no ends: each end or edge of a facet belongs to another. */
function isClosed({ space: { mesh }, facets }: Trace): boolean {
  const loose = new Set<string>();
  for (const corners of facets.map((facet) => mesh.cornersOfFacet(facet))) {
    corners.forEach((vertex, index) => {
      const next = mesh.dimension === 3 ? corners[(index + 1) % corners.length] : vertex;
      const key = `${Math.min(vertex, next)} ${Math.max(vertex, next)}`;
      if (!loose.delete(key)) loose.add(key);
    });
  }
  return loose.size === 0;
}

/** Whether a boundary is closed with its normal pointing away from what it encloses, as that of a hole does not. */
export function enclosesMesh(trace: Trace): boolean {
  if (!isClosed(trace)) return false;
  let volume = 0;
  for (const { weights, normals, mapped } of trace.quadrature()) {
    volume += normals.reduce(
      (sum, x, at) => sum + x * mapped.points[at] * weights[Math.floor(at / mapped.dimension)],
      0,
    );
  }
  return volume > 0;
}

/** The integral at one point, and the same for Laplace's equation with u = 1: −1 inside the contour and 0 outside. */
interface Integrals {
  readonly field: Complex;
  readonly winding: number;
}

/** The field outside a closed contour, by Green's formula u(x) = ∮ (u ∂G/∂n − G ∂u/∂n) dS. */
export class ContourExterior implements Exterior {
  readonly #trace: Trace;
  readonly #green: GreenFunction;
  readonly #readData: () => CauchyData;
  #facets: Patch[] | undefined;
  #last: { readonly point: Point; readonly integrals: Integrals } | undefined;

  /** Nothing is computed until a value is asked for. */
  constructor(trace: Trace, wavenumber: Complex, readData: () => CauchyData) {
    this.#trace = trace;
    this.#green = new GreenFunction(wavenumber, trace.space.mesh.dimension);
    this.#readData = readData;
  }

  contains(point: Point): boolean {
    return this.#integralsAt(point).winding > -0.9;
  }

  at(point: Point): Complex {
    return this.#integralsAt(point).field;
  }

  gradientAt(point: Point): Complex[] {
    const { wavenumber, dimension, parts } = this.#green;
    let gradient = point.map(() => complex(0));
    for (const { rule, data } of this.#patchesFor(point)) {
      rule.weights.forEach((weight, index) => {
        const offset = rule.point(index).map((x, axis) => x - point[axis]);
        const [r, normal] = [Math.hypot(...offset), rule.normal(index)];
        const cosine = offset.reduce((sum, x, axis) => sum + (x / r) * normal[axis], 0);
        this.#green.moveTo(r);
        const slope = complex(parts[2], parts[3]);
        // G′/r − G″, by the equation.
        const bend = slope.mul(dimension / r).add(wavenumber.mul(wavenumber).mul(complex(parts[0], parts[1])));
        const [value, flux] = [data.value, data.flux].map(({ re, im }) => complex(re[index], im[index]).mul(weight));
        const along = value.mul(bend).mul(cosine).add(flux.mul(slope));
        const across = value.mul(slope).div(r);
        gradient = gradient.map((sum, axis) => sum.add(along.mul(offset[axis] / r)).sub(across.mul(normal[axis])));
      });
    }
    return gradient;
  }

  farField(direction: Point): Complex {
    const { wavenumber: k, dimension } = this.#green;
    let [sumRe, sumIm] = [0, 0];
    for (const { rule, data } of this.#whole()) {
      const { value, flux } = data;
      for (let index = 0; index < rule.count; index++) {
        let [ahead, cosine] = [0, 0];
        for (let axis = 0, at = index * dimension; axis < dimension; axis++, at++) {
          ahead += direction[axis] * rule.mapped.points[at];
          cosine += direction[axis] * rule.normals[at];
        }
        // (−ik cosine u − ∂u/∂n) exp(−ik ahead)
        const re = cosine * (k.re * value.im[index] + k.im * value.re[index]) - flux.re[index];
        const im = cosine * (k.im * value.im[index] - k.re * value.re[index]) - flux.im[index];
        const wave = polar(rule.weights[index] * Math.exp(k.im * ahead), -k.re * ahead);
        sumRe += re * wave.re - im * wave.im;
        sumIm += re * wave.im + im * wave.re;
      }
    }
    const factor = dimension === 3 ? 1 / (4 * Math.PI) : polar(1, Math.PI / 4).div(k.mul(8 * Math.PI).sqrt());
    return complex(sumRe, sumIm).mul(factor);
  }

  radiated(): number {
    const { wavenumber, dimension } = this.#green;
    const first = this.#trace.point(0);
    const width = this.#trace.unknowns.reduce(
      (most, _, node) => Math.max(most, Math.hypot(...this.#trace.point(node).map((x, axis) => x - first[axis]))),
      0,
    );
    // |F|² holds harmonics up to a little past k times the contour's width.
    const phase = wavenumber.abs() * width;
    const count = Math.ceil(phase + 8 * Math.cbrt(phase) + 12);
    const { points, weights } = dimension === 3 ? gaussRule(Math.ceil(count / 2)) : { points: [0], weights: [1] };
    let total = 0;
    points.forEach((height, ring) => {
      for (let step = 0; step < count; step++) {
        const { re, im } = polar(Math.sqrt(1 - height * height), (2 * Math.PI * step) / count);
        total += weights[ring] * this.farField([re, im, height]).abs() ** 2;
      }
    });
    return (2 * Math.PI * total) / count;
  }

  #whole(): Patch[] {
    if (this.#facets) return this.#facets;
    const data = this.#readData();
    this.#facets = this.#trace.quadrature().map((rule) => new Patch(this.#trace.space, rule, data));
    return this.#facets;
  }

  #patchesFor(point: Point): Patch[] {
    const patches: Patch[] = [];
    for (const facet of this.#whole()) facet.collect(point, patches);
    return patches;
  }

  /** Whoever asks whether a point is outside asks next for the field there. */
  #integralsAt(point: Point): Integrals {
    if (!this.#last?.point.every((x, axis) => x === point[axis])) {
      this.#last = { point: [...point], integrals: this.#integrate(point) };
    }
    return this.#last.integrals;
  }

  #integrate(point: Point): Integrals {
    const green = this.#green;
    const { dimension, parts } = green;
    let [sumRe, sumIm, angle, least, nearest] = [0, 0, 0, Infinity, complex(0)];
    for (const { rule, data } of this.#patchesFor(point)) {
      const { value, flux } = data;
      for (let index = 0; index < rule.count; index++) {
        let square = 0;
        let across = 0;
        for (let axis = 0, at = index * dimension; axis < dimension; axis++, at++) {
          const offset = rule.mapped.points[at] - point[axis];
          square += offset * offset;
          across += offset * rule.normals[at];
        }
        const r = Math.sqrt(square);
        const weight = rule.weights[index];
        const facing = (weight * across) / r;
        green.moveTo(r);
        sumRe += facing * (value.re[index] * parts[2] - value.im[index] * parts[3]);
        sumIm += facing * (value.re[index] * parts[3] + value.im[index] * parts[2]);
        sumRe -= weight * (flux.re[index] * parts[0] - flux.im[index] * parts[1]);
        sumIm -= weight * (flux.re[index] * parts[1] + flux.im[index] * parts[0]);
        angle += facing / (dimension === 3 ? square : r);
        if (r < least) [least, nearest] = [r, new Complex(value.re[index], value.im[index])];
      }
    }
    const winding = -angle / (2 * Math.PI * (dimension - 1));
    // Taking off the double layer of a constant, which is zero outside, keeps the digits right up to the contour.
    return { field: complex(sumRe, sumIm).sub(nearest.mul(winding)), winding };
  }
}
