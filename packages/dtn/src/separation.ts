import type { Warning } from "@anechoic/core";
import type { Exterior, Modes } from "@anechoic/fem";
import { Complex, type ComplexArray } from "@anechoic/math";
import { fourierModes } from "./circle.ts";
import { confocalFamilies } from "./confocal.ts";
import { strandModes, strandsOf } from "./family.ts";
import { fourierExterior } from "./fourier-exterior.ts";
import type { QuadricBoundary } from "./quadric.ts";
import { harmonic, outgoing, type RadialFunctions, regular } from "./radial.ts";
import { SeparatedExterior, type WaveFamily } from "./separated-exterior.ts";
import { harmonicModes, legendreFamilies } from "./sphere.ts";

/** One mode of a boundary. */
export interface Mode {
  readonly degree: number;
  readonly azimuthalOrder: number;
  /** See {@link WaveFamily.eigenvalue}. */
  readonly eigenvalue: number;
  /** (∂u/∂ρ)/u, where ρ is the radius, or the semi-axis along the axis of the confocal surfaces. */
  readonly slope: Complex;
}

/** The solutions, up to some degree, into which the equation separates in the region that a boundary has removed. */
export interface Separation {
  /** Their values on the boundary, orthonormal under dω. */
  readonly shapes: Modes;
  readonly modes: readonly Mode[];
  readonly warnings?: readonly Warning[];
  exterior(amplitudes: ComplexArray): Exterior;
}

function roundRadial(boundary: QuadricBoundary, k: Complex, highest: number): RadialFunctions {
  const { along: radius, isOuter, dimension, trace } = boundary;
  if (k.abs() === 0) return harmonic(radius, highest, isOuter, dimension);
  return isOuter ? outgoing(k, radius, highest, dimension) : regular(k, radius, highest, trace.name, dimension);
}

function onCircle(circle: QuadricBoundary, k: Complex, highest: number): Separation {
  const radial = roundRadial(circle, k, highest);
  const { re, im } = radial.logDerivatives(circle.along);
  return {
    shapes: fourierModes(circle, highest),
    modes: Array.from({ length: 2 * highest + 1 }, (_, place) => {
      const n = Math.ceil(place / 2);
      return { degree: n, azimuthalOrder: 0, eigenvalue: n * n, slope: new Complex(re[n], im[n]) };
    }),
    warnings: radial.warnings,
    exterior: (amplitudes) => fourierExterior(circle, k, radial, amplitudes),
  };
}

function sphericalFamilies(sphere: QuadricBoundary, k: Complex, highest: number): WaveFamily[] {
  const radial = roundRadial(sphere, k, highest);
  return legendreFamilies(sphere, highest).map((family) => ({ ...family, radial, eigenvalue: (n) => n * (n + 1) }));
}

/** Separates the equation beyond a boundary, in polar, spherical, elliptic or spheroidal coordinates. */
export function separate(boundary: QuadricBoundary, k: Complex, highest: number): Separation {
  if (boundary.shape === "circle") return onCircle(boundary, k, highest);
  const families = (boundary.isRound ? sphericalFamilies : confocalFamilies)(boundary, k, highest);
  const strands = strandsOf(boundary, families);
  const modes: Mode[] = [];
  for (const { family, place } of strands) {
    const { azimuthalOrder, lowest, radial } = family;
    const { re, im } = radial.logDerivatives(boundary.along);
    for (let n = lowest; n <= highest; n++) {
      modes[place(n)] = {
        degree: n,
        azimuthalOrder,
        eigenvalue: family.eigenvalue(n),
        slope: new Complex(re[n], im[n]),
      };
    }
  }
  return {
    shapes: boundary.isRound ? harmonicModes(boundary, highest) : strandModes(boundary, strands, highest),
    modes,
    warnings: families[0].radial.warnings,
    exterior: (amplitudes) => new SeparatedExterior(boundary, k, strands, highest, amplitudes),
  };
}
