import { InputError } from "@anechoic/core";
import type { LocalMedium, TransientAssembly } from "@anechoic/fem";
import { type Complex, complex } from "@anechoic/math";
import { addLocalBlock } from "@anechoic/system";
import { type Block, isSymmetric, type Matrix, square } from "./blocks.ts";
import { fieldName } from "./harmonic-block.ts";
import type { Surface, Tangential } from "./surface.ts";

/** −(∂u/∂n) e₁ = (S + R X) U + (P + Q X) U̇, and what it is meant to do: Givoli (2001), (64) and (72). */
export interface TransientBlock {
  /** S and R. */
  readonly onValue: Block;
  /** P and Q. */
  readonly onRate: Block;
  readonly tangential: Tangential;
  /** −(∂u/∂n) / u where the tangential derivative has the value X, and that in time the value s. */
  symbol(X: Complex, s: Complex): Complex;
  readonly passive?: boolean;
}

/** The medium on a boundary, which must be uniform and at rest. */
export function stillMedium(assembly: TransientAssembly, { trace }: Surface): LocalMedium {
  const medium = assembly.mediumOn(trace);
  if (medium.flow.every((component) => component === 0)) return medium;
  throw new InputError("bad-medium", `The condition on "${trace.name}" takes no flow. In a guide, crbc() does.`);
}

/** The speed on a boundary whose medium must have no dispersion either. */
export function plainSpeed(assembly: TransientAssembly, surface: Surface): number {
  const { speed, dispersion } = stillMedium(assembly, surface);
  if (!(dispersion > 0)) return speed;
  throw new InputError("bad-medium", `The condition on "${surface.trace.name}" takes no dispersion, but a pml() does.`);
}

/** Adds the block to C and K, (79) to (84), and returns the unknowns of u and of each auxiliary field. */
export function addTransientBlock(assembly: TransientAssembly, surface: Surface, stated: TransientBlock): Int32Array[] {
  const { system } = assembly;
  const { trace } = surface;
  const { onValue, onRate, tangential, symbol, passive = false } = stated;
  const factor = stillMedium(assembly, surface).speed ** 2;
  const weighted = (matrix: Matrix): Matrix => square(matrix.length, (row, column) => matrix[row][column].mul(factor));
  const auxiliary = onValue.constant.slice(1).map((_, at) => assembly.addField(fieldName(trace.name, at + 1), trace));
  const fields = [trace.unknowns, ...auxiliary];
  const operator = surface.operator(tangential);
  for (const [target, block] of [
    [system.stiffness, onValue],
    [system.damping, onRate],
  ] as const) {
    addLocalBlock(target, fields, weighted(block.constant), surface.mass);
    addLocalBlock(target, fields, weighted(block.linear), operator);
  }
  assembly.claims.push({
    ...surface.statement(tangential, (X, frequency) => symbol(X, complex(0, -frequency)).mul(factor)),
    symmetric: tangential === "second" && isSymmetric(onValue) && isSymmetric(onRate),
    passive,
  });
  return fields;
}
