// A system behind one side, after a Laplace transform in t and a Fourier transform in y (section 2.1):
//
//   û_x = −A⁻¹(s + ikB) û,    E(z) û = 0 on the side,    z = ik/s.
import { InputError, requireChoice } from "@anechoic/core";
import {
  balancingScales,
  characteristics,
  type Dynamics,
  diagonalMatrix,
  type Matrix,
  matrixProduct,
  rescaled,
  type Side,
} from "@anechoic/grid/internal";
import { type Complex, complex, type Scalar } from "@anechoic/math";
import { type ConditionOptions, conditionsOf, fluxesOf } from "./conditions.ts";
import type { ComplexMatrix } from "./schur.ts";

/** A side normal to x, and the condition on it: that of `characteristic`, unless `matrices` are given. */
export interface SideConditionOptions extends ConditionOptions {
  readonly side: "west" | "east";
  /**
   * A condition of one's own, (E₀ + z E₁ + z² E₂ + …) u = 0, where z stands for ∂ᵧ/∂ₜ; in a gas, for ∂ᵧ/(∂ₜ + V∂ᵧ).
   * Each matrix has a row for each wave that enters through the side, and a column for each field.
   */
  readonly matrices?: readonly (readonly (readonly number[])[])[];
}

/** The system is in characteristic variables, which are scaled so that the units of the fields do not matter. */
export interface HalfPlane {
  readonly outward: number;
  /** A, which is diagonal. */
  readonly speeds: readonly number[];
  /** B. */
  readonly sideFlux: Matrix;
  /** For each row of the condition, its coefficients of 1, z, z², … up to its own degree, in the fields. */
  readonly rows: readonly Matrix[];
  /** Its columns are the fields of each variable. */
  readonly waves: Matrix;
}

/** The side that some options name. */
export function sideOf({ side }: SideConditionOptions): Side {
  return { name: requireChoice("The side", side, ["west", "east"]), axis: 0, outward: side === "west" ? -1 : 1 };
}

function imposedOn(side: Side, dynamics: Dynamics, options: ConditionOptions): Matrix[] {
  const { matrices, senses } = conditionsOf(dynamics, side.axis, options);
  return matrices.map((matrix) => matrix.filter((_, row) => senses[row] !== side.outward));
}

function requireRows(matrices: readonly Matrix[], speeds: readonly number[], { name, outward }: Side): void {
  const count = speeds.filter((speed) => speed * outward < 0).length;
  const isRow = (row: readonly number[]): boolean => row.length === speeds.length && row.every(Number.isFinite);
  if (matrices.length > 0 && matrices.every((matrix) => matrix.length === count && matrix.every(isRow))) return;
  throw new InputError(
    "bad-matrix",
    `The condition needs one or more matrices, each with a row for each wave that enters through the ${name} side ` +
      `(${count}), and in each row a finite number for each field (${speeds.length}).`,
  );
}

/** The problem on a side of a system in two dimensions. */
export function halfPlaneOn(side: Side, dynamics: Dynamics, options: Omit<SideConditionOptions, "side">): HalfPlane {
  const { normalFlux, sideFlux } = fluxesOf(dynamics, side.axis);
  const { speeds, right, left } = characteristics(normalFlux);
  if (speeds.includes(0)) {
    throw new InputError(
      "characteristic-side",
      `Some waves of ${dynamics.name} stand still on the ${side.name} side. Its modes can be split only if every ` +
        "wave crosses it, so a gas must flow through it.",
    );
  }
  const matrices = options.matrices ?? imposedOn(side, dynamics, options);
  requireRows(matrices, speeds, side);
  const coupled = matrixProduct(left, matrixProduct(sideFlux, right));
  const scales = balancingScales(coupled);
  const waves = matrixProduct(right, diagonalMatrix(scales));
  const rows = matrices[0].map((_, row) => {
    const degree = matrices.findLastIndex((matrix, power) => power === 0 || matrix[row].some((entry) => entry !== 0));
    return matrices.slice(0, degree + 1).map((matrix) => matrix[row]);
  });
  return { outward: side.outward, speeds, sideFlux: rescaled(coupled, scales), rows, waves };
}

/** A⁻¹(s + ikB), which for s = 1 is M(z) of equation 2.3. */
export function symbolOf({ speeds, sideFlux }: HalfPlane, s: Scalar, ik: Complex): ComplexMatrix {
  return sideFlux.map((row, i) =>
    row.map((entry, j) =>
      ik
        .mul(entry)
        .add(i === j ? s : 0)
        .div(speeds[i]),
    ),
  );
}

/** A row of E(ik/s), times the power of s that makes it a polynomial. */
export function rowAt(coefficients: Matrix, s: Scalar, ik: Scalar): Complex[] {
  let power = complex(1);
  return coefficients.reduce(
    (sum, row) => {
      const next = sum.map((entry, at) => entry.mul(s).add(power.mul(row[at])));
      power = power.mul(ik);
      return next;
    },
    coefficients[0].map(() => complex(0)),
  );
}
