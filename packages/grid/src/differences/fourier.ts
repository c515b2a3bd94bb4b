import { InputError } from "@anechoic/core";
import { Band } from "../algebra/band.ts";
import type { Expression } from "../algebra/expression.ts";
import { mapSpectrum } from "../algebra/lines.ts";
import { AXES } from "../grid.ts";
import type { Differences, Line, LineOperators } from "./differences.ts";

/** The least length above `bound` that has no prime factor beyond 5, and so transforms fast. */
function smoothLength(bound: number): number {
  for (let length = Math.floor(bound) + 1; ; length++) {
    let rest = length;
    for (const prime of [2, 3, 5]) while (rest % prime === 0) rest /= prime;
    if (rest === 1) return length;
  }
}

function fourierOperators({ axis, size }: Line, dealias: boolean): LineOperators {
  const wavenumber = (mode: number): number => (2 * Math.PI * mode) / size;
  // The two halves of the highest mode cancel in the first derivative, and add up in the second.
  const first = (values: Expression): Expression =>
    mapSpectrum(axis, { lengths: [size, size], factor: (mode) => [0, wavenumber(mode)] }, values);
  const resample = (from: number, to: number) => (values: Expression) =>
    mapSpectrum(axis, { lengths: [from, to], factor: () => [1, 0] }, values);
  const fine = smoothLength(1.5 * size);
  return {
    weights: new Float64Array(size).fill(1),
    first,
    second(values, coefficient) {
      const [steady] = coefficient;
      if (coefficient.some((value) => value !== steady))
        return first(first(values).along(axis, Band.diagonal(coefficient)));
      return mapSpectrum(
        axis,
        { lengths: [size, size], factor: (mode) => [-steady * wavenumber(mode) ** 2, 0] },
        values,
      );
    },
    ...(dealias && { fine: { size: fine, up: resample(size, fine), down: resample(fine, size) } }),
  };
}

/**
 * Fourier collocation on a periodic axis. Any number of nodes will do, layers included, but one with a large prime
 * factor is several times slower. Products are dealiased by the 3/2 rule, unless told not.
 */
export function fourier({ dealias = true }: { readonly dealias?: boolean } = {}): Differences {
  return {
    name: dealias ? "fourier" : "fourier(aliased)",
    order: Infinity,
    hasClosure: false,
    on(line) {
      if (line.isPeriodic) return fourierOperators(line, dealias);
      throw new InputError(
        "unfit-differences",
        `Fourier differences need ${AXES[line.axis]} to be periodic, or to end in layers on both sides.`,
      );
    },
  };
}
