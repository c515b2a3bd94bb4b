/**
 * Complex numbers, quadrature, special functions and exact solutions.
 * @module math
 */

export {
  besselILogDerivatives,
  besselJ,
  besselJs,
  besselKLogDerivatives,
  besselLogDerivatives,
  besselQuotients,
  besselY,
  hankel,
  hankelLogDerivatives,
  hankelQuotients,
  hankelReciprocals,
  sphericalBesselJ,
  sphericalBesselJs,
  sphericalBesselLogDerivatives,
  sphericalBesselQuotients,
  sphericalBesselY,
  sphericalHankel,
  sphericalHankelLogDerivatives,
  sphericalHankelQuotients,
  sphericalHankelReciprocals,
} from "./bessel.ts";
export { Complex, type ComplexArray, complex, complexArray, polar, type Scalar } from "./complex.ts";
export { legendreFunctions, sphericalHarmonics } from "./harmonics.ts";
export { jacobiPolynomials, type ValuesAndDerivatives } from "./jacobi.ts";
export { lagrangeBasis } from "./lagrange.ts";
export { gaussJacobiRule, gaussRule, type Interval, lobattoRule, type Rule } from "./quadrature.ts";
export { mathieuModes, type RadialFunction, type SeparatedMode, spheroidalModes } from "./separated-modes.ts";
export {
  discSeries,
  type Series,
  type SeriesOptions,
  type SeriesSource,
  type SeriesWall,
  sphereSeries,
} from "./series.ts";
