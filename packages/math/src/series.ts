import { InputError, requireFinite, requirePositive } from "@anechoic/core";
import { Complex, type ComplexArray, complex, complexArray, polar, type Scalar } from "./complex.ts";
import {
  CYLINDRICAL,
  divide,
  type Family,
  type Ladder,
  logDerivatives,
  outgoingLadder,
  powers,
  regularLadder,
  SPHERICAL,
  terms,
} from "./ladder.ts";
import { dot } from "./vectors.ts";

/**
 * What the total field u does at the surface, with n pointing into the fluid. Soft: u = 0. Hard: ∂u/∂n = 0.
 * Impedance: ∂u/∂n + ik·value·u = 0. Penetrable: u and (1/ρ) ∂u/∂n are continuous, and `index` and `density`
 * (1 unless given) are the wavenumber and ρ inside over those outside.
 */
export type SeriesWall =
  | "soft"
  | "hard"
  | { readonly type: "impedance"; readonly value: Scalar }
  | { readonly type: "penetrable"; readonly index: Scalar; readonly density?: Scalar };

/** A source outside the body: (i/4) H₀(kr) in two dimensions, exp(ikr)/4πr in three. */
export interface SeriesSource {
  readonly type: "point";
  readonly position: ArrayLike<number>;
}

/** A disc or a sphere, and the wave that meets it. Plane waves have unit size and zero phase at the origin. */
export interface SeriesOptions<PlaneWave> {
  /** A positive imaginary part makes the medium lossy. */
  readonly wavenumber: Scalar;
  readonly radius: number;
  /** The origin unless given. */
  readonly center?: ArrayLike<number>;
  readonly wall: SeriesWall;
  /** Unless given, a plane wave along x for a disc and along z for a sphere. */
  readonly incident?: PlaneWave | SeriesSource;
}

/** The exact solution for a disc or a sphere, under exp(−iωt). */
export interface Series<Direction> {
  /**
   * The scattered field outside, and the total field inside a penetrable body. A little way inside any other body,
   * where the cells of a coarse mesh may reach, it is the smooth continuation of the scattered field.
   */
  at(point: ArrayLike<number>): Complex;
  /** F, where the scattered field tends to F exp(ikr)/√r in two dimensions and F exp(ikr)/r in three. */
  farField(direction: Direction): Complex;
  /** The integral of |F|² over all directions. In a lossy medium r is measured from the body's centre for this. */
  readonly crossSection: number;
}

/** Scattering by a disc, by separation of variables. Angles are radians, anticlockwise from the x axis. */
export function discSeries(
  options: SeriesOptions<{ readonly type: "plane"; readonly angle?: number }>,
): Series<number> {
  const along = (angle: number): number[] => [Math.cos(requireFinite("The angle", angle)), Math.sin(angle)];
  const { incident = { type: "plane" } } = options;
  const series = separate(DISC, {
    ...options,
    incident: incident.type === "plane" ? { type: "plane", direction: along(incident.angle ?? 0) } : incident,
  });
  return { ...series, farField: (angle) => series.farField(along(angle)) };
}

/** Scattering by a sphere, by separation of variables. Directions are vectors of any length. */
export function sphereSeries(
  options: SeriesOptions<{ readonly type: "plane"; readonly direction: ArrayLike<number> }>,
): Series<ArrayLike<number>> {
  return separate(SPHERE, options);
}

type Options = Parameters<typeof sphereSeries>[0];

/** What differs between two dimensions and three. A field is Σ multiplicity(n) cₙ Zₙ(angle from the axis). */
interface Geometry {
  readonly dimension: number;
  readonly family: Family;
  /** The measure of the set of all directions. */
  readonly fullAngle: number;
  multiplicity(n: number): number;
  /** Zₙ for n = 0 to `maxOrder`: cos nθ or Pₙ(cos θ). */
  zonal(maxOrder: number, angle: number): Float64Array;
  /** A point source is this times the outgoing function of order 0. */
  sourceStrength(k: Complex): Complex;
  /** The far field of the outgoing function of order 0. */
  farAmplitude(k: Complex): Complex;
}

const DISC: Geometry = {
  dimension: 2,
  family: CYLINDRICAL,
  fullAngle: 2 * Math.PI,
  multiplicity: (n) => (n === 0 ? 1 : 2),
  zonal: (maxOrder, angle) => new Float64Array(maxOrder + 1).map((_, n) => Math.cos(n * angle)),
  sourceStrength: () => complex(0, 0.25),
  farAmplitude: (k) => polar(Math.sqrt(2 / Math.PI), -Math.PI / 4).div(k.sqrt()),
};

const SPHERE: Geometry = {
  dimension: 3,
  family: SPHERICAL,
  fullAngle: 4 * Math.PI,
  multiplicity: (n) => 2 * n + 1,
  zonal(maxOrder, angle) {
    const cosine = Math.cos(angle);
    const values = new Float64Array(maxOrder + 1).fill(1);
    values[1] = cosine;
    for (let n = 1; n < maxOrder; n++) values[n + 1] = ((2 * n + 1) * cosine * values[n] - n * values[n - 1]) / (n + 1);
    return values;
  },
  sourceStrength: (k) => k.mul(complex(0, 0.25 / Math.PI)),
  farAmplitude: (k) => complex(0, -1).div(k),
};

/** Points this near the surface, relative to the radius, are on its outer side. */
const SURFACE = 1e-12;
const MOST_ORDERS = 1e6;

function separate(geometry: Geometry, options: Options): Series<ArrayLike<number>> {
  const { family, dimension } = geometry;
  const { radius, wall } = options;
  const k = complex(options.wavenumber);
  requirePositive("The wavenumber", k.im === 0 ? k.re : k.abs());
  requirePositive("The radius", radius);
  const center = toVector("The centre", options.center ?? new Float64Array(dimension), dimension);
  const { axis, outer, drive } = expandIncident(geometry, options, center);
  const maxOrder = drive.re.length - 1;
  const innerK = typeof wall === "object" && wall.type === "penetrable" ? innerWavenumber(k, wall.index) : undefined;
  const inner = innerK && regularLadder(family, maxOrder, innerK.mul(radius));
  const { scattered, total } = matchAtWall(family, options, drive, outer);
  const far = multiply(scattered, terms(divide(powers(complex(0, -1), maxOrder), outer)));
  const sum = (coefficients: ComplexArray, direction: number[]): Complex =>
    sumZonal(geometry, coefficients, angleBetween(axis, direction));
  const power = far.re.reduce((partial, re, n) => partial + geometry.multiplicity(n) * (re ** 2 + far.im[n] ** 2), 0);
  return {
    crossSection: geometry.fullAngle * geometry.farAmplitude(k).abs() ** 2 * power,
    farField(direction) {
      const unit = toUnit("The direction", direction, dimension);
      return sum(far, unit)
        .mul(geometry.farAmplitude(k))
        .mul(k.mul(complex(0, -dot(unit, center))).exp());
    },
    at(point) {
      const offset = toVector("The point", point, dimension).map((x, i) => x - center[i]);
      const distance = Math.hypot(...offset);
      const isInside = distance < radius * (1 - SURFACE);
      if (isInside && inner) {
        const here = regularLadder(family, maxOrder, innerK.mul(Math.max(distance, 1e-30 * radius)));
        return sum(multiply(total, terms(divide(here, inner))), offset);
      }
      if (distance > radius / 2) {
        const modes = multiply(scattered, terms(divide(outgoingLadder(family, maxOrder, k.mul(distance)), outer)));
        if (!isInside || entry(modes, maxOrder).abs() < 1e-12) return sum(modes, offset);
      }
      throw new InputError(
        "point-in-obstacle",
        `The point (${Array.from(point)}) is inside the obstacle. Move it outside.`,
      );
    },
  };
}

/** The incident field as Σ multiplicity(n) driveₙ Hₙ(ka) Jₙ(kr) Zₙ about `axis`, and the ladder of Hₙ(ka). */
function expandIncident(
  geometry: Geometry,
  options: Options,
  center: number[],
): { axis: number[]; outer: Ladder; drive: ComplexArray } {
  const { family, dimension } = geometry;
  const { radius, incident = { type: "plane", direction: [0, 0, 1] } } = options;
  const k = complex(options.wavenumber);
  const size = k.abs() * radius;
  // Jₙ(ka) is below rounding from this order on.
  let maxOrder = Math.ceil(size + 13 * Math.cbrt(size)) + 16;
  if (incident.type === "plane") {
    const axis = toUnit("The direction of incidence", incident.direction, dimension);
    const outer = outgoingLadder(family, maxOrder, k.mul(radius));
    const phase = k.mul(complex(0, dot(axis, center))).exp();
    return { axis, outer, drive: terms(divide({ ...powers(complex(0, 1), maxOrder), first: phase }, outer)) };
  }
  const axis = toVector("The position of the source", incident.position, dimension).map((x, i) => x - center[i]);
  const distance = Math.hypot(...axis);
  const extraOrders = Math.ceil(40 / Math.log(distance / radius));
  if (!(extraOrders > 0 && extraOrders < MOST_ORDERS)) {
    throw new InputError(
      "source-in-obstacle",
      `The source at (${Array.from(incident.position)}) is inside the obstacle or all but on it. Move it outwards.`,
    );
  }
  maxOrder += extraOrders;
  const outer = outgoingLadder(family, maxOrder, k.mul(radius));
  const source = outgoingLadder(family, maxOrder, k.mul(distance));
  return {
    axis,
    outer,
    drive: terms(divide({ ...source, first: source.first.mul(geometry.sourceStrength(k)) }, outer)),
  };
}

/** The modes of the scattered and total fields on the surface. */
function matchAtWall(
  family: Family,
  options: Options,
  drive: ComplexArray,
  outer: Ladder,
): { scattered: ComplexArray; total: ComplexArray } {
  const maxOrder = drive.re.length - 1;
  const z = complex(options.wavenumber).mul(options.radius);
  const outgoingSlopes = logDerivatives(outer, z);
  const regularSlopes = logDerivatives(regularLadder(family, maxOrder, z), z);
  const slopeAtWall = wallSlopes(family, options, maxOrder);
  const scattered = complexArray(maxOrder + 1);
  const total = complexArray(maxOrder + 1);
  for (let n = 0; n <= maxOrder; n++) {
    const [outgoing, regular] = [entry(outgoingSlopes, n), entry(regularSlopes, n)];
    // Jₙ Hₙ (Hₙ′/Hₙ − Jₙ′/Jₙ) is the Wronskian, so neither Jₙ nor Hₙ is ever formed.
    const forcing = entry(drive, n).mul(family.wronskian(z));
    const incident = forcing.div(outgoing.sub(regular));
    const slope = slopeAtWall?.(n);
    const reflected = slope ? incident.mul(slope.sub(regular)).div(outgoing.sub(slope)) : incident.neg();
    const whole = slope ? forcing.div(outgoing.sub(slope)) : complex(0);
    [scattered.re[n], scattered.im[n], total.re[n], total.im[n]] = [reflected.re, reflected.im, whole.re, whole.im];
  }
  return { scattered, total };
}

/** (∂u/∂r)/(ku) for mode n of the total field just outside the wall. A soft wall has none. */
function wallSlopes(family: Family, options: Options, maxOrder: number): ((n: number) => Complex) | undefined {
  const { wall } = options;
  if (wall === "soft") return undefined;
  if (wall === "hard") return () => complex(0);
  if (wall?.type === "impedance") {
    requireFinite("The size of the impedance", complex(wall.value).abs());
    return () => complex(0, -1).mul(wall.value);
  }
  if (wall?.type !== "penetrable") {
    throw new InputError(
      "bad-value",
      `The wall ${JSON.stringify(wall)} is unknown. Use soft, hard, impedance or penetrable.`,
    );
  }
  const density = complex(wall.density ?? 1);
  requirePositive("The density", density.im === 0 ? density.re : density.abs());
  const k = complex(options.wavenumber);
  const innerK = innerWavenumber(k, wall.index);
  const z = innerK.mul(options.radius);
  const slopes = logDerivatives(regularLadder(family, maxOrder, z), z);
  const contrast = innerK.div(k).div(density);
  return (n) => entry(slopes, n).mul(contrast);
}

/** Only its square matters, so it is taken in the upper half-plane. */
function innerWavenumber(k: Complex, index: Scalar): Complex {
  requirePositive("The size of the refractive index", complex(index).abs());
  const inner = k.mul(index);
  return inner.im < 0 ? inner.neg() : inner;
}

function sumZonal(geometry: Geometry, coefficients: ComplexArray, angle: number): Complex {
  const zonal = geometry.zonal(coefficients.re.length - 1, angle);
  let [re, im] = [0, 0];
  for (let n = zonal.length - 1; n >= 0; n--) {
    re += geometry.multiplicity(n) * zonal[n] * coefficients.re[n];
    im += geometry.multiplicity(n) * zonal[n] * coefficients.im[n];
  }
  return new Complex(re, im);
}

function entry({ re, im }: ComplexArray, n: number): Complex {
  return new Complex(re[n], im[n]);
}

function multiply(a: ComplexArray, b: ComplexArray): ComplexArray {
  const { re, im } = complexArray(a.re.length);
  for (let n = 0; n < re.length; n++) {
    re[n] = a.re[n] * b.re[n] - a.im[n] * b.im[n];
    im[n] = a.re[n] * b.im[n] + a.im[n] * b.re[n];
  }
  return { re, im };
}

function toVector(what: string, value: ArrayLike<number>, dimension: number): number[] {
  const vector = Array.from(value ?? []);
  if (vector.length === dimension && vector.every(Number.isFinite)) return vector;
  throw new InputError("bad-value", `${what} must have ${dimension} finite coordinates, but is (${vector}).`);
}

function toUnit(what: string, value: ArrayLike<number>, dimension: number): number[] {
  const vector = toVector(what, value, dimension);
  const length = requirePositive(`${what}'s length`, Math.hypot(...vector));
  return vector.map((x) => x / length);
}

function angleBetween(a: number[], b: number[]): number {
  const [az, bz] = [a[2] ?? 0, b[2] ?? 0];
  return Math.atan2(Math.hypot(a[1] * bz - az * b[1], az * b[0] - a[0] * bz, a[0] * b[1] - a[1] * b[0]), dot(a, b));
}
