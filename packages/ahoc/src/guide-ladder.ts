import { requireInteger } from "@anechoic/core";
import type { Term, TransientAssembly } from "@anechoic/fem";
import type { Complex } from "@anechoic/math";
import { connectedParts } from "@anechoic/mesh";
import { square } from "./blocks.ts";
import { fractionSymbol } from "./continued-fraction.ts";
import { Surface } from "./surface.ts";
import { addTransientBlock, stillMedium } from "./transient-block.ts";

/** The most auxiliary fields of a condition in time. */
export const LONGEST_LADDER = 256;

/** A node of each connected part of a boundary on which no unknown is prescribed. */
function floatingNodes({ system, space }: TransientAssembly, { trace }: Surface): number[] {
  const fixed = new Set(system.fixed);
  const nodesOf = new Map(trace.quadrature().map(({ facet, nodes }) => [facet, [...nodes]]));
  return connectedParts(space.mesh, trace.facets)
    .map((part) => part.flatMap((facet) => nodesOf.get(facet) ?? []))
    .filter((nodes) => !nodes.some((node) => fixed.has(trace.unknowns[node])))
    .map(([first]) => first);
}

/**
 * With L = −∂²/∂y² + f²/c² and s = (∂/∂t)/c, the block is tridiagonal: s, −2sL, 2s, −2sL, … on its diagonal, and L
 * beside that.
 */
export function addLadder(assembly: TransientAssembly, surface: Surface, order: number): void {
  const { speed, dispersion } = stillMedium(assembly, surface);
  const cutOff = (dispersion / speed) ** 2;
  const beside = (factor: number) => square(order + 1, (row, column) => (Math.abs(row - column) === 1 ? factor : 0));
  const diagonal = (entryOf: (row: number) => number) =>
    square(order + 1, (row, column) => (row === column ? entryOf(row) / speed : 0));
  const fields = addTransientBlock(assembly, surface, {
    onValue: { constant: beside(cutOff), linear: beside(-1) },
    onRate: {
      constant: diagonal((row) => (row === 0 ? 1 : row % 2 === 0 ? 2 : -2 * cutOff)),
      linear: diagonal((row) => 2 * (row % 2)),
    },
    tangential: "second",
    symbol: (X, s): Complex => fractionSymbol(surface, order, X.neg().add(cutOff), s.div(speed)),
    passive: order === 0,
  });
  if (dispersion > 0 || surface.trace.space.azimuthalOrder) return;
  // The odd fields appear only under L, which between hard walls leaves their mean free.
  assembly.afterTerms(() => {
    const nodes = floatingNodes(assembly, surface);
    for (const field of fields.filter((_, index) => index % 2 === 1)) {
      assembly.system.fix(Int32Array.from(nodes, (node) => field[node]));
    }
  });
}

/**
 * A symmetric, tridiagonal condition for the flat end of a guide, with `order` auxiliary fields, for waves with or
 * without dispersion. It has the symbol s + L/(2s + L/(2s + …)) of Givoli and Patlashenko's (2004) ladder, and needs no
 * modes. A mode with cut-off frequency μ leaves it almost exactly until μt reaches twice the order.
 */
export function guideLadder(boundary: string, { order }: { readonly order: number }): Term {
  const name = `guideLadder("${boundary}")`;
  requireInteger("The order", order, 0, LONGEST_LADDER);
  return {
    name,
    transient(assembly) {
      const surface = new Surface(assembly.openBoundary(boundary), name);
      if (surface.isRound) surface.refuse("is round, as hagstromHariharan() needs it");
      addLadder(assembly, surface, order);
    },
  };
}
