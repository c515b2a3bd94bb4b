import { InputError, requireInteger } from "@anechoic/core";
import type { HarmonicAssembly, Term, TransientAssembly } from "@anechoic/fem";
import { type Complex, complex } from "@anechoic/math";
import { evaluate, type Polynomial, quotient, trimmed, ZERO } from "./algebra/polynomial.ts";
import { type Eliminated, eliminate, type MixedTerm, type Operator } from "./elimination.ts";
import { addFitted, geometricSteps } from "./from-symbol.ts";
import { Surface } from "./surface.ts";
import { addTransientBlock, stillMedium, type TransientBlock } from "./transient-block.ts";
import { requireNoGrowth } from "./two-level.ts";

/** Above this order of a derivative, the expanded operators lose most of their digits. */
const HIGHEST_ORDER = 12;

const atTime = (operator: Operator, s: Complex): Polynomial => trimmed(operator.map((inTime) => evaluate(inTime, s)));

const symbolOf = ({ onValue, onSlope }: Eliminated, X: Complex, s: Complex): Complex =>
  evaluate(atTime(onValue, s), X).div(evaluate(atTime(onSlope, s), X));

function requireSlope(name: string, eliminated: Eliminated): Eliminated {
  if (eliminated.onSlope.flat().some((coefficient) => coefficient.abs() > 0)) return eliminated;
  throw new InputError(
    "singular-boundary",
    `${name} holds no ∂u/∂n once the equation is used, so it lets nothing out.`,
  );
}

function addHarmonic(assembly: HarmonicAssembly, surface: Surface, name: string, terms: readonly MixedTerm[]): void {
  const eliminated = requireSlope(name, eliminate(terms, surface, [ZERO, ZERO, complex(1)]));
  const s = assembly.wavenumber.mul(complex(0, -1));
  const growth = quotient(atTime(eliminated.onValue, s), atTime(eliminated.onSlope, s));
  addFitted(assembly, surface, {
    tangential: eliminated.tangential,
    symbol: (X) => symbolOf(eliminated, X, s),
    growth: growth.length > 2 ? growth : [],
  });
}

/** With Q w = u the condition is −∂u/∂n = P w. The fields are Xʲ sˡ w, for all but the highest j and l. */
function realization({ onValue, onSlope }: Eliminated): Pick<TransientBlock, "onValue" | "onRate"> {
  const inAngle = Math.max(1, onValue.length - 1, onSlope.length - 1);
  const inTime = Math.max(1, ...[...onValue, ...onSlope].map(({ length }) => length - 1));
  const size = 1 + inAngle * inTime;
  const zeros = (): Complex[][] => Array.from({ length: size }, () => new Array<Complex>(size).fill(ZERO));
  const [still, moving] = [0, 1].map(() => ({ constant: zeros(), linear: zeros() }));
  const field = (j: number, l: number): number => 1 + j + inAngle * l;
  [onValue, onSlope].forEach((operator, row) => {
    operator.forEach((polynomial, j) => {
      polynomial.forEach((coefficient, l) => {
        const matrix = (l === inTime ? moving : still)[j === inAngle ? "linear" : "constant"];
        matrix[row][field(Math.min(j, inAngle - 1), Math.min(l, inTime - 1))] = coefficient;
      });
    });
  });
  still.constant[1][0] = complex(-1);
  for (let row = 2; row < size; row++) {
    still.constant[row][row] = complex(1);
    if ((row - 1) % inAngle > 0) still.linear[row][row - 1] = complex(-1);
    else moving.constant[row][row - inAngle] = complex(-1);
  }
  return { onValue: still, onRate: moving };
}

function addTransient(assembly: TransientAssembly, surface: Surface, name: string, terms: readonly MixedTerm[]): void {
  if (terms.some(({ coefficient }) => complex(coefficient).im !== 0)) {
    throw new InputError("bad-value", `In time, the coefficients of ${name} must be real.`);
  }
  const { speed, dispersion } = stillMedium(assembly, surface);
  const q = [dispersion ** 2, 0, 1].map((coefficient) => complex(coefficient / speed ** 2));
  const eliminated = requireSlope(name, eliminate(terms, surface, q));
  const { onSlope, tangential } = eliminated;
  const powers = Array.from({ length: Math.max(...onSlope.map(({ length }) => length)) }, (_, power) => power);
  for (const order of [0, ...geometricSteps(surface.highestOrder / 100, surface.highestOrder, 12)]) {
    const X = tangential === "second" ? -order * order : complex(0, order);
    const inTime = powers.map((power) =>
      evaluate(
        onSlope.map((polynomial) => polynomial[power] ?? 0),
        X,
      ),
    );
    requireNoGrowth(name, inTime, `at the angular order ${Number(order.toPrecision(2))}, the factor of ∂u/∂n`);
  }
  const symbol = (X: Complex, s: Complex): Complex => symbolOf(eliminated, X, s);
  addTransientBlock(assembly, surface, { ...realization(eliminated), tangential, symbol });
}

/**
 * Σ coefficient · ∂ᵐ/∂rᵐ ∂ʲ/∂θʲ ∂ˡ/∂tˡ u = 0, on a flat or round boundary: the radial, mixed and three-level conditions
 * of Givoli (2001), (17), (40), (73) and (76). Auxiliary fields have no radial derivative, so the equation is used to
 * remove those. In frequency ∂/∂t is −ik, and even angular orders give a symmetric block. In time the block is
 * unsymmetric, and needs implicit steps.
 */
export function mixedCondition(boundary: string, terms: readonly MixedTerm[]): Term {
  const name = `mixedCondition("${boundary}")`;
  for (const { coefficient, radial = 0, angular = 0, time = 0 } of terms) {
    for (const order of [radial, angular, time]) requireInteger("The order of a derivative", order, 0, HIGHEST_ORDER);
    if (complex(coefficient ?? Number.NaN).abs() < Infinity) continue;
    throw new InputError("bad-value", `Each term of ${name} needs a finite coefficient.`);
  }
  return {
    name,
    harmonic: (assembly) => addHarmonic(assembly, new Surface(assembly.openBoundary(boundary), name), name, terms),
    transient: (assembly) => addTransient(assembly, new Surface(assembly.openBoundary(boundary), name), name, terms),
  };
}
