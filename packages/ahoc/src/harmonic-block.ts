import { InputError } from "@anechoic/core";
import type { HarmonicAssembly } from "@anechoic/fem";
import { type Complex, complexArray } from "@anechoic/math";
import { addLocalBlock } from "@anechoic/system";
import { type Block, isSymmetric } from "./blocks.ts";
import type { Surface, Tangential } from "./surface.ts";

/** A block, and what it is meant to do. */
export interface HarmonicBlock {
  readonly block: Block;
  readonly tangential: Tangential;
  /** −(∂u/∂n) / u where the tangential derivative has the value X. */
  symbol(X: Complex): Complex;
  readonly passive?: boolean;
}

/** What a solution calls the auxiliary field of a given number, from 1. */
export const fieldName = (boundary: string, index: number): string => `${boundary} ${index}`;

/** Adds Y ⊗ ∫ v u + Z ⊗ ∫ v X u: Givoli (2001), (56). The auxiliary fields vanish wherever u is prescribed. */
export function addBlock(assembly: HarmonicAssembly, surface: Surface, stated: HarmonicBlock): void {
  const { system } = assembly;
  const { trace } = surface;
  const { block, tangential, symbol, passive = false } = stated;
  const auxiliary = block.constant.slice(1).map((_, at) => system.addField(fieldName(trace.name, at + 1), trace.size));
  const fields = [trace.unknowns, ...auxiliary];
  addLocalBlock(system.matrix, fields, block.constant, surface.mass);
  addLocalBlock(system.matrix, fields, block.linear, surface.operator(tangential));
  assembly.afterTerms(() => {
    const fixed = new Set(system.fixed);
    for (const field of auxiliary) {
      const walled = field.filter((_, node) => fixed.has(trace.unknowns[node]));
      system.fix(walled, () => complexArray(walled.length));
    }
  });
  const symmetric = tangential === "second" && isSymmetric(block);
  assembly.claims.push({ ...surface.statement(tangential, symbol), symmetric, passive });
}

/** The wavenumber, for a condition that has no meaning without waves. */
export function outgoingWavenumber({ wavenumber }: HarmonicAssembly, condition: string): Complex {
  if (wavenumber.abs() > 0) return wavenumber;
  throw new InputError(
    "bad-wavenumber",
    `${condition} needs a wavenumber above zero. dtn() serves Laplace's equation.`,
  );
}
