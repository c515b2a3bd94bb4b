// Hagstrom and Hariharan's recursion, for each mode of a circle or a meridian apart. On the nodes, field j holds nʲ times the finest
// angular order n, whose rounding errors swamp the coarse orders. They come back down the chain, and feed the field.
import type { TransientAssembly } from "@anechoic/fem";
import { lowestEigenpairs, SparseMatrix } from "@anechoic/linalg";
import { complex } from "@anechoic/math";
import { measure } from "@anechoic/mesh";
import { addLocalBlock } from "@anechoic/system";
import { fractionSymbol, levelShift } from "./continued-fraction.ts";
import type { Surface } from "./surface.ts";
import { plainSpeed } from "./transient-block.ts";

/** A mesh carries no wave whose wavenumber times the mean distance between nodes is above this. */
const RESOLVED = 2.2;

/** The highest order at which a recursion on the nodes returns its rounding errors under a multiple of the finest modes. */
export function longestOnNodes({ highestOrder }: Surface, multiple: number): number {
  let error = Number.EPSILON;
  for (let level = 1; 2 * level < highestOrder; level++) {
    error *= highestOrder / (2 * level);
    if (error > multiple) return level - 1;
  }
  return Infinity;
}

/** For each node, the first that a periodic condition ties it to: as a rule, itself. */
function ownersOf({ system: { ties } }: TransientAssembly, { trace }: Surface): number[] {
  const originals = Array.from(trace.unknowns, (unknown) => ties.get(unknown) ?? unknown);
  return originals.map((original) => originals.indexOf(original));
}

/** A matrix in which each node's row and column are added to its owner's. */
function folded(matrix: SparseMatrix, owners: readonly number[]): SparseMatrix {
  const [rowIndex, columnIndex, re]: number[][] = [[], [], []];
  matrix.forEach((row, column, entry) => {
    rowIndex.push(owners[row]);
    columnIndex.push(owners[column]);
    re.push(entry);
  });
  return SparseMatrix.fromTriplets({ rows: matrix.rows, columns: matrix.columns, rowIndex, columnIndex, re });
}

/** The mesh's own modes, as far as it carries them: n², and ∫ Y v dS for each node, where ∫ Y² dS = 1. */
async function modesOf(
  assembly: TransientAssembly,
  surface: Surface,
): Promise<{ square: number; projection: Float64Array }[]> {
  const { trace, radius } = surface;
  const onWalls = new Set(assembly.system.fixed);
  const owners = ownersOf(assembly, surface);
  const [stiffness, mass] = [surface.stiffness, surface.mass].map((matrix) => folded(matrix, owners));
  const { values, vectors } = await lowestEigenpairs(stiffness, mass, {
    below: ((RESOLVED * trace.size) / measure(trace.space.mesh, { boundary: trace.name })) ** 2,
    fixed: Int32Array.from(owners.keys()).filter((node) => owners[node] !== node || onWalls.has(trace.unknowns[node])),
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
  addLocalBlock(stiffness, [trace.unknowns], [[(factor * (surface.dimension - 1)) / 2]], mass);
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
