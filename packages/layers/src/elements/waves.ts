import { type Complex, complex, hankelLogDerivatives, sphericalHankelLogDerivatives } from "@anechoic/math";
import type { LayerWave, Slab } from "./model.ts";

/** Pulses until some time, in a medium. */
interface Pulses {
  readonly endTime: number;
  readonly speed: number;
  readonly dispersion: number;
}

/** What comes to a layer: a wave of one frequency, or pulses. */
export type Signal = { readonly wavenumber: Complex; readonly angle?: number } | Pulses;

/** The mesh in front of a layer's face. */
export interface Approach extends Pick<Slab, "radius" | "dimension"> {
  /** That of its elements, and the size of its cells. */
  readonly order: number;
  readonly size: number;
  /** The distance from the face to the nearest source or scatterer. */
  readonly gap: number;
  /** The greatest distance between two points of the face. */
  readonly span: number;
  /** Whether the face is the end of a guide, along which waves can graze it for ever. */
  readonly endsGuide: boolean;
}

/** A wave by which a layer is judged. Its reflection counts times its weight, the share of it that gets there and back. */
export interface TrialWave extends LayerWave {
  readonly exact: Complex;
  readonly weight: number;
}

/** The real part of a stretch in frequency, over its imaginary part. It hastens the decay of evanescent waves. */
const REAL_STRETCH = 0.6;

/** The mode with an eigenvalue in a time-harmonic problem. */
export function harmonicWave(wavenumber: Complex, eigenvalue: number): LayerWave {
  return {
    eigenvalue,
    reaction: wavenumber.mul(wavenumber).neg(),
    gain: complex(REAL_STRETCH, 1).div(wavenumber.abs()),
  };
}

/** The mode with an eigenvalue that goes like exp(st). */
export function transientWave(
  { speed, dispersion }: { readonly speed: number; readonly dispersion: number },
  rate: Complex,
  eigenvalue: number,
): LayerWave {
  return {
    eigenvalue,
    reaction: rate
      .mul(rate)
      .add(dispersion ** 2)
      .div(speed ** 2),
    gain: complex(speed).div(rate),
  };
}

/** Numbers from `first` to `last`, no more than a given factor apart. */
function spaced(first: number, last: number, factor: number): number[] {
  const steps = Math.max(1, Math.ceil(Math.log(last / first) / Math.log(factor)));
  return first < last ? Array.from({ length: steps + 1 }, (_, step) => first * (last / first) ** (step / steps)) : [];
}

/** The highest wavenumber that the mesh resolves, with about three nodes to a wavelength. */
const resolutionOf = ({ order, size }: Approach): number => (2 * order) / size;

/** What a plain cell does to exp(−γx): the error of the Padé approximant, (p!/(2p)!)² |γh|²ᵖ⁺¹/(2p + 1) (Ainsworth 2004). */
function meshError({ order, size }: Approach, { reaction, eigenvalue }: LayerWave): number {
  const phase = Math.sqrt(reaction.add(eigenvalue).abs()) * size;
  let error = phase / (2 * order + 1);
  for (let factor = order + 1; factor <= 2 * order; factor++) error *= (phase / factor) ** 2;
  return error;
}

/** The wave with the nearest tangential wavenumber that the face has, and what the unbounded medium does to it. */
function trial({ radius, dimension, gap }: Approach, wave: LayerWave, weight: number): TrialWave {
  const n = Math.round(Math.sqrt(wave.eigenvalue) * radius);
  const eigenvalue = radius < Infinity ? (n * (n + dimension - 2)) / radius ** 2 : wave.eigenvalue;
  const outgoing = (squared: Complex): Complex => {
    const root = squared.sqrt();
    return root.im < 0 ? root.neg() : root;
  };
  const across = outgoing(wave.reaction.add(eigenvalue).neg());
  const weighted = { ...wave, eigenvalue, weight: weight * Math.exp(-2 * across.im * gap) };
  if (radius === Infinity) return { ...weighted, exact: across.mul(complex(0, -1)) };
  const k = outgoing(wave.reaction.neg());
  const argument = complex(Math.abs(k.re), k.im).mul(radius);
  const { re, im } = (dimension === 3 ? sphericalHankelLogDerivatives : hankelLogDerivatives)(n, argument);
  return { ...weighted, exact: complex(re[n], im[n]).mul(argument).div(-radius) };
}

function harmonicTrials(approach: Approach, wavenumber: Complex, angle: number | undefined): TrialWave[] {
  const { radius, span } = approach;
  const k = wavenumber.abs();
  // Waves closer to grazing than this do not cross the width of a Fresnel zone along the face.
  const grazing = Math.min(0.7, radius < Infinity ? 0.5 / Math.cbrt(k * radius) : 2 / Math.sqrt(k * span));
  const cosine = angle === undefined ? grazing : Math.cos(angle);
  const travelling = [1, ...spaced(cosine, 1, 1.7)].map((share) => k * k * (1 - share * share));
  const slowest = Math.max(k * cosine, radius < Infinity ? 0.7 / radius : Math.min(k, 1 / span));
  const evanescent = spaced(slowest, resolutionOf(approach), 1.8).map((decay) => k * k + decay * decay);
  return [...travelling, ...(radius < Infinity ? [k * k] : []), ...evanescent].map((eigenvalue) =>
    trial(approach, harmonicWave(wavenumber, eigenvalue), 1),
  );
}

/**
 * Until a time T, an error is judged by its Laplace transform a little to the right of 1/T. The pulses are taken to
 * have a Gaussian spectrum that falls to the tolerance where the mesh stops resolving it.
 */
function transientTrials(approach: Approach, signal: Pulses, tolerance: number): TrialWave[] {
  const { radius, span, endsGuide } = approach;
  const resolution = resolutionOf(approach);
  const { endTime, speed, dispersion } = signal;
  const isBox = radius === Infinity && !endsGuide;
  const damping = 3 / (isBox ? Math.min(endTime, (3 * span) / speed) : endTime);
  const spectrum = (wavenumber: number): number => tolerance ** ((wavenumber / resolution) ** 2);
  return [0, ...spaced(damping / speed, 0.8 * resolution, 2.2)].flatMap((k) => {
    const rate = complex(damping, -Math.hypot(speed * k, k > 0 ? dispersion : 0));
    // Slow waves fill a narrow band, and so hold little of a pulse.
    const band = Math.min(1, (8 * rate.abs()) / (speed * resolution));
    const along = [0, 0.8 * k, k, ...spaced(Math.max(1.5 * k, 1 / span), 0.8 * resolution, 3)];
    return [...new Set(along)].map((tangential) =>
      trial(approach, transientWave(signal, rate, tangential ** 2), band * spectrum(Math.max(k, tangential))),
    );
  });
}

/** The waves, travelling, grazing and evanescent, that a layer must absorb to a tolerance. */
export function trialWaves(approach: Approach, signal: Signal, tolerance: number): TrialWave[] {
  const waves =
    "wavenumber" in signal
      ? harmonicTrials(approach, signal.wavenumber, signal.angle)
      : transientTrials(approach, signal, tolerance);
  // A layer need do little better by a wave than the cells in front of it.
  return waves
    .map((wave) => ({ ...wave, weight: Math.min(wave.weight, tolerance / (10 * meshError(approach, wave))) }))
    .filter(({ weight }) => weight > tolerance / 10);
}
