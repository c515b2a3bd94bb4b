import type { Exterior } from "@anechoic/fem";
import { Complex, type ComplexArray, polar } from "@anechoic/math";
import type { Point } from "@anechoic/mesh";
import type { QuadricBoundary } from "./quadric.ts";
import { multiplyEach, type RadialFunctions } from "./radial.ts";

/** Σ radialₙ (aₙ cos nθ + bₙ sin nθ) for amplitudes of the circle's orthonormal modes, or its derivative by θ. */
function sumSeries(amplitudes: ComplexArray, radial: ComplexArray, angle: number, byAngle = false): Complex {
  const { re, im } = amplitudes;
  const turnCos = Math.cos(angle);
  const turnSin = Math.sin(angle);
  const mean = byAngle ? 0 : Math.SQRT1_2;
  let sumRe = mean * (re[0] * radial.re[0] - im[0] * radial.im[0]);
  let sumIm = mean * (re[0] * radial.im[0] + im[0] * radial.re[0]);
  for (let n = 1, cos = turnCos, sin = turnSin; n < radial.re.length; n++) {
    const even = byAngle ? -n * sin : cos;
    const odd = byAngle ? n * cos : sin;
    const termRe = even * re[2 * n - 1] + odd * re[2 * n];
    const termIm = even * im[2 * n - 1] + odd * im[2 * n];
    sumRe += termRe * radial.re[n] - termIm * radial.im[n];
    sumIm += termRe * radial.im[n] + termIm * radial.re[n];
    const next = cos * turnCos - sin * turnSin;
    sin = sin * turnCos + cos * turnSin;
    cos = next;
  }
  return new Complex(sumRe, sumIm).div(Math.sqrt(Math.PI));
}

/** The field beyond a circle, from the amplitudes of its trace: Keller and Givoli (1989), (30) and (40). */
export function fourierExterior(
  circle: QuadricBoundary,
  k: Complex,
  radial: RadialFunctions,
  amplitudes: ComplexArray,
): Exterior {
  const { center, along: radius } = circle;
  const { re, im } = amplitudes;
  // Just off the centre, polar coordinates work and nothing has changed.
  const polarOf = (point: Point): number[] => [
    Math.max(Math.hypot(point[0] - center[0], point[1] - center[1]), 1e-17 * radius),
    Math.atan2(point[1] - center[1], point[0] - center[0]),
  ];
  const norms = new Float64Array((re.length + 1) / 2).map((_, n) =>
    n === 0 ? Math.hypot(re[0], im[0]) : Math.hypot(re[2 * n - 1], im[2 * n - 1], re[2 * n], im[2 * n]),
  );
  const near: Exterior = {
    spectrum: norms.map((norm) => norm / Math.sqrt(Math.PI)),
    contains: (point) => circle.removes(point),
    isClearOfMesh: (point) => circle.isClearOfMesh(point),
    at(point) {
      const [r, angle] = polarOf(point);
      return sumSeries(amplitudes, radial.quotients(r), angle);
    },
    gradientAt(point) {
      const [r, angle] = polarOf(point);
      const quotients = radial.quotients(r);
      const outward = sumSeries(amplitudes, multiplyEach(quotients, radial.logDerivatives(r)), angle);
      const around = sumSeries(amplitudes, quotients, angle, true).div(r);
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      return [outward.mul(cos).sub(around.mul(sin)), outward.mul(sin).add(around.mul(cos))];
    },
  };
  const { farFields } = radial;
  if (!farFields) return near;
  return {
    ...near,
    farField([x, y]) {
      const shift = k.mul(polar(x * center[0] + y * center[1], -Math.PI / 2)).exp();
      return sumSeries(amplitudes, farFields, Math.atan2(y, x)).mul(shift);
    },
    radiated: () => norms.reduce((sum, norm, n) => sum + (norm * Math.hypot(farFields.re[n], farFields.im[n])) ** 2, 0),
  };
}
