import { requireInteger, requirePositive } from "@anechoic/core";
import type { Term, TransientAssembly } from "@anechoic/fem";
import { complex } from "@anechoic/math";
import { type Matrix, square } from "./blocks.ts";
import { fractionSymbol, levelShift } from "./continued-fraction.ts";
import { LONGEST_LADDER } from "./guide-ladder.ts";
import { addModalRecursion, longestOnNodes } from "./modal-recursion.ts";
import { Surface } from "./surface.ts";
import { addTransientBlock, plainSpeed, stillMedium } from "./transient-block.ts";

/** Settings of {@link hagstromHariharan}. */
export interface HagstromHariharanOptions {
  /** The number of auxiliary fields. Without it, it follows from the tolerance, the mesh and the end time. */
  readonly order?: number;
  /** The error allowed until the end time, as a share of the wave. The default is 10⁻⁶. */
  readonly tolerance?: number;
}

/** Up to this, amplified rounding errors were found to stay below the error of the elements. */
const MOST_AMPLIFICATION = 1e6;

/** 2(ζ + j) wⱼ + wⱼ₊₁ = (x − aⱼ) wⱼ₋₁, with w₀ = u, and −R ∂u/∂r = (ζ + (d − 1)/2) u + w₁. */
export function addRecursion(assembly: TransientAssembly, surface: Surface, order: number): void {
  const speed = plainSpeed(assembly, surface);
  const { radius, dimension, highestOrder } = surface;
  // Each field is stored over the one before by this much, which keeps them all about as small as u.
  const gain = (level: number): number => Math.max(level, highestOrder / 2);
  const banded = (entryOf: (row: number, offset: number) => number): Matrix =>
    square(order + 1, (row, column) => (Math.abs(column - row) > 1 ? 0 : entryOf(row, column - row) / radius));
  const constant = banded((row, offset) => {
    if (offset === 0) return row === 0 ? (dimension - 1) / 2 : 2 * row;
    return offset > 0 ? gain(row + 1) : levelShift(surface, row) / gain(row);
  });
  addTransientBlock(assembly, surface, {
    onValue: { constant, linear: banded((row, offset) => (offset < 0 ? 1 / gain(row) : 0)) },
    onRate: {
      constant: banded((row, offset) => (offset === 0 ? ((row === 0 ? 1 : 2) * radius) / speed : 0)),
      linear: banded(() => 0),
    },
    tangential: "second",
    symbol: (X, s) => fractionSymbol(surface, order, X.neg(), s.mul(radius / speed)),
    passive: order === 0,
  });
}

/** The order at which a wave that grazes the boundary leaves it, at the highest angular order that the mesh resolves. */
function orderForGrazing(surface: Surface, tolerance: number): number {
  const { size, space } = surface.trace;
  const n = Math.ceil(space.mesh.dimension === 3 ? Math.sqrt(size) / 3 : size / (16 - 4 * surface.dimension));
  const symbolAt = (order: number) => fractionSymbol(surface, order, complex(n * n), complex(0, -n));
  const exact = symbolAt(2 * n + 40);
  let order = 1;
  while (order < 2 * n + 40 && symbolAt(order).sub(exact).abs() > tolerance * exact.abs()) order++;
  return order;
}

/**
 * The order that keeps the error on a circle below a tolerance until a time, given in units of R/c. A pulse in the
 * plane leaves a slow tail, on which the error of order J is about exp(−8J/t).
 */
export function orderForTail(time: number, tolerance: number): number {
  return Math.ceil((time * Math.max(0, -Math.log(tolerance))) / 8);
}

function chooseOrder(assembly: TransientAssembly, surface: Surface, tolerance: number): number {
  const transit = surface.radius / stillMedium(assembly, surface).speed;
  const forTail = surface.dimension === 2 ? orderForTail(assembly.endTime / transit, tolerance) : 0;
  if (forTail > LONGEST_LADDER) {
    const message =
      `On "${surface.trace.name}", a pulse whose mean is not zero leaves to the tolerance only until about t = ` +
      `${((assembly.endTime * LONGEST_LADDER) / forTail).toPrecision(2)}. A perfectly matched layer suits longer runs.`;
    assembly.warnings.push({ code: "order-too-low", message });
  }
  return Math.min(LONGEST_LADDER, Math.max(forTail, orderForGrazing(surface, tolerance)));
}

/** The order on a surface in space, whose modes are too many to keep apart. One that is chosen is cut to what is safe. */
function orderOnNodes({ warnings }: TransientAssembly, surface: Surface, order: number, isGiven: boolean): number {
  const safe = longestOnNodes(surface, MOST_AMPLIFICATION);
  if (order <= safe) return order;
  const cause = `On the ${surface.trace.size} nodes of "${surface.trace.name}", rounding errors can grow above order ${safe}.`;
  if (isGiven) {
    warnings.push({ code: "unstable-form", message: `${cause} Lower the order, or take the DtN map.` });
    return order;
  }
  const effect = `Waves that graze it would need order ${order} to leave to the tolerance. The DtN map is exact for them.`;
  warnings.push({ code: "order-too-low", message: `${cause} ${effect}` });
  return safe;
}

/**
 * The condition of Hagstrom and Hariharan (1998) on a circle or sphere: Bayliss and Turkel's of any order, as a chain of
 * first-order equations on the boundary. It suits explicit steps. On a sphere it is exact for the harmonics up to its
 * order. On a circle or a meridian, a chain so long that rounding would ruin it is kept for each mode, and not for each
 * node. On a solid mesh it is warned of, and shortened unless its order is given.
 */
export function hagstromHariharan(boundary: string, options: HagstromHariharanOptions = {}): Term {
  const name = `hagstromHariharan("${boundary}")`;
  const { order, tolerance = 1e-6 } = options;
  if (order !== undefined) requireInteger("The order", order, 0, LONGEST_LADDER);
  requirePositive("The tolerance", tolerance);
  return {
    name,
    transient(assembly) {
      const surface = new Surface(assembly.openBoundary(boundary), name).requireRound();
      const levels = order ?? chooseOrder(assembly, surface, tolerance);
      if (assembly.space.mesh.dimension === 3) {
        addRecursion(assembly, surface, orderOnNodes(assembly, surface, levels, order !== undefined));
      } else if (levels > longestOnNodes(surface, 1)) {
        assembly.afterTerms(() => addModalRecursion(assembly, surface, levels));
      } else addRecursion(assembly, surface, levels);
    },
  };
}
