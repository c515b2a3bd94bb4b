import { InputError } from "@anechoic/core";
import {
  type Complex,
  type ComplexArray,
  complexArray,
  mathieuModes,
  type SeparatedMode,
  spheroidalModes,
} from "@anechoic/math";
import { separatedAngulars } from "@anechoic/math/internal";
import { azimuthalOrders } from "./family.ts";
import type { QuadricBoundary } from "./quadric.ts";
import type { RadialFunctions } from "./radial.ts";
import type { WaveFamily } from "./separated-exterior.ts";

/** The radial functions of some modes, as functions of the semi-axis ρ along the axis of each confocal surface. */
function confocalRadial(boundary: QuadricBoundary, modes: readonly SeparatedMode[], k: number): RadialFunctions {
  const { along, across, focalSquare, dimension } = boundary;
  const acrossAt = (rho: number): number => Math.sqrt(across ** 2 + (rho - along) * (rho + along));
  const muAt = (rho: number): number => Math.asinh(Math.min(rho, acrossAt(rho)) / Math.sqrt(Math.abs(focalSquare)));
  const byDegree = (value: (mode: SeparatedMode) => Complex): ComplexArray => {
    const values = complexArray(modes[modes.length - 1].index + 1);
    for (const mode of modes) ({ re: values.re[mode.index], im: values.im[mode.index] } = value(mode));
    return values;
  };
  return {
    quotients: (rho) => byDegree(({ radial }) => radial.quotient(muAt(rho), muAt(along))),
    logDerivatives: (rho) => byDegree(({ radial }) => radial.logDerivative(muAt(rho)).div(acrossAt(rho))),
    farFields: byDegree(({ radial }) => radial.farField(muAt(along)).div(dimension === 2 ? Math.sqrt(k) : k)),
  };
}

/** Mathieu functions on an ellipse, and spheroidal functions on a spheroid: Grote and Keller (1995), (4.25), (4.46). */
export function confocalFamilies(boundary: QuadricBoundary, wavenumber: Complex, highest: number): WaveFamily[] {
  const k = wavenumber.re;
  if (wavenumber.im !== 0 || k === 0 || !boundary.isOuter) {
    throw new InputError(
      "not-a-circle",
      `Boundary "${boundary.trace.name}" is this: ${boundary.description}. Its DtN map is for the outside, and for a ` +
        `real wavenumber above zero. Take a ${boundary.dimension === 2 ? "circle" : "sphere"}.`,
    );
  }
  const c = k * Math.sqrt(Math.abs(boundary.focalSquare));
  const familyOf = (modes: SeparatedMode[], azimuthalOrder: number, shift: number): WaveFamily => ({
    azimuthalOrder,
    lowest: modes[0].index,
    angular: separatedAngulars(modes),
    eigenvalue: (degree) => modes[degree - modes[0].index].eigenvalue + shift,
    radial: confocalRadial(boundary, modes, k),
  });
  if (boundary.dimension === 3) {
    const kind = boundary.focalSquare > 0 ? "prolate" : "oblate";
    return azimuthalOrders(boundary, highest).map((m) => familyOf(spheroidalModes(kind, m, highest, c), m, 0));
  }
  const q = (c / 2) ** 2;
  const even = familyOf(mathieuModes("ce", highest, q), 0, 2 * q);
  return highest === 0 ? [even] : [even, { ...familyOf(mathieuModes("se", highest, q), 0, 2 * q), isOdd: true }];
}
