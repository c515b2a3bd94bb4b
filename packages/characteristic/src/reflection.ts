import { InputError, requireFinite } from "@anechoic/core";
import type { GridEquation } from "@anechoic/grid";
import type { Matrix } from "@anechoic/grid/internal";
import { type Complex, complex, type Scalar } from "@anechoic/math";
import { type CharacteristicOptions, closuresAt } from "./characteristic.ts";
import { PADE, residualOf, shiftsOf, type ThreePointScheme } from "./closures.ts";
import { conditionsOf } from "./conditions.ts";
import { type HalfPlane, halfPlaneOn, rowAt, type SideConditionOptions, sideOf, symbolOf } from "./half-plane.ts";
import { type ComplexMatrix, eigenvectorsOf, lengthOf, pivotsOf, product, schur, solve, transposed } from "./schur.ts";

/** See {@link characteristicReflection}. */
export interface CharacteristicReflectionOptions extends CharacteristicOptions, SideConditionOptions {
  /**
   * ∂ᵧ/∂ₜ of the modes exp(st + iky), in the frame that moves along the side: ik/s, with Re s ≥ 0. A real z is k/ω,
   * for s = iω and k > 0.
   */
  readonly z: Scalar;
  /** For the reflection of the discrete scheme: ωh, and the scheme if it is not Padé's. */
  readonly grid?: { readonly frequency: number; readonly scheme?: ThreePointScheme };
}

/** A mode exp(s (t − λx + zy)) of a system. */
export interface PlaneMode {
  /** An eigenvalue λ of M(z), equation 2.3. It is real for a wave that travels. */
  readonly slowness: Complex;
  /** Its fields, of unit length, with the largest of them positive. */
  readonly shape: readonly Complex[];
  /** 1 if it decays up the x axis or carries its energy that way, and otherwise −1. */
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

/** Modes that differ by less than this share are taken for one. */
const LEAST_ANGLE = 1e-6;

/** A real or imaginary part that is below this share of its number is taken for rounding. */
const ROUNDING = 1e-9;

function unit(vector: readonly Complex[]): Complex[] {
  const largest = vector.reduce((best, entry) => (entry.abs() > (1 + ROUNDING) * best.abs() ? entry : best));
  return vector.map((entry) => entry.mul(largest.conj()).div(largest.abs() * lengthOf(vector)));
}

/** The modes of M(z), by falling slowness. */
function modesOf(problem: HalfPlane, z: Complex): PlaneMode[] {
  const form = schur(symbolOf(problem, 1, z));
  const right = transposed(transposed(eigenvectorsOf(form)).map(unit));
  if (pivotsOf(right).some((pivot) => pivot.abs() < LEAST_ANGLE)) {
    throw new InputError(
      "merged-modes",
      `At z = ${z} two modes are one, as where a wave grazes the side. Take a z beside it.`,
    );
  }
  // The diagonal holds l·A⁻¹r for the left and right vectors of each mode, which is 1 over its group velocity.
  const delays = solve(
    right,
    right.map((row, at) => row.map((entry) => entry.div(problem.speeds[at]))),
  );
  const s = complex(0, z.im < 0 ? -1 : 1).mul(z.conj());
  const shapes = transposed(product(problem.waves, right));
  const modes = shapes.map((shape, at) => {
    const slowness = form.triangle[at][at];
    const decay = slowness.mul(s);
    const travels = Math.abs(decay.re) <= ROUNDING * decay.abs();
    return { slowness, shape: unit(shape), sense: Math.sign(travels ? delays[at][at].re : decay.re) };
  });
  return modes.sort((one, other) => other.slowness.re - one.slowness.re);
}

/** What some rows of E(z) see of each mode. */
function seenBy(rows: readonly Matrix[], z: Complex, modes: readonly PlaneMode[]): ComplexMatrix {
  const shapes = transposed(modes.map(({ shape }) => [...shape]));
  return product(
    rows.map((row) => rowAt(row, 1, z)),
    shapes,
  );
}

/** −made⁻¹ × arriving. */
function solveFor(partOf: (isMade: boolean) => ComplexMatrix, z: Complex): ComplexMatrix {
  try {
    return solve(partOf(true), partOf(false)).map((row) => row.map((entry) => entry.neg()));
  } catch (cause) {
    const message = `At z = ${z} the condition does not fix the waves that enter. Test it with wellPosedness.`;
    throw new InputError("ill-posed-boundary", message, { cause });
  }
}

/**
 * Splits a system in two dimensions into its modes, and gives the matrix of their reflections at a side normal to x:
 * that of the continuous conditions (section 2.1), or on a grid that of the closures too (equation 3.45). Terms
 * without derivatives, such as rotation, are left out.
 */
export function characteristicReflection(
  equation: GridEquation,
  options: CharacteristicReflectionOptions,
): CharacteristicReflection {
  const [side, dynamics, z] = [sideOf(options), equation.on(2), complex(options.z)];
  requireFinite("z", z.abs());
  const problem = halfPlaneOn(side, dynamics, options);
  const modes = modesOf(problem, z);
  const leaves = ({ sense }: PlaneMode): boolean => sense === side.outward;
  if (!options.grid) {
    // The last rows say that no outgoing wave is made.
    const imposed = seenBy(problem.rows, z, modes);
    const part = (isMade: boolean): ComplexMatrix => [
      ...imposed.map((row) => row.map((entry, at) => (leaves(modes[at]) === isMade ? complex(0) : entry))),
      ...modes.filter(leaves).map((own) => modes.map((mode) => complex(Number(isMade && mode === own)))),
    ];
    return { modes, matrix: solveFor(part, z) };
  }
  if (options.matrices) {
    throw new InputError("bad-value", "A condition of one's own has no closures. Leave out `grid` or `matrices`.");
  }
  if (z.im !== 0 || modes.some(({ slowness }) => Math.abs(slowness.im) > ROUNDING * slowness.abs())) {
    throw new InputError("evanescent-mode", `At z = ${z} some waves do not travel. On a grid, take a smaller real z.`);
  }
  const { frequency, scheme = PADE } = options.grid;
  const conditions = conditionsOf(dynamics, side.axis, options);
  const closures = closuresAt(side, conditions, options, scheme);
  const rows = closures.map((_, row) => conditions.matrices.map((matrix) => matrix[row]));
  const part = (isMade: boolean): ComplexMatrix =>
    seenBy(rows, z, modes).map((row, at) =>
      modes.map((mode, column) => {
        const phase = -side.outward * requireFinite("The frequency", frequency) * mode.slowness.re;
        const shift = shiftsOf(phase, scheme)[Number(leaves(mode) === isMade)];
        return residualOf(closures[at], phase, shift).mul(row[column]);
      }),
    );
  return { modes, matrix: solveFor(part, z) };
}
