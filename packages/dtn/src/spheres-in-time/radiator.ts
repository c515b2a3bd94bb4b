import type { BoundaryClaims, TransientAssembly } from "@anechoic/fem";
import { complex, sphericalHankelLogDerivatives, sphericalHarmonics, type ValuesAndDerivatives } from "@anechoic/math";
import type { Point } from "@anechoic/mesh";
import { addLocalBlock, type Projection, type TransientSystem } from "@anechoic/system";
import type { MatrixFree } from "@anechoic/system/internal";
import { anglesOf, type Strand, strandsOf } from "../family.ts";
import { legendreFamilies, type SphericalBoundary } from "../sphere.ts";
import { cutWeights, droppedShare, LADDERS, type Ladder, type SphereForm } from "./ladder.ts";
import { HarmonicTransform } from "./transform.ts";

/** A sum whose weights add up to more than this has fewer than three digits left. */
const MOST_CANCELLATION = 1e13;
/** The share of a wave that may be dropped with its highest powers, without a warning. */
const MOST_DROPPED = 1e-3;

/** The field that the other spheres send to one, in its harmonics. */
export interface Arrival {
  /** The field itself: P of Grote and Kirsch (2007), (56). */
  readonly value: Float64Array;
  /** (1 + R ∂/∂r + R/c ∂/∂t) of it: T of (57). */
  readonly flux: Float64Array;
}

/** What a {@link Radiator} is made from. */
export interface RadiatorSettings {
  /** Tells its fields from those of other spheres. */
  readonly label: string;
  readonly speed: number;
  /** The highest degree that has a ladder, and the highest, no lower, in which other spheres' waves are let in. */
  readonly highest: number;
  readonly highestReceived: number;
  readonly form: SphereForm;
  /** The highest power of R/r in the wave that is sent, if the printed form is cut short. */
  readonly powers?: number;
}

/** One sphere with the condition of Grote and Keller (1995): a ladder for each harmonic, and the wave that they hold. */
export class Radiator {
  readonly sphere: SphericalBoundary;
  readonly speed: number;
  readonly highest: number;
  readonly highestReceived: number;
  readonly strands: readonly Strand[];
  /** The degree of each harmonic. */
  readonly degrees: number[] = [];
  /** Where the rungs 0 to n of each harmonic start among those of all, and then their number. */
  readonly starts: number[] = [0];
  readonly #assembly: TransientAssembly;
  readonly #ladders: Ladder[];
  readonly #transform: HarmonicTransform;
  /** c²R, by which F′(1) − T acts on the mesh. */
  readonly #scale: number;
  /** The unknown of each rung but those numbered 0. */
  readonly #unknowns: Int32Array;
  readonly #powers: number;
  readonly #warned = new Set<string>();

  constructor(assembly: TransientAssembly, sphere: SphericalBoundary, settings: RadiatorSettings) {
    const { label, speed, highest, highestReceived, form, powers = Infinity } = settings;
    this.#powers = powers;
    this.#assembly = assembly;
    this.sphere = sphere;
    this.speed = speed;
    this.highest = highest;
    this.highestReceived = highestReceived;
    this.strands = strandsOf(sphere, legendreFamilies(sphere, highestReceived));
    for (const { family, place } of this.strands) {
      for (let n = family.lowest; n <= highestReceived; n++) this.degrees[place(n)] = n;
    }
    for (const [mode, n] of this.degrees.entries()) this.starts.push(this.starts[mode] + (n > highest ? 1 : n + 1));
    this.#ladders = Array.from({ length: highest + 1 }, (_, n) => LADDERS[form](n));
    const projection = sphere.project(highestReceived);
    this.#transform = new HarmonicTransform(projection);
    this.#unknowns = assembly.system.addField(`ladders of ${label}`, this.rungCount - this.degrees.length);
    this.#scale = speed ** 2 * sphere.radius;
    this.#addFirstOrderPart(assembly.system);
    for (const mode of this.degrees.keys()) this.#addLadder(assembly.system, mode);
    assembly.system.matrixFree.push(this.#coupling(projection));
  }

  get rungCount(): number {
    return this.starts[this.degrees.length];
  }

  /** Of this sphere alone: the exact symbol up to the highest degree, and that of Bayliss and Turkel's B₁ above. */
  get claims(): BoundaryClaims {
    const { speed, highest } = this;
    const { radius, trace } = this.sphere;
    return {
      trace,
      symmetric: false,
      passive: false,
      symbol({ eigenvalue, frequency }) {
        const n = Math.round(Math.sqrt(0.25 + eigenvalue * radius ** 2) - 0.5);
        if (n > highest) return complex(speed ** 2 / radius, -frequency * speed);
        const { re, im } = sphericalHankelLogDerivatives(n, (frequency * radius) / speed);
        return complex(re[n], im[n]).mul(-frequency * speed);
      },
    };
  }

  /** The weights of each degree's rungs in F(x) and F′(x). The degrees that rounding would swamp there are left out. */
  weightsAt(x: number): ValuesAndDerivatives[] {
    const all = this.#ladders.map((ladder) => cutWeights(ladder.weights(x), this.#powers));
    if (this.#powers < this.highest) this.#checkDropped(x);
    const lost = all.findIndex(({ values }) => values.reduce((sum, w) => sum + Math.abs(w), 0) > MOST_CANCELLATION);
    if (lost < 0) return all;
    const message =
      `Far from the sphere "${this.sphere.trace.name}", its harmonics from about degree ${lost} are lost to rounding ` +
      "and left out. That matters if its waves have an ωR/c near that degree.";
    this.#warn("modes-left-out", message);
    return all.slice(0, lost);
  }

  /** The outgoing wave at a point is a sum of the rungs with these weights, after this delay: (38) and (45). */
  pathTo(point: Point): { weights: Float64Array; delay: number } {
    const { center, radius } = this.sphere;
    const offset = center.map((middle, axis) => point[axis] - middle);
    const x = radius / Math.hypot(...offset);
    const harmonics = center.length === 3 ? sphericalHarmonics(this.highest, offset) : this.#meridianHarmonics(point);
    const radial = this.weightsAt(x);
    const weights = new Float64Array(this.rungCount);
    this.degrees.forEach((n, mode) => {
      if (n < radial.length)
        weights.set(
          radial[n].values.map((w) => x * w * harmonics[mode]),
          this.starts[mode],
        );
    });
    return { weights, delay: Math.max(0, radius / x - radius) / this.speed };
  }

  /** Writes the rungs of the outgoing wave. Rung 0 is the amplitude in the state, less that which arrives: (76). */
  readRungs(state: Float64Array, { value }: Arrival, rungs: Float64Array): void {
    const amplitudes = this.#transform.amplitudesOf(state);
    for (let mode = 0, at = 0; mode < value.length; mode++) {
      rungs[this.starts[mode]] = amplitudes[mode] - value[mode];
      for (let rung = this.starts[mode] + 1; rung < this.starts[mode + 1]; rung++)
        rungs[rung] = state[this.#unknowns[at++]];
    }
  }

  /** Lets an arriving field in, and keeps it out of the ladders: (75). */
  addLoad({ value, flux }: Arrival, load: Float64Array): void {
    this.#transform.addMoments(this.#scale, flux, load);
    for (let mode = 0; mode < value.length; mode++) {
      const n = this.degrees[mode];
      if (n > 0 && n <= this.highest)
        load[this.#unknowns[this.starts[mode] - mode]] -= this.#ladders[n].drive * value[mode];
    }
  }

  #warn(code: string, message: string): void {
    if (!this.#warned.has(code)) this.#assembly.warnings.push({ code, message });
    this.#warned.add(code);
  }

  #checkDropped(x: number): void {
    const share = droppedShare(this.highest, this.#powers, x);
    if (share <= MOST_DROPPED) return;
    const message =
      `The powers above ${this.#powers} that are dropped from the wave of "${this.sphere.trace.name}" can be ` +
      `${share.toPrecision(2)} times its amplitude, or more. Past 1 the run may grow. Leave out powers.`;
    this.#warn("unstable-form", message);
  }

  #meridianHarmonics(point: Point): Float64Array {
    const [theta] = anglesOf(this.sphere.offsetOf(point));
    return Float64Array.from(
      this.strands.flatMap(({ family, scale }) =>
        Array.from(family.angular(theta).values.subarray(family.lowest), (value) => scale * value),
      ),
    );
  }

  #addFirstOrderPart({ damping, stiffness }: TransientSystem): void {
    const { sphere, speed } = this;
    const { trace, radius } = sphere;
    const mass = trace.mass((point, normal) => radius ** 2 * sphere.angleRate(point, normal));
    addLocalBlock(damping, [trace.unknowns], [[speed]], mass);
    addLocalBlock(stiffness, [trace.unknowns], [[speed ** 2 / radius]], mass);
  }

  /** The dense part of K: F′(1) of each harmonic acts on the nodes, and they drive its first rung. */
  #coupling({ unknowns, vectors }: Projection): MatrixFree {
    const driven = [...this.degrees.keys()].filter((mode) => this.#rungsOf(mode).length > 0);
    const outlets = this.#ladders.map(({ weights }) =>
      [...weights(1).derivatives.subarray(1).entries()].filter(([, weight]) => weight !== 0),
    );
    const firsts = Int32Array.from(driven, (mode) => this.#rungsOf(mode)[0]);
    const slopes = new Float64Array(this.degrees.length);
    const subtract = (u: Float64Array, load: Float64Array): void => {
      const amplitudes = this.#transform.amplitudesOf(u);
      for (let at = 0; at < driven.length; at++) {
        const [mode, n] = [driven[at], this.degrees[driven[at]]];
        load[firsts[at]] += this.#ladders[n].drive * amplitudes[mode];
        slopes[mode] = 0;
        for (const outlet of outlets[n]) slopes[mode] += outlet[1] * u[firsts[at] + outlet[0]];
      }
      this.#transform.addMoments(-this.#scale, slopes, load);
    };
    return {
      assembleInto: (matrix) => {
        for (const mode of driven) {
          const [n, own] = [this.degrees[mode], this.#rungsOf(mode)];
          const times = (factor: number): Float64Array =>
            vectors.subarray(mode * unknowns.length, (mode + 1) * unknowns.length).map((x) => factor * x);
          matrix.addBlock({ rows: own.subarray(0, 1), columns: unknowns, re: times(-this.#ladders[n].drive) });
          for (const [k, weight] of outlets[n]) {
            matrix.addBlock({ rows: unknowns, columns: own.subarray(k, k + 1), re: times(this.#scale * weight) });
          }
        }
      },
      install: (pool, size) => (u, load) =>
        subtract(pool.workspace.doubles(u, size), pool.workspace.doubles(load, size)),
    };
  }

  /** The unknowns of a harmonic's rungs from 1 up. */
  #rungsOf(mode: number): Int32Array {
    return this.#unknowns.subarray(this.starts[mode] - mode, this.starts[mode + 1] - mode - 1);
  }

  #addLadder({ damping, stiffness }: TransientSystem, mode: number): void {
    const own = this.#rungsOf(mode);
    if (own.length === 0) return;
    for (const unknown of own) damping.addEntry(unknown, unknown, this.sphere.radius / this.speed);
    for (const [row, column, value] of this.#ladders[this.degrees[mode]].entries) {
      stiffness.addEntry(own[row - 1], own[column - 1], value);
    }
  }
}
