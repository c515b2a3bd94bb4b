import { InputError, requirePositive } from "@anechoic/core";
import type { HarmonicAssembly, Term } from "@anechoic/fem";
import { type Complex, complex, type Scalar } from "@anechoic/math";
import { evaluate, type Polynomial, rescaled, sum } from "./algebra/polynomial.ts";
import { fitRational } from "./algebra/rational-fit.ts";
import { rationalBlock } from "./blocks.ts";
import { addBlock, type HarmonicBlock } from "./harmonic-block.ts";
import { Surface } from "./surface.ts";

/** The most auxiliary fields that a fit may take. */
export const MOST_FIELDS = 48;

/** A symbol to be fitted. */
export interface FittedSymbol extends Omit<HarmonicBlock, "block"> {
  /** Its polynomial part in X, if that is more than a line. */
  readonly growth?: Polynomial;
  /** The relative error at which the fit stops. Without it, the symbol is taken to be rational, and is recovered. */
  readonly tolerance?: number;
}

/** Numbers from `first` to `last`, both included, with one ratio. */
export function geometricSteps(first: number, last: number, count: number): number[] {
  return Array.from({ length: count }, (_, index) => first * (last / first) ** (index / (count - 1)));
}

/** Angular orders that cover all the mesh's modes: evenly where waves propagate, and ever more sparsely beyond. */
function sampledOrders(surface: Surface, wavenumber: Complex): number[] {
  const highest = surface.highestOrder;
  // An irrational factor keeps the samples off simple multiples of k, where symbols have zeros and poles.
  const knee = Math.max(Math.E * wavenumber.abs() * surface.scale, surface.isRound ? 4 : 1e-6 * highest);
  const even = Array.from({ length: 100 }, (_, index) => (knee * index) / 100);
  return [...even, ...geometricSteps(knee, Math.max(highest, 2 * knee), 60)];
}

/** Adds the symmetric block whose symbol is the given one on every mode of the mesh. */
export function addFitted(assembly: HarmonicAssembly, surface: Surface, stated: FittedSymbol): void {
  const { tangential, symbol, growth = [], tolerance = 1e-12 } = stated;
  const orders = sampledOrders(surface, assembly.wavenumber);
  // The fit is in a real variable x = unit · X, which is n² or n.
  const unit = tangential === "second" ? complex(-1) : complex(0, -1);
  const points = orders.flatMap((n) => (tangential === "second" ? [n * n] : n === 0 ? [0] : [n, -n]));
  const values = points.map((x) => symbol(complex(x).div(unit)));
  const broken = values.findIndex((value) => !(value.abs() < Infinity));
  if (broken >= 0) {
    const order = Math.abs(points[broken]) ** (tangential === "second" ? 0.5 : 1) / surface.scale;
    const place = `at the tangential wavenumber ${Number(order.toPrecision(4))}`;
    throw new InputError("not-finite", `The symbol on boundary "${surface.trace.name}" is not finite ${place}.`);
  }
  const known = rescaled(growth, complex(1).div(unit));
  const samples = points.map((x, at) => ({
    x,
    value: values[at].sub(evaluate(known, x)),
    weight: 1 / (Math.max(values[at].abs(), values[at + 1]?.abs() ?? 0) || 1),
  }));
  const fit = fitRational(samples, tolerance, MOST_FIELDS);
  if (fit.error > Math.max(tolerance, 1e-8)) {
    const message =
      `${fit.fractions.length} auxiliary fields follow the symbol on "${surface.trace.name}" only to ` +
      `${fit.error.toPrecision(2)}. It may have a jump, a branch point or a pole among the boundary's modes.`;
    assembly.warnings.push({ code: "symbol-not-met", message });
  }
  const block = rationalBlock({ ...fit, polynomial: sum(fit.polynomial, known) }, unit);
  addBlock(assembly, surface, { ...stated, block });
}

/** What the symbol of a {@link localCondition} may depend on. */
export interface LocalMode {
  /** That of −Δ along the boundary: (n/R)² on a circle. It is not only asked for at whole n. */
  readonly eigenvalue: number;
  readonly wavenumber: Complex;
  /** Infinite on a flat boundary. */
  readonly radius: number;
}

/** A condition that is known by its symbol. */
export interface LocalCondition {
  /** What messages call it. */
  readonly name?: string;
  /** −(∂u/∂n) / u. */
  symbol(mode: LocalMode): Scalar;
  /** Whether to claim that the symbol's imaginary part is never positive. */
  readonly passive?: boolean;
  /** The relative error allowed in the symbol. The default, 10⁻¹², suits one that is rational in the eigenvalue. */
  readonly tolerance?: number;
}

/**
 * The symmetric local condition with any symbol, on a flat or round boundary. The symbol is split into poles, and each
 * pole becomes an auxiliary field.
 */
export function localCondition(boundary: string, condition: LocalCondition): Term {
  const { passive, tolerance } = condition;
  const name = `${condition.name ?? "localCondition"}("${boundary}")`;
  if (tolerance !== undefined) requirePositive("The tolerance", tolerance);
  return {
    name,
    harmonic(assembly) {
      const surface = new Surface(assembly.openBoundary(boundary), name);
      const { radius, scale } = surface;
      const { wavenumber } = assembly;
      const symbol = (X: Complex): Complex =>
        complex(condition.symbol({ eigenvalue: Math.abs(X.re) / scale ** 2, wavenumber, radius }) ?? Number.NaN);
      addFitted(assembly, surface, { tangential: "second", symbol, passive, tolerance });
    },
  };
}
