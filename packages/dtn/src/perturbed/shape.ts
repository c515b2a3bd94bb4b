import { InputError, requireInteger, requirePositive } from "@anechoic/core";
import { type Complex, complex } from "@anechoic/math";
import { type Curve, curve, type Point } from "@anechoic/mesh";

/** See {@link perturbedCircle}. */
export interface PerturbedCircleOptions {
  readonly center?: Point;
  /** The distance from the centre at each angle. */
  readonly radius: (angle: number) => number;
  /** The highest harmonic of it that is kept, N_f. Without it, the radius must be smooth, and all that count are kept. */
  readonly harmonics?: number;
}

const [MOST_HARMONICS, SAMPLES] = [64, 2048];

/** A harmonic below this share of the mean radius is rounding error. */
const NEGLIGIBLE = 1e-14;

/** The curve r = a + g(θ), where g is a finite Fourier series with mean zero. */
export class PerturbedCircle {
  readonly center: Point;
  /** a. */
  readonly mean: number;
  /** The factor of exp(ipθ) in g, for each p > 0 that has one. That of exp(−ipθ) is its conjugate. */
  readonly harmonics: ReadonlyMap<number, Complex>;
  /** The greatest |g|. */
  readonly height: number;

  /** @internal */
  constructor(center: Point, mean: number, harmonics: ReadonlyMap<number, Complex>) {
    this.center = center;
    this.mean = mean;
    this.harmonics = harmonics;
    const angles = Array.from({ length: SAMPLES }, (_, index) => (2 * Math.PI * index) / SAMPLES);
    this.height = Math.max(...angles.map((angle) => Math.abs(this.radiusAt(angle) - mean)));
    if (this.height < mean) return;
    const sizes = `${this.height.toPrecision(3)} from its mean of ${mean.toPrecision(3)}`;
    throw new InputError(
      "bad-value",
      `The radius strays by ${sizes}. A perturbed circle must stray by less than its mean.`,
    );
  }

  /** The curve that the mesh must follow. If harmonics were dropped, it is not the one that was given. */
  get curve(): Curve {
    return curve((angle) => this.pointAt(angle));
  }

  radiusAt(angle: number): number {
    let radius = this.mean;
    for (const [p, { re, im }] of this.harmonics) radius += 2 * (re * Math.cos(p * angle) - im * Math.sin(p * angle));
    return radius;
  }

  /** dr/dθ. */
  slopeAt(angle: number): number {
    let slope = 0;
    for (const [p, { re, im }] of this.harmonics)
      slope -= 2 * p * (re * Math.sin(p * angle) + im * Math.cos(p * angle));
    return slope;
  }

  pointAt(angle: number): Point {
    const radius = this.radiusAt(angle);
    return [this.center[0] + radius * Math.cos(angle), this.center[1] + radius * Math.sin(angle)];
  }
}

/** The factor of exp(ipθ) in a function that is sampled at equal steps from θ = 0. */
export function fourierCoefficient(samples: readonly Complex[], p: number): Complex {
  let [re, im] = [0, 0];
  samples.forEach((sample, index) => {
    const angle = (2 * Math.PI * ((p * index) % samples.length)) / samples.length;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    re += sample.re * cos + sample.im * sin;
    im += sample.im * cos - sample.re * sin;
  });
  return complex(re, im).div(samples.length);
}

/** A star-shaped curve as a perturbation of the circle of its mean radius, for {@link perturbedDtn}. */
export function perturbedCircle({ center = [0, 0], radius, harmonics }: PerturbedCircleOptions): PerturbedCircle {
  const samples = Array.from({ length: SAMPLES }, (_, index) =>
    complex(requirePositive("The radius of a perturbed circle", radius((2 * Math.PI * index) / SAMPLES))),
  );
  const highest = requireInteger("The number of harmonics", harmonics ?? MOST_HARMONICS, 0, MOST_HARMONICS);
  const [{ re: mean }, ...all] = Array.from({ length: highest + 1 }, (_, p) => fourierCoefficient(samples, p));
  const kept = all
    .map((value, index) => [index + 1, value] as const)
    .filter(([, value]) => value.abs() > NEGLIGIBLE * mean);
  const shape = new PerturbedCircle(center, mean, new Map(kept));
  const misses = (sample: Complex, index: number): boolean =>
    Math.abs(sample.re - shape.radiusAt((2 * Math.PI * index) / SAMPLES)) > 1e-10 * mean;
  if (harmonics !== undefined || !samples.some(misses)) return shape;
  throw new InputError("bad-value", `${MOST_HARMONICS} harmonics do not follow the radius. Say how many to keep.`);
}
