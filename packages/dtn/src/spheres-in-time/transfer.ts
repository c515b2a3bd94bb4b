// The wave of one sphere on another: Grote and Kirsch (2007), (51) to (57). About the line through both centres each
// azimuthal order keeps to itself, and each ring of the target lies at one distance from the source.
import { gaussRule, type ValuesAndDerivatives } from "@anechoic/math";
import { dot } from "../quadric-fit.ts";
import { type Clock, DelayLine } from "./delay-line.ts";
import type { Arrival, Radiator } from "./radiator.ts";
import { Rotation } from "./rotation.ts";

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

/** Carries the outgoing wave of one sphere to another, during one run. */
export class Transfer {
  readonly #source: Radiator;
  readonly #rings: Ring[];
  /** There is none on a meridian, whose axis runs through all centres. */
  readonly #rotation: Rotation | undefined;
  readonly #sourcePlaces: Int32Array[];
  readonly #targetPlaces: Int32Array[];
  readonly #turnedRungs: Float64Array;
  readonly #turnedArrival: Arrival;

  constructor(source: Radiator, target: Radiator, clock: Clock) {
    const offset = target.sphere.center.map((x, axis) => x - source.sphere.center[axis]);
    const pole = offset.length === 2 ? source.sphere.axis : offset.map((x) => x / Math.hypot(...offset));
    const modes = target.degrees.length;
    this.#source = source;
    this.#rings = ringsOf(source, target, dot(pole, offset), clock);
    this.#rotation =
      offset.length === 2 ? undefined : new Rotation(pole, Math.max(source.highest, target.highestReceived));
    this.#sourcePlaces = placesOf(source);
    this.#targetPlaces = placesOf(target);
    this.#turnedRungs = new Float64Array(source.rungCount);
    this.#turnedArrival = { value: new Float64Array(modes), flux: new Float64Array(modes) };
  }

  get lines(): DelayLine[] {
    return this.#rings.map(({ line }) => line);
  }

  /** Sends off the wave that the source's rungs hold at a step. */
  send(time: number, rungs: Float64Array): void {
    this.#rotation?.turnLadders(rungs, this.#source.highest, this.#turnedRungs);
    for (const ring of this.#rings) this.#sendTo(ring, this.#rotation ? this.#turnedRungs : rungs, time);
  }

  /** Adds what reaches the target at a time. */
  receive(time: number, arrival: Arrival): void {
    const turned = this.#turnedArrival;
    turned.value.fill(0);
    turned.flux.fill(0);
    for (const ring of this.#rings) this.#receiveOn(ring, time, this.#rotation ? turned : arrival);
    this.#rotation?.addTurnedBack(turned.value, arrival.value);
    this.#rotation?.addTurnedBack(turned.flux, arrival.flux);
  }

  #sendTo({ line, radial, sent, x, along, across }: Ring, rungs: Float64Array, time: number): void {
    const { strands, starts } = this.#source;
    const signals = line.write(time);
    for (let strand = 0; strand < sent.length; strand++) {
      const angular = sent[strand];
      for (let n = strands[strand].family.lowest; n < radial.length; n++) {
        const { values, derivatives } = radial[n];
        const start = starts[this.#sourcePlaces[strand][n]];
        let value = 0;
        let slope = 0;
        for (let k = 0; k <= n; k++) {
          value += values[k] * rungs[start + k];
          slope += derivatives[k] * rungs[start + k];
        }
        signals[2 * strand] += x * value * angular.values[n];
        signals[2 * strand + 1] +=
          x * ((value - along * (value + x * slope)) * angular.values[n] + across * value * angular.derivatives[n]);
      }
    }
  }

  #receiveOn({ line, received, inTime }: Ring, time: number, { value, flux }: Arrival): void {
    line.read(time);
    for (let strand = 0; strand < received.length; strand++) {
      const weights = received[strand];
      const places = this.#targetPlaces[strand];
      const ownValue = line.values[2 * strand];
      const ownFlux = line.values[2 * strand + 1] + inTime * line.rates[2 * strand];
      for (let n = this.#source.strands[strand].family.lowest; n < weights.length; n++) {
        value[places[n]] += weights[n] * ownValue;
        flux[places[n]] += weights[n] * ownFlux;
      }
    }
  }
}
