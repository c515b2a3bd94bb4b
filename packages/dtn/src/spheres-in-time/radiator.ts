import type { BoundaryClaims, TransientAssembly } from "@anechoic/fem";
import { complex, sphericalHankelLogDerivatives, sphericalHarmonics, type ValuesAndDerivatives } from "@anechoic/math";
import type { Point } from "@anechoic/mesh";
import { addLocalBlock, type Projection, type TransientSystem } from "@anechoic/system";
import { anglesOf, type Strand, strandsOf } from "../family.ts";
import { legendreFamilies, type SphericalBoundary } from "../sphere.ts";
import { LADDERS, type Ladder, type SphereForm } from "./ladder.ts";

/** A sum whose weights add up to more than this has fewer than three digits left. */
const MOST_CANCELLATION = 1e13;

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
  readonly #projection: Projection;
  /** The unknown of each rung. In the place of rung 0 is an algebraic one, F′(1) − T, which acts on the mesh. */
  readonly #unknowns: Int32Array;
  #hasWarned = false;

  constructor(assembly: TransientAssembly, sphere: SphericalBoundary, settings: RadiatorSettings) {
    const { label, speed, highest, highestReceived, form } = settings;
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
    this.#projection = sphere.project(highestReceived);
    this.#unknowns = assembly.system.addField(`ladders of ${label}`, this.rungCount);
    this.#addFirstOrderPart(assembly.system);
    for (const mode of this.degrees.keys()) this.#addLadder(assembly.system, mode);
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
    const all = this.#ladders.map((ladder) => ladder.weights(x));
    const lost = all.findIndex(({ values }) => values.reduce((sum, w) => sum + Math.abs(w), 0) > MOST_CANCELLATION);
    if (lost < 0) return all;
    const message =
      `Far from the sphere "${this.sphere.trace.name}", its harmonics from about degree ${lost} are lost to rounding ` +
      "and left out. That matters if its waves have an ωR/c near that degree.";
    if (!this.#hasWarned) this.#assembly.warnings.push({ code: "modes-left-out", message });
    this.#hasWarned = true;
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
    const { unknowns, vectors } = this.#projection;
    for (let rung = 0; rung < rungs.length; rung++) rungs[rung] = state[this.#unknowns[rung]];
    for (let mode = 0, at = 0; mode < value.length && this.degrees[mode] <= this.highest; mode++) {
      let amplitude = -value[mode];
      for (let node = 0; node < unknowns.length; node++, at++) amplitude += vectors[at] * state[unknowns[node]];
      rungs[this.starts[mode]] = amplitude;
    }
  }

  /** Lets an arriving field in, and keeps it out of the ladders: (75). */
  addLoad({ value, flux }: Arrival, load: Float64Array): void {
    for (let mode = 0; mode < value.length; mode++) {
      const n = this.degrees[mode];
      const output = this.#unknowns[this.starts[mode]];
      load[output] -= flux[mode];
      if (n > 0 && n <= this.highest) load[output + 1] -= this.#ladders[n].drive * value[mode];
    }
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

  #addLadder({ damping, stiffness }: TransientSystem, mode: number): void {
    const { speed, sphere } = this;
    const { unknowns, vectors } = this.#projection;
    const vector = vectors.subarray(mode * unknowns.length, (mode + 1) * unknowns.length);
    const own = this.#unknowns.subarray(this.starts[mode], this.starts[mode + 1]);
    const scale = speed ** 2 * sphere.radius;
    stiffness.addBlock({ rows: unknowns, columns: own.subarray(0, 1), re: vector.map((x) => scale * x) });
    stiffness.addEntry(own[0], own[0], 1);
    if (own.length === 1) return;
    const { entries, drive, weights } = this.#ladders[this.degrees[mode]];
    const { derivatives } = weights(1);
    stiffness.addBlock({ rows: own.subarray(1, 2), columns: unknowns, re: vector.map((x) => -drive * x) });
    for (let k = 1; k < own.length; k++) {
      damping.addEntry(own[k], own[k], sphere.radius / speed);
      if (derivatives[k] !== 0) stiffness.addEntry(own[0], own[k], -derivatives[k]);
    }
    for (const [row, column, value] of entries) stiffness.addEntry(own[row], own[column], value);
  }
}
