import type { Exterior } from "@anechoic/fem";
import { Complex, type ComplexArray, complex } from "@anechoic/math";
import type { Point } from "@anechoic/mesh";
import { anglesOf, type Family, type Strand } from "./family.ts";
import type { QuadricBoundary } from "./quadric.ts";
import { dot } from "./quadric-fit.ts";
import { multiplyEach, type RadialFunctions } from "./radial.ts";

/** A family of modes, with the way in which each continues from the boundary. */
export interface WaveFamily extends Family {
  /** The eigenvalue of −Δ + k²F cos²θ on the unit circle or sphere, where F is the boundary's `focalSquare`. */
  eigenvalue(degree: number): number;
  readonly radial: RadialFunctions;
}

/** The semi-axes, along and across, of the confocal surface through a point, and the angles of the point on it. */
function coordinatesOf(boundary: QuadricBoundary, point: Point): number[] {
  const [x, ...rest] = boundary.offsetOf(point);
  const { focalSquare, along } = boundary;
  const y = Math.hypot(...rest);
  const root = Math.hypot(x * x - y * y - focalSquare, 2 * x * y);
  // Just off the centre and just off the axis, the coordinates work and nothing has changed.
  const [rho, across] = [focalSquare, -focalSquare].map((shift) =>
    Math.max(1e-17 * along, Math.sqrt((x * x + y * y + shift + root) / 2)),
  );
  const [theta, phi] = anglesOf([x / rho, ...rest.map((part) => part / across)]);
  return [rho, across, theta || 1e-17, phi];
}

/** Remembers one result, which families that share their argument then share too. */
function onceEach<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  let last: { key: Key; value: Value } | undefined;
  return (key) => {
    if (last?.key !== key) last = { key, value: compute(key) };
    return last.value;
  };
}

/** The series beyond a sphere, an ellipse or a spheroid: Keller and Givoli (1989), (33); Grote and Keller (1995), (4.24), (4.45). */
export class SeparatedExterior implements Exterior {
  readonly spectrum: Float64Array;
  readonly farField?: (direction: Point) => Complex;
  readonly radiated?: () => number;
  readonly #boundary: QuadricBoundary;
  readonly #strands: readonly Strand<WaveFamily>[];
  readonly #amplitudes: ComplexArray;

  constructor(
    boundary: QuadricBoundary,
    k: Complex,
    strands: readonly Strand<WaveFamily>[],
    highest: number,
    amplitudes: ComplexArray,
  ) {
    this.#boundary = boundary;
    this.#strands = strands;
    this.#amplitudes = amplitudes;
    const squares = new Float64Array(highest + 1);
    let power = 0;
    for (const { family, place } of strands) {
      const { farFields } = family.radial;
      for (let n = family.lowest; n <= highest; n++) {
        const square = amplitudes.re[place(n)] ** 2 + amplitudes.im[place(n)] ** 2;
        squares[n] += square;
        if (farFields) power += square * (farFields.re[n] ** 2 + farFields.im[n] ** 2);
      }
    }
    // The addition theorem bounds the sum of the squares of the modes of one degree.
    const bound = (n: number): number => (boundary.dimension === 2 ? 1 : (2 * n + 1) / 4) / Math.PI;
    this.spectrum = squares.map((square, n) => Math.sqrt(square * bound(n)));
    if (!boundary.isOuter || k.abs() === 0) return;
    // On a meridian the field varies as cos mφ, whose square has the mean ½.
    this.radiated = () => (boundary.trace.space.azimuthalOrder ? power / 2 : power);
    this.farField = (direction) => {
      const [theta, phi] = anglesOf(boundary.frame.map((axis) => dot(axis, direction)));
      const shift = k.mul(complex(0, -dot(direction, boundary.center))).exp();
      return this.#sum((radial) => radial.farFields as ComplexArray, theta, phi).mul(shift);
    };
  }

  contains(point: Point): boolean {
    return this.#boundary.removes(point);
  }

  isClearOfMesh(point: Point): boolean {
    return this.#boundary.isClearOfMesh(point);
  }

  at(point: Point): Complex {
    const [rho, , theta, phi] = coordinatesOf(this.#boundary, point);
    return this.#sum((radial) => radial.quotients(rho), theta, phi);
  }

  gradientAt(point: Point): Complex[] {
    const [rho, across, theta, phi] = coordinatesOf(this.#boundary, point);
    const quotients = (radial: RadialFunctions): ComplexArray => radial.quotients(rho);
    const slopes = (radial: RadialFunctions): ComplexArray =>
      multiplyEach(quotients(radial), radial.logDerivatives(rho));
    const [cos, sin] = [Math.cos(theta), Math.sin(theta)];
    const outward = [Math.cos(phi), Math.sin(phi)];
    // The coordinates are orthogonal. Each pair is a derivative of the field and that of the point.
    const parts: [Complex, number[]][] = [
      [this.#sum(slopes, theta, phi), [cos, ...outward.map((x) => (x * sin * rho) / across)]],
      [this.#sum(quotients, theta, phi, "theta"), [-rho * sin, ...outward.map((x) => x * across * cos)]],
    ];
    if (point.length === 3)
      parts.push([this.#sum(quotients, theta, phi, "phi"), [0, -across * sin * outward[1], across * sin * outward[0]]]);
    const duals = parts.map(([, tangent]) => this.#boundary.fromFrame(tangent.map((x) => x / dot(tangent, tangent))));
    return point.map((_, axis) => parts.reduce((sum, [slope], i) => sum.add(slope.mul(duals[i][axis])), complex(0)));
  }

  /** The series with the given radial factors, or its derivative by one angle. */
  #sum(
    factorsOf: (radial: RadialFunctions) => ComplexArray,
    theta: number,
    phi: number,
    by?: "theta" | "phi",
  ): Complex {
    const { re, im } = this.#amplitudes;
    const radialOf = onceEach(factorsOf);
    const angularOf = onceEach((family: Family) => family.angular(theta)[by === "theta" ? "derivatives" : "values"]);
    let [sumRe, sumIm] = [0, 0];
    for (const { family, place, scale, lag } of this.#strands) {
      const m = family.azimuthalOrder;
      const around = scale * (by === "phi" ? -m * Math.sin(m * phi - lag) : Math.cos(m * phi - lag));
      const [radial, angular] = [radialOf(family.radial), angularOf(family)];
      for (let n = family.lowest; n < angular.length; n++) {
        const at = place(n);
        sumRe += around * angular[n] * (re[at] * radial.re[n] - im[at] * radial.im[n]);
        sumIm += around * angular[n] * (re[at] * radial.im[n] + im[at] * radial.re[n]);
      }
    }
    return new Complex(sumRe, sumIm);
  }
}
