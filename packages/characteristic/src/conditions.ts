// The continuous conditions E(z) q = 0, where z stands for ∂ᵧ/∂ₜ. Each row of E sees waves that travel one way only.
import { InputError } from "@anechoic/core";
import {
  characteristics,
  type Dynamics,
  diagonalMatrix,
  type Matrix,
  matrixProduct,
  matrixSum,
  requireSystem,
} from "@anechoic/grid/internal";

/** How √(1 − w²) is made rational. */
export type Approximant =
  /** The degrees (m, n) of a Padé approximant: even, with m = n or m = n + 2. */
  | readonly [number, number]
  /** The values of z, from 0 to 1, at which it is exact. Chebyshev's and least-squares approximants are of this kind. */
  | { readonly exactAt: readonly number[] };

/** The continuous part of the conditions, for the Euler equations. */
export interface ConditionOptions {
  /** By default Padé's of degrees (8, 8). */
  readonly approximant?: Approximant;
  /**
   * The row for sound that travels downstream: that of equation 2.18 (`"well-posed"`, the default), of 2.22
   * (`"squared"`), the weights a₁, a₂, a₃ of 2.20, or the left eigenvector (`"eigenvector"`), which is ill-posed.
   * `"giles"` is Giles's modified condition at both ends, and takes no approximant.
   */
  readonly rows?: "well-posed" | "squared" | "eigenvector" | "giles" | readonly [number, number, number];
}

/** The conditions along one axis, in the equation's own fields. */
export interface Conditions {
  /** E₀, E₁, …: the coefficients of the powers of z. */
  readonly matrices: readonly Matrix[];
  /** For each row, whether its waves travel up the axis (1) or down it (−1). */
  readonly senses: readonly number[];
  /** A, and B less the flow along the side. */
  readonly normalFlux: Matrix;
  readonly sideFlux: Matrix;
  /** V, the flow along the side. */
  readonly crossflow: number;
}

/** By rising power of z. */
type Polynomial = readonly number[];

const times = (p: Polynomial, q: Polynomial): Polynomial =>
  Array.from({ length: p.length + q.length - 1 }, (_, power) =>
    p.reduce((sum, c, at) => sum + c * (q[power - at] ?? 0), 0),
  );

function sum(...terms: readonly (readonly [factor: Polynomial, of: Polynomial])[]): Polynomial {
  const products = terms.map(([factor, of]) => times(factor, of));
  const length = Math.max(...products.map((product) => product.length));
  return Array.from({ length }, (_, power) => products.reduce((total, product) => total + (product[power] ?? 0), 0));
}

/** The values of γ = √(1 − z²(1 − U²)) at which an approximant is exact. */
function exactRoots(approximant: Approximant, mach: number): number[] {
  if ("exactAt" in approximant) {
    const { exactAt } = approximant;
    if (exactAt.length > 0 && exactAt.every((z) => z >= 0 && z <= 1))
      return exactAt.map((z) => Math.sqrt(1 - z ** 2 * (1 - mach ** 2)));
    throw new InputError(
      "bad-value",
      `An approximant must be exact at one or more z from 0 to 1, not at [${exactAt}].`,
    );
  }
  const [m, n] = approximant;
  if (n >= 0 && n <= 20 && n % 2 === 0 && (m === n || m === n + 2)) return new Array((m + n) / 2 + 1).fill(1);
  throw new InputError(
    "ill-posed-approximant",
    `An approximant of degrees (${m}, ${n}) is not well-posed here. Take even degrees with n ≤ 20, and m = n or m = n + 2.`,
  );
}

/** r = above/below, which are the even and the odd part in γ of Π (γ + γₖ), scaled so that below(0) = 1. */
function rationalRoot(approximant: Approximant, mach: number): [above: Polynomial, below: Polynomial] {
  let [even, odd]: Polynomial[] = [[1], [0]];
  for (const root of exactRoots(approximant, mach)) {
    [even, odd] = [sum([[root], even], [[1, 0, mach ** 2 - 1], odd]), sum([[1], even], [[root], odd])];
  }
  return [times([1 / odd[0]], even), times([1 / odd[0]], odd)];
}

/** The rows for vorticity, downstream and upstream sound, on (v, u + p, u − p), cleared of their denominators. */
function eulerRows(mach: number, { approximant = [8, 8], rows = "well-posed" }: ConditionOptions): Polynomial[][] {
  const [above, below] = rationalRoot(rows === "giles" ? [0, 0] : approximant, mach);
  const linear = (constant: number, ofRoot: number): Polynomial => sum([[constant], below], [[ofRoot], above]);
  const ofZ = (factor: number): Polynomial => times([0, factor], below);
  // The rows of M − λ₃I, equation 2.16, times 1 − U², with some weights.
  const mixed = ([a1, a2, a3]: readonly number[]): Polynomial[] => {
    const half = (a1 * (1 - mach ** 2)) / (2 * mach);
    return [
      sum([[a1], linear(1 / mach, 1)], [[a2 * (1 - mach) + a3 * (1 + mach)], ofZ(1)]),
      sum([[half], ofZ(1)], [[a2], linear(1, 1)]),
      sum([[-half], ofZ(1)], [[a3], linear(-1, 1)]),
    ];
  };
  const named: Record<string, Polynomial[]> = {
    "well-posed": mixed([0, 1, 0]),
    giles: mixed([0, 1, 0]),
    eigenvector: [ofZ(-2 * mach), linear(1, 1), linear(1, -1)],
    squared: [
      times(ofZ(1), below),
      times(linear(1 / (2 - 2 * mach), 1 / (2 - 2 * mach)), linear(1, 1)),
      times(linear(1 / (2 + 2 * mach), -1 / (2 + 2 * mach)), linear(-1, 1)),
    ],
  };
  const downstream = typeof rows === "string" ? named[rows] : rows[1] !== 0 && mixed(rows);
  if (!downstream)
    throw new InputError("bad-value", `The rows must be one of ${Object.keys(named)}, or weights with a₂ ≠ 0.`);
  const upstream = rows === "giles" ? [[0, -1 - mach], [0], [2]] : [ofZ(-2 * mach), linear(1, -1), linear(1, 1)];
  return [[[2], [0, mach + 1], [0, mach - 1]], downstream, upstream];
}

/** E for a gas in two dimensions, whose flow may run either way. */
function eulerMatrices({ fields, stream, density = 1 }: Dynamics, axis: number, options: ConditionOptions): Matrix[] {
  const [flow, speed] = [stream?.velocity[axis] ?? 0, stream?.speed ?? 1];
  const [normal, along] = axis === 0 ? ["u", "v"] : ["v", "u"];
  const row = (entries: Record<string, number>): number[] => fields.map((name) => entries[name] ?? 0);
  const variables = [
    row({ [along]: 1 }),
    ...[1, -1].map((sign) => row({ [normal]: Math.sign(flow), pressure: sign / (density * speed) })),
  ];
  const rows = eulerRows(Math.abs(flow) / speed, options);
  const degree = Math.max(...rows.flat().map((entry) => entry.findLastIndex((coefficient) => coefficient !== 0)));
  return Array.from({ length: degree + 1 }, (_, power) => {
    const coefficients = rows.map((entries) => entries.map((entry) => (entry[power] ?? 0) * speed ** power));
    const entropy = row(power === 0 ? { density: speed / density, pressure: -1 / (density * speed) } : {});
    return [...(fields.includes("density") ? [entropy] : []), ...matrixProduct(coefficients, variables)];
  });
}

/** The name of the boundary in messages. */
export const NAME = "the characteristic boundary";

/** The matrices of a system along an axis and along the sides at its ends. */
export function fluxesOf(dynamics: Dynamics, axis: number): Omit<Conditions, "matrices" | "senses"> {
  const { fluxes } = requireSystem(dynamics, NAME);
  const crossflow = dynamics.stream?.velocity[1 - axis] ?? 0;
  const identity = diagonalMatrix(fluxes[axis].map(() => 1));
  const sideFlux = matrixSum([1, fluxes[1 - axis] ?? matrixSum([0, identity])], [-crossflow, identity]);
  return { normalFlux: fluxes[axis], sideFlux, crossflow };
}

/**
 * The conditions of any order for the Euler equations in two dimensions. For other systems E is the matrix of
 * characteristic variables, which is exact in one dimension and if all waves travel one way.
 */
export function conditionsOf(dynamics: Dynamics, axis: number, options: ConditionOptions): Conditions {
  const { fluxes, coupling } = requireSystem(dynamics, NAME);
  const { speeds, left } = characteristics(fluxes[axis]);
  const fault =
    (fluxes.length > 2 && "holds in one or two dimensions only") ||
    (speeds.includes(0) && "needs every wave to cross it, so a gas must flow through it") ||
    (coupling.flat().some((entry) => entry !== 0) && "takes no rotation, gravity or other coupling");
  if (fault)
    throw new InputError("unfit-boundary", `The characteristic boundary ${fault}. Use a layer or Hagstrom-Warburton.`);
  const shared = fluxesOf(dynamics, axis);
  if (dynamics.density === undefined || fluxes.length === 1)
    return { ...shared, matrices: [left], senses: speeds.map(Math.sign) };
  const downstream = Math.sign(dynamics.stream?.velocity[axis] ?? 0);
  const senses = speeds.map((_, row) => (row === speeds.length - 1 ? -downstream : downstream));
  return { ...shared, matrices: eulerMatrices(dynamics, axis, options), senses };
}
