import { InputError } from "@anechoic/core";
import type { GridEquation } from "@anechoic/grid";
import { characteristics, diagonalMatrix, matrixFunction, matrixProduct, matrixSum } from "@anechoic/grid/internal";
import { solveDenseComplex } from "@anechoic/linalg";
import { type Complex, complex } from "@anechoic/math";
import { type CharacteristicOptions, closuresAt } from "./characteristic.ts";
import { PADE, residualOf, shiftsOf, type ThreePointScheme } from "./closures.ts";
import { type Conditions, conditionsOf } from "./conditions.ts";

/** See {@link characteristicReflection}. */
export interface CharacteristicReflectionOptions extends CharacteristicOptions {
  readonly side: "west" | "east";
  /** ∂ᵧ/∂ₜ of the waves, in the frame that moves along the side: k/ω, up to its sign. */
  readonly z: number;
  /** For the reflection of the discrete scheme: ωh, and the scheme if it is not Padé's. */
  readonly grid?: { readonly frequency: number; readonly scheme?: ThreePointScheme };
}

/** A plane wave of a system. */
export interface PlaneMode {
  /** An eigenvalue λ of M(z), equation 2.3. */
  readonly slowness: number;
  /** Its fields, of unit length. */
  readonly shape: readonly number[];
  /** The sign of its group velocity along x. */
  readonly sense: number;
}

/** What a side makes of the waves that reach it. */
export interface CharacteristicReflection {
  readonly modes: readonly PlaneMode[];
  /**
   * Entry (i, j) is what mode i carries away for a unit of mode j that arrives. On a grid every mode does both: as a
   * smooth wave in the sense of its group velocity, and as a sawtooth in the other.
   */
  readonly matrix: readonly (readonly Complex[])[];
}

/** The modes of M(z) = A⁻¹(I + zB), each with its sense, which is that of l·A⁻¹r for its left and right vectors. */
function modesOf({ normalFlux, sideFlux }: Conditions, z: number): PlaneMode[] {
  const slowness = matrixFunction(normalFlux, (speed) => 1 / speed);
  const symbol = matrixProduct(slowness, matrixSum([1, diagonalMatrix(normalFlux.map(() => 1))], [z, sideFlux]));
  try {
    const { speeds, right, left } = characteristics(symbol);
    const senses = matrixProduct(left, matrixProduct(slowness, right));
    return speeds.map((value, mode) => {
      const shape = right.map((row) => row[mode]);
      return {
        slowness: value,
        shape: shape.map((part) => part / Math.hypot(...shape)),
        sense: Math.sign(senses[mode][mode]),
      };
    });
  } catch (cause) {
    throw new InputError(
      "evanescent-mode",
      `At z = ${z} some waves graze the side or do not travel. Take a smaller z.`,
      { cause },
    );
  }
}

/** −made⁻¹ × arriving. */
function solveFor(made: readonly Complex[][], arriving: readonly Complex[][]): Complex[][] {
  const [left, right] = [made, arriving].map((rows) => ({
    re: Float64Array.from(rows.flat(), ({ re }) => re),
    im: Float64Array.from(rows.flat(), ({ im }) => im),
  }));
  const { re, im } = solveDenseComplex(made.length, left, right);
  return made.map((row, i) => row.map((_, j) => complex(-re[i * row.length + j], -im[i * row.length + j])));
}

/**
 * Splits a system in two dimensions into its modes, and gives the matrix of their reflections at a side normal to x:
 * that of the continuous conditions (section 2.1), or on a grid that of the closures too (equation 3.45).
 */
export function characteristicReflection(
  equation: GridEquation,
  options: CharacteristicReflectionOptions,
): CharacteristicReflection {
  const { z, grid } = options;
  const side = { name: options.side, axis: 0, outward: options.side === "west" ? -1 : 1 } as const;
  const conditions = conditionsOf(equation.on(2), 0, options);
  const modes = modesOf(conditions, z);
  const rows = matrixSum(...conditions.matrices.map((matrix, power) => [z ** power, matrix] as const));
  const seen = rows.map((row) => modes.map(({ shape }) => row.reduce((sum, entry, at) => sum + entry * shape[at], 0)));
  const leaves = ({ sense }: PlaneMode): boolean => sense === side.outward;
  if (!grid) {
    // The rows of outgoing waves impose nothing. They stand in for "no outgoing wave is made".
    const outgoing = modes.filter(leaves);
    const imposed = seen.filter((_, row) => conditions.senses[row] !== side.outward);
    const part = (isMade: boolean): Complex[][] => [
      ...imposed.map((row) => row.map((entry, at) => complex(leaves(modes[at]) === isMade ? 0 : entry))),
      ...outgoing.map((own) => modes.map((mode) => complex(Number(isMade && mode === own)))),
    ];
    return { modes, matrix: solveFor(part(true), part(false)) };
  }
  const { scheme = PADE } = grid;
  const closures = closuresAt(side, conditions, options, scheme);
  const part = (isMade: boolean): Complex[][] =>
    seen.map((row, at) =>
      modes.map((mode, column) => {
        const phase = -side.outward * grid.frequency * mode.slowness;
        const shift = shiftsOf(phase, scheme)[Number(leaves(mode) === isMade)];
        return residualOf(closures[at], phase, shift).mul(row[column]);
      }),
    );
  return { modes, matrix: solveFor(part(true), part(false)) };
}
