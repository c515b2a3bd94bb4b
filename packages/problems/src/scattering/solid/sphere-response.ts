import { axisymmetricSpace, factorize, helmholtz, type Solution, type SolverOptions, type Wave } from "@anechoic/fem";
import {
  type Complex,
  type ComplexArray,
  complex,
  complexArray,
  legendreFunctions,
  sphericalBesselLogDerivatives,
  sphericalBesselQuotients,
  sphericalHankelQuotients,
} from "@anechoic/math";
import type { Point } from "@anechoic/mesh";
import { enclosureDtn } from "../circular-dtn.ts";
import { wallTerm } from "../domain.ts";
import type { Level } from "../level.ts";
import { requireFit } from "../room.ts";
import { labelled } from "../search.ts";
import type { SolidBody } from "./bodies.ts";
import { meridianMesh, requireMeridianRoom } from "./meridian-mesh.ts";

/** A sphere and the concentric ones in it, inside an open boundary of its own. */
export interface Onion {
  readonly center: Point;
  /** From the innermost outward. */
  readonly nest: readonly SolidBody[];
  /** The radius of the outermost wall, and that of the boundary. */
  readonly reach: number;
  readonly radius: number;
}

/** A radius just under `reach` at which no jₙ(kr) is near a zero, so that a regular wave's values there determine it. */
function clearRadius(reach: number, k: number): number {
  const radii = Array.from({ length: 24 }, (_, step) => reach - (step / 24) * Math.min(0.1 * reach, 1.5 / k));
  const nearness = radii.map((r) => Math.max(...sphericalBesselLogDerivatives(Math.floor(k * r), k * r).map(Math.abs)));
  return radii[nearness.findIndex((own) => own <= Math.max(10, Math.min(...nearness)))];
}

/** jₙ(kr)/jₙ(k · radius) times Pₙ(cos θ), which is 1 on the axis. */
function regularWave(degree: number, k: number, radius: number): Wave {
  const scale = 1 / Math.sqrt(degree + 0.5);
  const radialAt = (r: number): number => scale * sphericalBesselQuotients(degree, k * r, k * radius)[degree];
  return {
    at: ([x, y]) => complex(radialAt(Math.hypot(x, y)) * legendreFunctions(0, degree, Math.atan2(y, x)).values[degree]),
    gradientAt([x, y]) {
      const r = Math.hypot(x, y);
      const { values, derivatives } = legendreFunctions(0, degree, Math.atan2(y, x));
      const radial = radialAt(r) / r;
      const outward = radial * k * sphericalBesselLogDerivatives(degree, k * r)[degree] * values[degree];
      const around = (radial * derivatives[degree]) / r;
      return [complex(outward * x - around * y), complex(outward * y + around * x)];
    },
  };
}

/**
 * What concentric spheres scatter when a regular wave of each degree meets them. By symmetry the answer has the wave's
 * own spherical harmonic, with a radial factor that depends on the degree alone: one meridian gives them all.
 */
export class SphereResponse {
  readonly onion: Onion;
  /** The radius at which each regular wave equals its spherical harmonic. */
  readonly sampleRadius: number;
  readonly solutions: readonly Solution[];
  readonly #wavenumber: number;
  readonly #inside = new Map<number, ComplexArray>();
  /** The radial factors on the open boundary. */
  readonly onBoundary: ComplexArray;

  private constructor(onion: Onion, k: number, sampleRadius: number, solutions: readonly Solution[]) {
    this.onion = onion;
    this.sampleRadius = sampleRadius;
    this.solutions = solutions;
    this.#wavenumber = k;
    this.onBoundary = this.#byDegree(({ exteriors }) => exteriors[0].at([onion.radius, 0]));
  }

  static async solve(
    onion: Onion,
    k: number,
    highest: number,
    level: Level,
    options: SolverOptions,
  ): Promise<SphereResponse> {
    const { nest, reach, radius } = onion;
    const onAxis = { center: [0, 0], axis: [1, 0] };
    const enclosure = { ...onAxis, along: radius, across: radius };
    const size = Math.min(level.size, (reach * level.order) / highest);
    const bodies = nest.map((body) => ({ ...body, ...onAxis }));
    requireMeridianRoom(bodies, enclosure, { ...level, size }, options, highest);
    const mesh = meridianMesh(bodies, enclosure, { ...level, size });
    requireFit(mesh, level, options);
    const space = axisymmetricSpace(mesh, { order: level.order });
    const { terms } = enclosureDtn({ type: "open" }, enclosure, Math.max(highest, Math.ceil(k * radius)) + 2, 3);
    const walls = nest.map(({ name, wall }) => wallTerm(name, wall));
    const problem = await factorize(
      space,
      [helmholtz({ wavenumber: k }), ...walls, ...terms],
      labelled(options, space),
    );
    const sampleRadius = clearRadius(reach, k);
    try {
      const waves = Array.from({ length: highest + 1 }, (_, degree) => regularWave(degree, k, sampleRadius));
      return new SphereResponse(onion, k, sampleRadius, await problem.solveAll(waves, { signal: options.signal }));
    } finally {
      problem.dispose();
    }
  }

  get highest(): number {
    return this.solutions.length - 1;
  }

  /** The radial factor of each degree at a distance from the centre. */
  radialAt(r: number): ComplexArray {
    const { radius } = this.onion;
    if (r >= radius) {
      const { re, im } = sphericalHankelQuotients(this.highest, this.#wavenumber * r, this.#wavenumber * radius);
      return this.#byDegree((_, n) => complex(re[n], im[n]).mul(complex(this.onBoundary.re[n], this.onBoundary.im[n])));
    }
    // The nodes of a shell lie on few spheres.
    const key = Math.round((1e14 * r) / radius);
    if (this.#inside.size > 1000) this.#inside.clear();
    const values = this.#inside.get(key) ?? this.#readInside(r);
    this.#inside.set(key, values);
    return values;
  }

  #readInside(r: number): ComplexArray {
    const { unknowns, value } = this.solutions[0].space.probe([r, 0]);
    const read = (part: Float64Array): number =>
      value.reduce((sum, weight, node) => sum + weight * part[unknowns[node]], 0);
    return this.#byDegree(({ values }) => complex(read(values.re), read(values.im)));
  }

  /** The far field of each degree, about the centre. */
  farFields(): ComplexArray {
    return this.#byDegree((solution) => solution.farField(0));
  }

  #byDegree(read: (solution: Solution, degree: number) => Complex): ComplexArray {
    const values = complexArray(this.solutions.length);
    this.solutions.forEach((solution, degree) => {
      ({ re: values.re[degree], im: values.im[degree] } = read(solution, degree));
    });
    return values;
  }
}
