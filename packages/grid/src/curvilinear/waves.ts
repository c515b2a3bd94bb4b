import { type Complex, type ComplexArray, complex, hankelQuotients, hankelReciprocals, polar } from "@anechoic/math";
import type { EllipticPolarGrid, Point } from "@anechoic/mesh";
import { Projection } from "@anechoic/system";
import type { ProjectedCircle } from "@anechoic/system/internal";

/** Mode 0, 1, 2, 3, … is 1/√2π, cos θ/√π, sin θ/√π, cos 2θ/√π, … */
function modeAt(mode: number, angle: number): number {
  if (mode === 0) return 1 / Math.sqrt(2 * Math.PI);
  return (mode % 2 ? Math.cos : Math.sin)(Math.ceil(mode / 2) * angle) / Math.sqrt(Math.PI);
}

/** The circle of a grid whose unknowns start at `first`, with inner products by the trapezoidal rule. */
export function projectCircle(
  { circle, angles, rings, x, y }: EllipticPolarGrid,
  first: number,
  highest: number,
): ProjectedCircle {
  const start = (rings - 1) * angles;
  const vectors = new Float64Array((2 * highest + 1) * angles).map((_, at) => {
    const point = start + (at % angles);
    const angle = Math.atan2(y[point] - circle.center[1], x[point] - circle.center[0]);
    return (2 * Math.PI * modeAt(Math.floor(at / angles), angle)) / angles;
  });
  const unknowns = new Int32Array(angles).map((_, i) => first + start + i);
  return { ...circle, highest, projection: new Projection(unknowns, vectors) };
}

/** The wave that leaves one circle, from the amplitudes of its trace there. */
export class CircleWave {
  readonly #circle: ProjectedCircle;
  readonly #k: Complex;
  readonly #amplitudes: ComplexArray;

  constructor(circle: ProjectedCircle, k: Complex, amplitudes: ComplexArray) {
    this.#circle = circle;
    this.#k = k;
    this.#amplitudes = amplitudes;
  }

  /** Whether a point is on or outside the circle. */
  reaches([x, y]: Point): boolean {
    const { center, radius } = this.#circle;
    return Math.hypot(x - center[0], y - center[1]) >= radius * (1 - 1e-12);
  }

  /** Acosta and Villamizar (2010), (31). */
  at([x, y]: Point): Complex {
    const { center, radius, highest } = this.#circle;
    const [dx, dy] = [x - center[0], y - center[1]];
    return this.#sum(
      hankelQuotients(highest, this.#k.mul(Math.hypot(dx, dy)), this.#k.mul(radius)),
      Math.atan2(dy, dx),
      0,
    );
  }

  /** (32), over √k. */
  farField(angle: number): Complex {
    const { center, radius, highest } = this.#circle;
    const advance = center[0] * Math.cos(angle) + center[1] * Math.sin(angle);
    const leading = complex(0, -2 / Math.PI)
      .div(this.#k)
      .sqrt()
      .mul(this.#k.mul(complex(0, -advance)).exp());
    return this.#sum(hankelReciprocals(highest, this.#k.mul(radius)), angle, -Math.PI / 2).mul(leading);
  }

  /** Order n has the factor radialₙ exp(in · turn). */
  #sum(radial: ComplexArray, angle: number, turn: number): Complex {
    const { re, im } = this.#amplitudes;
    return re.reduce((sum, real, mode) => {
      const n = Math.ceil(mode / 2);
      const factor = polar(modeAt(mode, angle), n * turn).mul(complex(radial.re[n], radial.im[n]));
      return sum.add(factor.mul(complex(real, im[mode])));
    }, complex(0));
  }
}
