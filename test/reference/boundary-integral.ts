/**
 * An oracle for the finite elements that shares nothing with them: scattering in two dimensions by boundary integrals.
 * Impenetrable walls use Burton and Miller's (1971) combined equation and penetrable ones Müller's pair, so no
 * wavenumber is a spurious resonance. The time factor is exp(−iωt) and angles are radians.
 */
import { Complex, type ComplexArray, complex, complexArray, hankel, polar, type Scalar } from "@anechoic/math";
import {
  type Contour,
  contourOf,
  encloses,
  type Point,
  pointOf,
  pointsToPass,
  type Samples,
  type Shape,
} from "./contour.ts";
import { factorDense } from "./dense-lu.ts";
import { fastBessel } from "./fast-bessel.ts";
import { analyse, powerOfTwo, synthesise } from "./fourier.ts";
import { assemble, type Discretised, type Factor, factorAt, type Medium } from "./layer-operators.ts";

export type { Point, Shape };

/** The walls of the problem file. The index and density are real. */
export type Wall =
  | "soft"
  | "hard"
  | { readonly type: "impedance"; readonly value: Scalar }
  | { readonly type: "penetrable"; readonly index: number; readonly density?: number };

/** A unit plane wave, or the source (i/4) H₀(kr) outside every obstacle. */
export type Incident =
  { readonly type: "plane"; readonly angle: number } | { readonly type: "point"; readonly position: Point };

/** Obstacles that neither touch nor hold one another. */
export interface Problem {
  readonly wavenumber: number;
  readonly obstacles: readonly { readonly shape: Shape; readonly wall: Wall }[];
  /**
   * Fixes the Fourier modes at this multiple of the first guess, to check convergence.
   * Without it they grow from that guess until the solution's last modes are negligible.
   */
  readonly resolution?: number;
}

/** The answer for one incident wave. */
export interface Scattering {
  /** The scattered field, but the total field inside a penetrable obstacle. Inside any other it is −incident. */
  at(point: Point): Complex;
  /** F, where the scattered field tends to F exp(ikr)/√r. */
  farField(angle: number): Complex;
  readonly unknowns: number;
}

/** The last modes of a solution must be this small beside its largest. Corners decay slowly, but matter less. */
const SMOOTH_TAIL = 1e-12;
const CORNER_TAIL = 1e-8;
const MOST_UNKNOWNS = 6000;
const MOST_POINTS = 2 ** 18;

/** Factors at the first wave, and again only if a later one, such as a source by a wall, needs more modes. */
export function boundaryIntegral(problem: Problem): { scatter(incident: Incident): Scattering } {
  const outside: Medium = { wavenumber: problem.wavenumber, density: 1, side: 1 };
  const obstacles = problem.obstacles.map(({ shape, wall }) => describe(contourOf(shape), wall, problem.wavenumber));
  let modes = obstacles.map(({ guess }) => Math.ceil(guess * (problem.resolution ?? 1)));
  let system: System | undefined;
  return {
    scatter(incident) {
      if (
        incident.type === "point" &&
        obstacles.some((body) => encloses(samplesFor(body, 0, incident.position), incident.position))
      ) {
        throw new Error(`The source at (${incident.position}) is inside an obstacle.`);
      }
      for (;;) {
        system ??= factorSystem(obstacles, modes, outside);
        const traces = solve(system, incident, problem.wavenumber);
        const wanted = traces.map(modesWanted);
        if (problem.resolution || wanted.every((count, i) => count === modes[i]))
          return toScattering(traces, outside, system.size);
        [modes, system] = [wanted, undefined];
      }
    },
  };
}

interface Obstacle extends Pick<Discretised, "unknowns" | "equations" | "inside"> {
  readonly contour: Contour;
  /** The modes of a wave that runs along the wall. */
  readonly waveModes: number;
  readonly guess: number;
}

type Body = Obstacle & Discretised;

interface System {
  readonly bodies: Body[];
  readonly size: number;
  solve(load: ComplexArray): ComplexArray;
}

/** The Fourier coefficients of each unknown of one body. */
interface Trace {
  readonly body: Body;
  readonly series: ComplexArray[];
}

function describe(contour: Contour, wall: Wall, wavenumber: number): Obstacle {
  const { speed } = contour.sample(1024);
  const radius = speed.reduce((a, b) => a + b) / speed.length;
  const form = formulate(wall, wavenumber, Math.max(wavenumber, 1 / radius));
  const phaseRate = Math.max(wavenumber, form.inside?.wavenumber ?? 0) * Math.max(...speed);
  const waveModes = phaseRate + (contour.corners ? 24 : 12) * Math.cbrt(phaseRate) + 12;
  return { ...form, contour, waveModes, guess: Math.hypot(waveModes, contour.shapeModes) };
}

function formulate(
  wall: Wall,
  wavenumber: number,
  coupling: number,
): Pick<Obstacle, "unknowns" | "equations" | "inside"> {
  const fixed = (constant: number): Factor => ({ constant, perSpeed: complex(0) });
  const timesSpeed = (size: Scalar): Factor => ({ constant: 0, perSpeed: complex(0, -1).mul(size) });
  const equations = [{ value: timesSpeed(coupling), flux: 1 }] as const;
  if (wall === "soft") return { equations, unknowns: [{ value: 0, flux: fixed(1) }] };
  if (wall === "hard") return { equations, unknowns: [{ value: 1, flux: fixed(0) }] };
  if (wall.type === "impedance")
    return { equations, unknowns: [{ value: 1, flux: timesSpeed(complex(wall.value).mul(wavenumber)) }] };
  const { index, density = 1 } = wall;
  if (!(index > 0 && density > 0)) throw new Error("A penetrable wall needs a real, positive index and density.");
  return {
    equations: [
      { value: fixed(1), flux: 0 },
      { value: fixed(0), flux: 1 },
    ],
    unknowns: [
      { value: 1, flux: fixed(0) },
      { value: 0, flux: fixed(1) },
    ],
    inside: { wavenumber: index * wavenumber, density, side: -1 },
  };
}

function factorSystem(obstacles: Obstacle[], modes: number[], outside: Medium): System {
  let size = 0;
  const bodies = obstacles.map((obstacle, i) => {
    const start = size;
    size += obstacle.unknowns.length * (2 * modes[i] + 1);
    const forKernels = Math.max(2 * (modes[i] + obstacle.waveModes), modes[i] + pointsForGaps(obstacle, obstacles));
    const count = powerOfTwo(Math.max(forKernels, 3 * modes[i]));
    if (size > MOST_UNKNOWNS || !(count < 3 * MOST_UNKNOWNS))
      throw new Error(`Obstacle ${i} is too large, or too near another, to resolve.`);
    return { ...obstacle, start, modes: modes[i], samples: obstacle.contour.sample(count) };
  });
  return { bodies, size, solve: factorDense(assemble(bodies, outside, size), size) };
}

/** The quadrature points that narrow gaps ask of an obstacle: those to its neighbours, and across itself. */
function pointsForGaps({ contour }: Obstacle, obstacles: Obstacle[]): number {
  const count = 256;
  const samples = contour.sample(count);
  const arcs = [0];
  for (const speed of samples.speed) arcs.push(arcs[arcs.length - 1] + (2 * Math.PI * speed) / count);
  const isAcross = (i: number, j: number, distance: number): boolean => {
    const arc = Math.abs(arcs[i] - arcs[j]);
    const sharesCorner =
      contour.corners > 0 && samples.cornerX[i] === samples.cornerX[j] && samples.cornerY[i] === samples.cornerY[j];
    return !sharesCorner && distance < 0.5 * Math.min(arc, arcs[count] - arc);
  };
  const needs = obstacles.flatMap((other) =>
    Array.from({ length: count }, (_, i) =>
      pointsToPass(
        samples,
        pointOf(other.contour.sample(count), i),
        (j, distance) => other.contour !== contour || isAcross(i, j, distance),
      ),
    ),
  );
  return Math.max(...needs);
}

function solve(system: System, incident: Incident, wavenumber: number): Trace[] {
  const load = complexArray(system.size);
  for (const { samples, modes, start, equations } of system.bodies) {
    equations.forEach((equation, e) => {
      const values = complexArray(samples.count);
      for (let j = 0; j < samples.count; j++) {
        const [u, q] = incidentTrace(incident, wavenumber, samples, j);
        ({ re: values.re[j], im: values.im[j] } = u
          .mul(factorAt(equation.value, samples.speed[j]))
          .add(q.mul(equation.flux)));
      }
      const { re, im } = analyse(values, modes);
      load.re.set(re, start + e * re.length);
      load.im.set(im, start + e * re.length);
    });
  }
  const { re, im } = system.solve(load);
  return system.bodies.map((body) => {
    const edge = (i: number): number => body.start + i * (2 * body.modes + 1);
    return {
      body,
      series: body.unknowns.map((_, i) => ({ re: re.slice(edge(i), edge(i + 1)), im: im.slice(edge(i), edge(i + 1)) })),
    };
  });
}

function incidentTrace(incident: Incident, k: number, samples: Samples, j: number): [value: Complex, flux: Complex] {
  const [x, y] = pointOf(samples, j);
  const alongNormal = (dx: number, dy: number): number => dx * samples.normalX[j] + dy * samples.normalY[j];
  if (incident.type === "plane") {
    const [cos, sin] = [Math.cos(incident.angle), Math.sin(incident.angle)];
    const value = polar(1, k * (x * cos + y * sin));
    return [value, value.mul(complex(0, k * alongNormal(cos, sin)))];
  }
  const [dx, dy] = [x - incident.position[0], y - incident.position[1]];
  const r = Math.hypot(dx, dy);
  return [
    hankel(0, k * r).mul(complex(0, 0.25)),
    hankel(1, k * r).mul(complex(0, (-0.25 * k * alongNormal(dx, dy)) / r)),
  ];
}

/** The body's own modes if the last of them are negligible, or else more, going by their rate of decay. */
function modesWanted({ body, series }: Trace): number {
  const { modes, unknowns, contour } = body;
  // A mode of the flux makes a field about 1/m times as large as the same mode of the value does.
  const largestFrom = (lowest: number): number => {
    let largest = 0;
    series.forEach(({ re, im }, i) => {
      for (let m = -modes; m <= modes; m++) {
        const weight = unknowns[i].value || 1 / Math.max(Math.abs(m), body.waveModes - 12, 1);
        if (Math.abs(m) >= lowest) largest = Math.max(largest, weight * Math.hypot(re[modes + m], im[modes + m]));
      }
    });
    return largest;
  };
  const tail = largestFrom(modes - 4 - contour.corners);
  const limit = (contour.corners ? CORNER_TAIL : SMOOTH_TAIL) * largestFrom(0);
  if (tail <= limit) return modes;
  const extra =
    (0.2 * modes * Math.log(tail / limit)) / Math.log(largestFrom(0.8 * modes - 4 - contour.corners) / tail);
  return Math.ceil(modes + Math.min(modes, Math.max(0.15 * modes, 1.4 * extra)));
}

/** Samples fine enough to integrate a function of so many modes against a source at `point`. */
function samplesFor({ contour, waveModes }: Obstacle, modes: number, point: Point): Samples {
  for (let count = powerOfTwo(2 * (modes + waveModes)); count <= MOST_POINTS; count *= 2) {
    const samples = contour.sample(count);
    if (count >= modes + waveModes + pointsToPass(samples, point)) return samples;
  }
  throw new Error(`The point (${point}) is too near a wall.`);
}

/** u and q at the samples. */
function boundaryValues({ body, series }: Trace, samples: Samples): [ComplexArray, ComplexArray] {
  const [u, q] = [complexArray(samples.count), complexArray(samples.count)];
  body.unknowns.forEach(({ value, flux }, i) => {
    const { re, im } = synthesise(series[i], samples.count);
    for (let j = 0; j < samples.count; j++) {
      const factor = factorAt(flux, samples.speed[j]);
      u.re[j] += value * re[j];
      u.im[j] += value * im[j];
      q.re[j] += factor.re * re[j] - factor.im * im[j];
      q.im[j] += factor.re * im[j] + factor.im * re[j];
    }
  });
  return [u, q];
}

function toScattering(traces: Trace[], outside: Medium, unknowns: number): Scattering {
  const known = new Map<Samples, [ComplexArray, ComplexArray]>();
  const valuesOn = (trace: Trace, samples: Samples): [ComplexArray, ComplexArray] => {
    const values = known.get(samples) ?? boundaryValues(trace, samples);
    known.set(samples, values);
    return values;
  };
  return {
    unknowns,
    at(point) {
      let sum = complex(0);
      for (const trace of traces) {
        const samples = samplesFor(trace.body, trace.body.modes, point);
        const { inside } = trace.body;
        if (inside && encloses(samples, point)) return potential(samples, valuesOn(trace, samples), inside, point);
        sum = sum.add(potential(samples, valuesOn(trace, samples), outside, point));
      }
      return sum;
    },
    farField: (angle) =>
      traces
        .map((trace) => pattern(trace.body.samples, valuesOn(trace, trace.body.samples), outside.wavenumber, angle))
        .reduce((a, b) => a.add(b), complex(0)),
  };
}

/** Green's representation: ±∫ (u ∂G/∂n − G ∂u/∂n) ds. */
function potential(samples: Samples, [u, q]: ComplexArray[], medium: Medium, [x, y]: Point): Complex {
  const { wavenumber: k, density, side } = medium;
  const bessel = new Float64Array(4);
  let [re, im] = [0, 0];
  for (let j = 0; j < samples.count; j++) {
    const dx = x - samples.cornerX[j] - samples.offsetX[j];
    const dy = y - samples.cornerY[j] - samples.offsetY[j];
    const distance = Math.sqrt(dx * dx + dy * dy);
    fastBessel(k * distance, bessel);
    const slope = (k * (dx * samples.normalX[j] + dy * samples.normalY[j])) / distance;
    re += slope * (bessel[2] * u.re[j] - bessel[3] * u.im[j]) - density * (bessel[0] * q.re[j] - bessel[1] * q.im[j]);
    im += slope * (bessel[2] * u.im[j] + bessel[3] * u.re[j]) - density * (bessel[0] * q.im[j] + bessel[1] * q.re[j]);
  }
  return new Complex(-im, re).mul((side * Math.PI) / (2 * samples.count));
}

/** The same, with G replaced by its far field: a plane wave that comes from `angle`. */
function pattern(samples: Samples, [u, q]: ComplexArray[], k: number, angle: number): Complex {
  let sum = complex(0);
  for (let j = 0; j < samples.count; j++) {
    const [value, flux] = incidentTrace({ type: "plane", angle }, -k, samples, j);
    sum = sum.add(flux.mul(complex(u.re[j], u.im[j]))).sub(value.mul(complex(q.re[j], q.im[j])));
  }
  return sum.mul(polar(Math.sqrt(Math.PI / (2 * k)) / samples.count, Math.PI / 4));
}
