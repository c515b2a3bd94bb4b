import { InputError, requireChoice } from "@anechoic/core";
import type { Term } from "@anechoic/fem";
import { type Complex, complex } from "@anechoic/math";
import { evaluate, nonzeroRoots, type Polynomial, trimmed } from "./algebra/polynomial.ts";
import { polynomialBlock, symmetricBlock } from "./blocks.ts";
import { Surface } from "./surface.ts";
import { addPolynomial, type TangentialOptions } from "./tangential.ts";
import { addTransientBlock } from "./transient-block.ts";

/** A root counts as off an axis beyond this share of its modulus. Multiple roots are found no better. */
const OFF_AXIS = 1e-4;

/** Refuses a condition whose auxiliary fields obey p(∂/∂t) v = …, if those can grow. */
export function requireNoGrowth(name: string, polynomial: Polynomial, which: string): void {
  const growing = nonzeroRoots(polynomial).find((root) => root.re > OFF_AXIS * root.abs());
  if (!growing) return;
  throw new InputError(
    "unstable-boundary",
    `${name} is unstable: ${which} has the root s = ${growing.toString(3)}, so its auxiliary fields grow like ` +
      "exp(st). Check the signs of the coefficients.",
  );
}

/** The table less its last rows and columns of zeros, with every row of one length. */
function tableOf(name: string, coefficients: readonly (readonly number[])[]): Complex[][] {
  if (!coefficients.every((row) => Array.isArray(row) && row.every(Number.isFinite))) {
    throw new InputError("bad-value", `The coefficients of ${name} must be rows of finite real numbers.`);
  }
  const lengths = coefficients.map((row) => row.findLastIndex((entry) => entry !== 0) + 1);
  const rows = coefficients.slice(0, lengths.findLastIndex((length) => length > 0) + 1);
  if (rows.length === 0) throw new InputError("bad-value", `${name} needs a coefficient that is not zero.`);
  return rows.map((row) => Array.from({ length: Math.max(...lengths) }, (_, power) => complex(row[power] ?? 0)));
}

/**
 * The determinant of the auxiliary fields' equations is a product of powers of α_KP, of Σ α_jP Xʲ if P > 1, and of
 * Σ α_Kl sˡ if K > 1.
 */
function requireSound(name: string, table: readonly Complex[][], isEven: boolean): void {
  const [lastRow, lastColumn] = [table[table.length - 1], table.map((row) => row[row.length - 1])];
  const refuse = (reason: string): never => {
    throw new InputError(
      "singular-boundary",
      `${name} is singular: ${reason}. mixedCondition() takes such conditions.`,
    );
  };
  if (lastRow.length > 2) {
    if (table.length > 2 && lastColumn[table.length - 1].abs() === 0) {
      refuse("the highest derivatives in angle and in time must have a term together");
    }
    const isOnModes = ({ re, im }: Complex): boolean =>
      isEven ? Math.abs(im) < -OFF_AXIS * re : Math.abs(re) < OFF_AXIS * Math.abs(im);
    if (lastColumn[0].abs() === 0 || nonzeroRoots(lastColumn).some(isOnModes)) {
      refuse("the terms of the highest order in time cancel on some angular mode");
    }
  }
  if (table.length > 2) requireNoGrowth(name, trimmed(lastRow), "the last row of coefficients");
}

/**
 * −∂u/∂n = Σ αⱼₗ ∂²ʲ/∂θ²ʲ ∂ˡ/∂tˡ u, with αⱼₗ in row j and column l, as the symmetric two-level block of Givoli (2001),
 * (64). It needs implicit steps. Coefficients that make the block singular or unstable are refused. In frequency,
 * ∂/∂t is −ik.
 */
export function twoLevelCondition(
  boundary: string,
  coefficients: readonly (readonly number[])[],
  { derivative = "second" }: Pick<TangentialOptions, "derivative"> = {},
): Term {
  const name = `twoLevelCondition("${boundary}")`;
  const table = tableOf(name, coefficients);
  requireSound(name, table, requireChoice("The derivative", derivative, ["second", "first"]) === "second");
  const inAngle = (s: Complex): Polynomial => table.map((row) => evaluate(row, s));
  return {
    name,
    harmonic(assembly) {
      const surface = new Surface(assembly.openBoundary(boundary), name);
      addPolynomial(assembly, surface, inAngle(assembly.wavenumber.mul(complex(0, -1))), { derivative });
    },
    transient(assembly) {
      // (69) and (70), and then the same rule on those matrices.
      const inner = table[0].map((_, power) => polynomialBlock(table.map((row) => row[power])));
      const plain = symmetricBlock(inner.map(({ constant }) => constant));
      const tangential = symmetricBlock(inner.map(({ linear }) => linear));
      addTransientBlock(assembly, new Surface(assembly.openBoundary(boundary), name), {
        onValue: { constant: plain.constant, linear: tangential.constant },
        onRate: { constant: plain.linear, linear: tangential.linear },
        tangential: derivative,
        symbol: (X, s) => evaluate(inAngle(s), X),
      });
    },
  };
}
