// The wave of one sphere on another: Grote and Kirsch (2007), (51) to (57). About the line through both centres each
// azimuthal order keeps to itself, and each ring of the target lies at one distance from the source.

import type { BlocksKernels, Workspace } from "@anechoic/kernels";
import { gaussRule, type ValuesAndDerivatives } from "@anechoic/math";
import { dot } from "../quadric-fit.ts";
import { type Clock, DelayLine } from "./delay-line.ts";
import { type Product, productsIn } from "./products.ts";
import type { Arrival, Radiator } from "./radiator.ts";
import { rotationTo } from "./rotation.ts";

/** A circle of latitude on the target. For each strand, its line holds the field and the part of T without ∂/∂t. */
interface Ring {
  readonly line: DelayLine;
  /** For each of the source's degrees, the weights of its rungs in F and F′. */
  readonly radial: readonly ValuesAndDerivatives[];
  /** For each strand, the source's Legendre functions, and the target's times the weight of the ring. */
  readonly sent: readonly ValuesAndDerivatives[];
  readonly received: readonly Float64Array[];
  /** The source's radius over the distance from its centre. */
  readonly x: number;
  /** The target's radius times α/r, β and (1 − α)/c, with α and β of (55). */
  readonly along: number;
  readonly across: number;
  readonly inTime: number;
}

function ringsOf(source: Radiator, target: Radiator, separation: number, clock: Clock): Ring[] {
  const { radius } = target.sphere;
  const count = Math.min(
    source.strands.filter(({ family }) => family.lowest <= source.highest).length,
    target.strands.length,
  );
  const { points, weights } = gaussRule(Math.ceil(1.5 * Math.max(source.highest, target.highestReceived)) + 4);
  return Array.from(points, (cosine, ring) => {
    const theta = Math.acos(cosine);
    const [height, width] = [separation + radius * cosine, radius * Math.sin(theta)];
    const [r, seenAt] = [Math.hypot(height, width), Math.atan2(width, height)];
    const x = source.sphere.radius / r;
    return {
      line: new DelayLine(2 * count, (r - source.sphere.radius) / source.speed, clock),
      radial: source.weightsAt(x),
      sent: source.strands.slice(0, count).map(({ family }) => family.angular(seenAt)),
      received: target.strands
        .slice(0, count)
        .map(({ family }) => family.angular(theta).values.map((value) => value * weights[ring])),
      x,
      along: (radius * Math.cos(theta - seenAt)) / r,
      across: (radius * Math.sin(theta - seenAt)) / r,
      inTime: (radius * (1 - Math.cos(theta - seenAt))) / source.speed,
    };
  });
}

/** The places of each strand's harmonics, by degree. */
const placesOf = ({ strands, highestReceived }: Radiator): Int32Array[] =>
  strands.map(({ place }) => new Int32Array(highestReceived + 1).map((_, n) => place(n)));

/** What a pair of spheres shares with the others in one run. */
export interface Stage extends Clock {
  readonly workspace: Workspace<BlocksKernels>;
}

/** The harmonics of each degree up to the highest: the first of them, and their number. */
function degreesOf({ degrees }: Radiator, highest: number): { n: number; first: number; count: number }[] {
  return [...new Set(degrees.filter((n) => n <= highest))].map((n) => {
    const first = degrees.indexOf(n);
    return { n, first, count: degrees.lastIndexOf(n) + 1 - first };
  });
}

/** The matrix from the rungs of a degree to F and F′ on one ring after another. */
function radialMatrix(rings: readonly Ring[], n: number): Float64Array {
  const matrix = new Float64Array(2 * rings.length * (n + 1));
  rings.forEach(({ radial }, ring) => {
    for (let k = 0; k <= n && n < radial.length; k++) {
      matrix[2 * (k * rings.length + ring)] = radial[n].values[k];
      matrix[2 * (k * rings.length + ring) + 1] = radial[n].derivatives[k];
    }
  });
  return matrix;
}

/** Carries the outgoing wave of one sphere to another, during one run. */
export class Transfer {
  readonly #source: Radiator;
  readonly #workspace: Workspace<BlocksKernels>;
  readonly #rings: Ring[];
  readonly #sourcePlaces: Int32Array[];
  readonly #targetPlaces: Int32Array[];
  /** The addresses of the source's rungs, and of F and F′ for each of its harmonics and each ring. */
  readonly #rungs: number;
  readonly #sums: number;
  readonly #sumRungs: () => void;
  /** Those of the values and then the fluxes of an arrival, about the pair's axis and in the target's own frame. */
  readonly #turned: number;
  readonly #arrived: number;
  readonly #turnBack: () => void;

  constructor(source: Radiator, target: Radiator, stage: Stage) {
    const { workspace } = stage;
    const offset = target.sphere.center.map((x, axis) => x - source.sphere.center[axis]);
    // A meridian needs no rotation, since its axis runs through all centers.
    const isSolid = offset.length === 3;
    const pole = isSolid ? offset.map((x) => x / Math.hypot(...offset)) : source.sphere.axis;
    const rotation = isSolid ? rotationTo(pole, Math.max(source.highest, target.highestReceived)) : [];
    const turns = rotation.map((block) => workspace.copy(block));
    const rings = ringsOf(source, target, dot(pole, offset), stage);
    const [modes, width] = [target.degrees.length, 2 * rings.length];
    this.#source = source;
    this.#workspace = workspace;
    this.#rings = rings;
    this.#sourcePlaces = placesOf(source);
    this.#targetPlaces = placesOf(target);
    this.#rungs = workspace.allocate(8 * source.rungCount);
    this.#sums = workspace.allocate(8 * width * source.degrees.length);
    this.#turned = workspace.allocate(16 * modes);
    this.#arrived = isSolid ? workspace.allocate(16 * modes) : this.#turned;

    const scratch = workspace.allocate(16 * (source.highest + 1) ** 2);
    const sending = degreesOf(source, source.highest).flatMap(({ n, first, count }): Product[] => {
      const [rungs, radial] = [this.#rungs + 8 * source.starts[first], workspace.copy(radialMatrix(rings, n))];
      const sum: Product = [this.#sums + 8 * width * first, isSolid ? scratch : rungs, radial, count, n + 1, width];
      return isSolid ? [[scratch, turns[n], rungs, count, count, n + 1], sum] : [sum];
    });
    const receiving = degreesOf(target, isSolid ? target.highestReceived : -1).flatMap(({ n, first, count }) =>
      [first, modes + first].map(
        (at): Product => [this.#arrived + 8 * at, this.#turned + 8 * at, turns[n], 1, count, count],
      ),
    );
    this.#sumRungs = productsIn(workspace, sending);
    this.#turnBack = productsIn(workspace, receiving);
  }

  get lines(): DelayLine[] {
    return this.#rings.map(({ line }) => line);
  }

  /** Sends off the wave that the source's rungs hold at a step. */
  send(time: number, rungs: Float64Array): void {
    this.#workspace.doubles(this.#rungs, rungs.length).set(rungs);
    this.#sumRungs();
    const sums = this.#workspace.doubles(this.#sums, 2 * this.#rings.length * this.#source.degrees.length);
    for (let ring = 0; ring < this.#rings.length; ring++) this.#sendTo(ring, sums, time);
  }

  /** Adds what reaches the target at a time. */
  receive(time: number, { value, flux }: Arrival): void {
    const modes = value.length;
    const turned = this.#workspace.doubles(this.#turned, 2 * modes).fill(0);
    for (const ring of this.#rings) this.#receiveOn(ring, time, turned);
    this.#turnBack();
    const arrived = this.#workspace.doubles(this.#arrived, 2 * modes);
    for (let mode = 0; mode < modes; mode++) {
      value[mode] += arrived[mode];
      flux[mode] += arrived[modes + mode];
    }
  }

  #sendTo(ring: number, sums: Float64Array, time: number): void {
    const { line, radial, sent, x, along, across } = this.#rings[ring];
    const signals = line.write(time);
    const count = this.#rings.length;
    for (let strand = 0; strand < sent.length; strand++) {
      const { values, derivatives } = sent[strand];
      const places = this.#sourcePlaces[strand];
      let field = 0;
      let slope = 0;
      let sideways = 0;
      for (let n = this.#source.strands[strand].family.lowest; n < radial.length; n++) {
        const at = 2 * (places[n] * count + ring);
        field += sums[at] * values[n];
        slope += sums[at + 1] * values[n];
        sideways += sums[at] * derivatives[n];
      }
      signals[2 * strand] = x * field;
      signals[2 * strand + 1] = x * (field - along * (field + x * slope) + across * sideways);
    }
  }

  #receiveOn({ line, received, inTime }: Ring, time: number, turned: Float64Array): void {
    line.read(time);
    const modes = turned.length >> 1;
    for (let strand = 0; strand < received.length; strand++) {
      const weights = received[strand];
      const places = this.#targetPlaces[strand];
      const ownValue = line.values[2 * strand];
      const ownFlux = line.values[2 * strand + 1] + inTime * line.rates[2 * strand];
      for (let n = this.#source.strands[strand].family.lowest; n < weights.length; n++) {
        turned[places[n]] += weights[n] * ownValue;
        turned[modes + places[n]] += weights[n] * ownFlux;
      }
    }
  }
}
