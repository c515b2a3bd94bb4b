import { InputError, requireFinite, requireInteger, requirePositive } from "@anechoic/core";
import { Complex, complex, polar } from "./complex.ts";
import { legendreFunctions } from "./harmonics.ts";
import type { ValuesAndDerivatives } from "./jacobi.ts";
import {
  coordinateAt,
  leadingFactor,
  outgoingSolution,
  type RadialEquation,
  type RadialState,
} from "./radial-equation.ts";
import { type Tridiagonal, tridiagonalEigenpair, tridiagonalEigenvalues } from "./tridiagonal.ts";

/** The outgoing radial function R(μ) of a mode. None of these overflows at any order. */
export interface RadialFunction {
  /** (dR/dμ)/R. Its imaginary part keeps its relative accuracy however small it is. */
  logDerivative(mu: number): Complex;
  /** R(mu)/R(mu0), which continues a field outwards from `mu0`. */
  quotient(mu: number, mu0: number): Complex;
  /** A, where R(μ)/R(mu0) tends to A exp(ikr)/√(kr) round an ellipse and to A exp(ikr)/(kr) round a spheroid. */
  farField(mu0: number): Complex;
}

/** An outgoing solution of Helmholtz's equation in elliptic or spheroidal coordinates (μ, θ). */
export interface SeparatedMode {
  /** r for a Mathieu function, n for a spheroidal one. */
  readonly index: number;
  /** aᵣ or bᵣ for a Mathieu function, Flammer's λₘₙ for a spheroidal one. */
  readonly eigenvalue: number;
  /** The orthonormal angular function and its derivative in θ. Its sign is that of its limit as the foci meet. */
  angular(theta: number): { value: number; derivative: number };
  /** @internal The angular function as a sum over every second member of a basis, from the `lowest`. */
  readonly expansion: Expanded["expansion"];
  readonly radial: RadialFunction;
}

const NEGLIGIBLE = 1e-18;

/** Cosines, sines or Legendre functions of θ, at their index up to the highest. */
type AngularBasis = (highest: number, theta: number) => ValuesAndDerivatives;

/** What the angular function of a mode is made from. */
interface Expanded {
  readonly index: number;
  readonly expansion: { readonly basis: AngularBasis; readonly lowest: number; readonly coefficients: Float64Array };
}

/** The angular functions of one call's modes and their derivatives, each at its index. It is faster than one by one. */
export function separatedAngulars(modes: readonly Expanded[]): (theta: number) => ValuesAndDerivatives {
  const highest = Math.max(...modes.map(({ expansion }) => expansion.lowest + 2 * (expansion.coefficients.length - 1)));
  const length = Math.max(...modes.map(({ index }) => index)) + 1;
  const combine = (members: Float64Array): Float64Array => {
    const sums = new Float64Array(length);
    for (let mode = 0; mode < modes.length; mode++) {
      const { lowest, coefficients } = modes[mode].expansion;
      let sum = 0;
      for (let i = 0, at = lowest; i < coefficients.length; i++, at += 2) sum += coefficients[i] * members[at];
      sums[modes[mode].index] = sum;
    }
    return sums;
  };
  return (theta) => {
    const basis = modes[0].expansion.basis(highest, theta);
    return {
      values: combine(basis.values),
      // Projections never ask for them.
      get derivatives() {
        return combine(basis.derivatives);
      },
    };
  };
}

function withAngular({ index, eigenvalue, radial, expansion: whole }: Omit<SeparatedMode, "angular">): SeparatedMode {
  // A high mode has no part in the first members of the basis.
  const skipped = whole.coefficients.findIndex((entry) => Math.abs(entry) > NEGLIGIBLE);
  const expansion = { ...whole, lowest: whole.lowest + 2 * skipped, coefficients: whole.coefficients.slice(skipped) };
  const own = separatedAngulars([{ index: 0, expansion }]);
  return {
    index,
    eigenvalue,
    radial,
    expansion,
    angular(theta) {
      const { values, derivatives } = own(theta);
      return { value: values[0], derivative: derivatives[0] };
    },
  };
}

/**
 * The modes ceᵣ(θ) Mcᵣ⁽³⁾(μ) from r = 0, or seᵣ(θ) Msᵣ⁽³⁾(μ) from r = 1, up to r = `maxOrder`, where
 * x + iy = f cosh(μ + iθ) and q = (kf/2)². The angular functions are divided by √π: orthonormal on [0, 2π].
 */
export function mathieuModes(kind: "ce" | "se", maxOrder: number, q: number): SeparatedMode[] {
  requireKind(kind, "ce", "se");
  requireInteger("The order", maxOrder, 0);
  const size = 2 * Math.sqrt(requirePositive("Mathieu's q", q));
  const rows = Math.ceil(maxOrder / 2 + size / 2) + 25;
  const basis: AngularBasis = (highest, theta) => fourierBasis(kind, highest, theta);
  return bothParities(kind === "ce" ? 0 : 1, (lowest) => {
    const diagonal = new Float64Array(rows).map((_, i) => (lowest + 2 * i) ** 2);
    const offDiagonal = new Float64Array(rows).fill(q);
    if (lowest === 0) offDiagonal[0] *= Math.SQRT2;
    if (lowest === 1) diagonal[0] += kind === "ce" ? q : -q;
    return eigenpairs({ diagonal, offDiagonal }, lowest, maxOrder).map(({ index, eigenvalue, vector }) => {
      if (lowest === 0) vector[0] *= Math.SQRT1_2;
      const radial = radialFunction({ sign: 1, decay: 0.5, size, separation: eigenvalue + 2 * q }, 0);
      return withAngular({ index, eigenvalue, radial, expansion: { basis, lowest, coefficients: vector } });
    });
  });
}

/**
 * The modes Sₘₙ(cos θ) Rₘₙ⁽³⁾(ξ) of azimuthal order m = `order`, from n = m up to `maxDegree`, with c = kf.
 * ξ is cosh μ if prolate and sinh μ if oblate. The angular functions are orthonormal under sin θ dθ on [0, π].
 */
export function spheroidalModes(
  kind: "prolate" | "oblate",
  order: number,
  maxDegree: number,
  c: number,
): SeparatedMode[] {
  requireKind(kind, "prolate", "oblate");
  requireInteger("The degree", maxDegree, requireInteger("The order", order, 0));
  const sign = kind === "prolate" ? 1 : -1;
  const rows = Math.ceil((maxDegree - order + requirePositive("The spheroidal c", c)) / 2) + 25;
  const basis: AngularBasis = (highest, theta) => legendreFunctions(order, highest, theta);
  return bothParities(order, (lowest) => {
    const matrix = spheroidalMatrix(order, lowest, rows, sign * c * c);
    return eigenpairs(matrix, lowest, maxDegree).map(({ index, eigenvalue, vector }) => {
      const separation = eigenvalue - order * (order + 1);
      const radial = radialFunction({ sign, decay: order + 1, size: c, separation }, order);
      return withAngular({ index, eigenvalue, radial, expansion: { basis, lowest, coefficients: vector } });
    });
  });
}

function requireKind(kind: string, ...known: string[]): void {
  if (!known.includes(kind))
    throw new InputError("bad-value", `The kind must be ${known.join(" or ")}, but is ${kind}.`);
}

/** Modes that are even and odd about θ = π/2 do not mix, and alternate. */
function bothParities(lowest: number, modesFrom: (lowest: number) => SeparatedMode[]): SeparatedMode[] {
  return [...modesFrom(lowest), ...modesFrom(lowest + 1)].sort((a, b) => a.index - b.index);
}

/** l(l + 1) + strength · cos²θ, between the orthonormal Pₗᵐ of every second degree from `lowest`. */
function spheroidalMatrix(m: number, lowest: number, rows: number, strength: number): Tridiagonal {
  const degrees = new Float64Array(rows).map((_, i) => lowest + 2 * i);
  // The square of the entry of cos θ between degrees l − 1 and l.
  const coupling = (l: number): number => (l * l - m * m) / (4 * l * l - 1);
  return {
    diagonal: degrees.map((l) => l * (l + 1) + strength * (coupling(l) + coupling(l + 1))),
    offDiagonal: degrees.map((l) => strength * Math.sqrt(coupling(l + 1) * coupling(l + 2))),
  };
}

/** The modes of every second index from `lowest` to `highest`. */
function eigenpairs(
  matrix: Tridiagonal,
  lowest: number,
  highest: number,
): { index: number; eigenvalue: number; vector: Float64Array }[] {
  const estimates = tridiagonalEigenvalues(matrix).subarray(0, Math.floor((highest - lowest) / 2) + 1);
  return Array.from(estimates, (estimate, i) => {
    const { value, vector } = tridiagonalEigenpair(matrix, tridiagonalEigenpair(matrix, estimate).value);
    // The first entry never passes through zero, and for weak coupling has the sign of its i-th power.
    const sign = matrix.offDiagonal[0] < 0 && i % 2 === 1 ? -1 : 1;
    const length = vector.findLastIndex((entry) => Math.abs(entry) > NEGLIGIBLE) + 1;
    return {
      index: lowest + 2 * i,
      eigenvalue: value,
      vector: vector.subarray(0, length).map((entry) => sign * entry),
    };
  });
}

/** cos jθ/√π or sin jθ/√π. */
function fourierBasis(kind: "ce" | "se", highest: number, theta: number): ValuesAndDerivatives {
  const turn = polar(1, requireFinite("The angle", theta));
  let { re, im } = (kind === "ce" ? complex(1) : complex(0, -1)).div(Math.sqrt(Math.PI));
  const [values, derivatives] = [new Float64Array(highest + 1), new Float64Array(highest + 1)];
  for (let j = 0; j <= highest; j++) {
    values[j] = re;
    derivatives[j] = -j * im;
    const next = re * turn.re - im * turn.im;
    im = re * turn.im + im * turn.re;
    re = next;
  }
  return { values, derivatives };
}

/** R = w (ξ² − σ)^(m/2), which tends to exp(icξ)/ξ^(ν − m). Far away cξ is kr. */
function radialFunction(equation: RadialEquation, order: number): RadialFunction {
  const { decay, size } = equation;
  const solution = outgoingSolution(equation);
  const stateAt = (mu: number): RadialState => solution(heightOf(equation, mu));
  let start: { mu: number; state: RadialState } | undefined;
  const logSize = ({ height, logScale }: RadialState): number =>
    logScale + (order / 2) * Math.log(leadingFactor(equation, height));
  return {
    logDerivative(mu) {
      const { height, value, slope, logScale } = stateAt(mu);
      const leading = leadingFactor(equation, height);
      const re = slope.div(value).re + (order * coordinateAt(equation, height)) / leading;
      // The Wronskian: Im(w′/w) |w|² (ξ² − σ)^ν = c.
      const im = size * Math.exp(-2 * (logScale + Math.log(value.abs())) - decay * Math.log(leading));
      return new Complex(re, im).mul(Math.sqrt(leading));
    },
    quotient(mu, mu0) {
      if (start?.mu !== mu0) start = { mu: mu0, state: stateAt(mu0) };
      const [to, from] = [stateAt(mu), start.state];
      return to.value.div(from.value).mul(Math.exp(logSize(to) - logSize(from)));
    },
    farField(mu0) {
      const from = stateAt(mu0);
      return complex(size ** (decay - order) * Math.exp(-logSize(from))).div(from.value);
    },
  };
}

/** Mathieu functions are smooth at μ = 0, so this stands in for it; there ξ is singular. */
const LEAST_MU = 1e-20;

function heightOf({ sign, decay }: RadialEquation, mu: number): number {
  const least = sign > 0 && decay >= 1 ? LEAST_MU : 0;
  if (!(mu >= least && mu <= 100)) {
    throw new InputError("bad-value", `The coordinate μ must be from ${least} to 100, but is ${mu}.`);
  }
  return sign > 0 ? 2 * Math.sinh(Math.max(mu, LEAST_MU) / 2) ** 2 : Math.sinh(mu);
}
