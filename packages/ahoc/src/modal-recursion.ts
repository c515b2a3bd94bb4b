// Hagstrom and Hariharan's recursion, for each mode of a circle apart. On the nodes, field j holds nʲ times the finest
// angular order n, whose rounding errors swamp the coarse orders. They come back down the chain, and feed the field.
import type { TransientAssembly } from "@anechoic/fem";
import { lowestEigenpairs } from "@anechoic/linalg";
import { complex } from "@anechoic/math";
import { addLocalBlock } from "@anechoic/system";
import { fractionSymbol, levelShift } from "./continued-fraction.ts";
import type { Surface } from "./surface.ts";
import { plainSpeed } from "./transient-block.ts";

/** A mesh carries no wave whose wavenumber times the mean distance between nodes is above this. */
const RESOLVED = 2.2;

/** Whether a recursion of this order on the nodes would return its rounding errors as large as the finest modes are. */
export function amplifiesRounding({ highestOrder }: Surface, order: number): boolean {
  let error = Number.EPSILON;
  for (let level = 1; level <= order; level++) error *= Math.max(1, highestOrder / (2 * level));
  return error > 1;
}

/** The mesh's own modes, as far as it carries them: n², and ∫ Y v dS for each node, where ∫ Y² dS = 1. */
async function modesOf(
  { system }: TransientAssembly,
  { trace, stiffness, mass, radius }: Surface,
): Promise<{ square: number; projection: Float64Array }[]> {
  const onWalls = new Set(system.fixed);
  const { values, vectors } = await lowestEigenpairs(stiffness, mass, {
    below: ((RESOLVED * trace.size) / mass.re.reduce((length, part) => length + part)) ** 2,
    fixed: Int32Array.from(trace.unknowns.keys()).filter((node) => onWalls.has(trace.unknowns[node])),
    shift: -1 / radius ** 2,
  });
  return Array.from(values, (value, mode) => ({
    square: value * radius ** 2,
    projection: mass.multiply(vectors.subarray(mode * trace.size, (mode + 1) * trace.size)),
  }));
}

/** Adds a chain of `order` numbers for each mode. Finer modes than the mesh carries get the condition of order 0. */
export async function addModalRecursion(assembly: TransientAssembly, surface: Surface, order: number): Promise<void> {
  const { system } = assembly;
  const { stiffness, damping } = system;
  const { trace, radius, mass } = surface;
  const speed = plainSpeed(assembly, surface);
  const factor = speed ** 2 / radius;
  addLocalBlock(stiffness, [trace.unknowns], [[factor / 2]], mass);
  addLocalBlock(damping, [trace.unknowns], [[speed]], mass);
  for (const [mode, { square, projection }] of (await modesOf(assembly, surface)).entries()) {
    const chain = system.addField(`${trace.name}, mode ${mode}`, order);
    for (const [index, unknown] of chain.entries()) {
      const level = index + 1;
      const gain = Math.max(level, Math.sqrt(Math.abs(square)));
      const join = (below: number, share: number): void => {
        stiffness.addEntry(below, unknown, factor * share * gain);
        stiffness.addEntry(unknown, below, (factor * share * (levelShift(surface, level) - square)) / gain);
      };
      damping.addEntry(unknown, unknown, 2 * speed);
      stiffness.addEntry(unknown, unknown, 2 * level * factor);
      if (index > 0) join(chain[index - 1], 1);
      else for (const [node, share] of projection.entries()) join(trace.unknowns[node], share);
    }
  }
  assembly.claims.push({
    ...surface.statement("second", (X, frequency) =>
      fractionSymbol(surface, order, X.neg(), complex(0, (-frequency * radius) / speed)).mul(speed ** 2),
    ),
    symmetric: false,
    passive: false,
  });
}
