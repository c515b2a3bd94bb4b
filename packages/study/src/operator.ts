import { InputError } from "@anechoic/core";
import type { BoundaryClaims, Trace } from "@anechoic/fem";
import { factor, lowestEigenpairs } from "@anechoic/linalg";
import { type ComplexArray, complexArray } from "@anechoic/math";
import type { Specimen } from "./specimen.ts";

/** Right-hand sides are solved for so many at a time. */
const BATCH = 32;

/** The unknowns that a boundary eliminates: its auxiliary fields, and all of a layer but its face. */
function eliminatedUnknowns({ space, matrix, fixed, claims }: Specimen, { layer }: BoundaryClaims): Set<number> {
  const unknowns = new Set(Array.from({ length: matrix.rows - space.size }, (_, index) => space.size + index));
  for (const cell of layer === undefined ? [] : space.cellsOf(layer)) {
    for (const unknown of space.unknownsOf(cell)) unknowns.add(unknown);
  }
  for (const unknown of [...fixed, ...claims.flatMap(({ trace }) => [...trace.unknowns])]) unknowns.delete(unknown);
  return unknowns;
}

/** What the assembled boundary adds to the equations of its trace, for each of some fields on that trace. */
export async function reactions(
  specimen: Specimen,
  claims: BoundaryClaims,
  fields: readonly ComplexArray[],
): Promise<ComplexArray[]> {
  const { matrix } = specimen;
  const { unknowns } = claims.trace;
  const eliminated = eliminatedUnknowns(specimen, claims);
  const fixed = new Int32Array(matrix.rows).map((_, at) => at).filter((unknown) => !eliminated.has(unknown));
  const spread = ({ re, im }: ComplexArray): ComplexArray => {
    const all = complexArray(matrix.rows);
    unknowns.forEach((unknown, node) => {
      [all.re[unknown], all.im[unknown]] = [re[node], im[node]];
    });
    return all;
  };
  const onTrace = (all: Float64Array): Float64Array => Float64Array.from(unknowns, (unknown) => all[unknown]);
  const factors = await factor(matrix, { fixed });
  try {
    const results: ComplexArray[] = [];
    for (let first = 0; first < fields.length; first += BATCH) {
      for (const solution of await factors.solve(fields.slice(first, first + BATCH).map(spread))) {
        const { re, im } = matrix.multiply(solution);
        results.push({ re: onTrace(re), im: onTrace(im) });
      }
    }
    return results;
  } finally {
    factors.dispose();
  }
}

/** The nodes of a trace at which nothing is prescribed. */
export function freeNodes({ fixed }: Specimen, { unknowns, name }: Trace): number[] {
  const nodes = [...unknowns.keys()].filter((node) => !fixed.has(unknowns[node]));
  if (nodes.length > 0) return nodes;
  throw new InputError("bad-value", `Every unknown on "${name}" is prescribed, so there is nothing to study.`);
}

/** An eigenfunction of −Δ along a boundary, of unit norm. */
export interface TraceMode {
  readonly eigenvalue: number;
  readonly shape: ComplexArray;
}

/** At least so many of the lowest modes that the mesh has on a trace, if it has so many. */
export async function lowestModes(specimen: Specimen, trace: Trace, count: number): Promise<TraceMode[]> {
  const [mass, stiffness] = [trace.mass(), trace.stiffness()];
  const free = new Set(freeNodes(specimen, trace));
  const fixed = Int32Array.from(trace.unknowns.keys()).filter((node) => !free.has(node));
  const width = mass.re.reduce((sum, entry) => sum + entry, 0) ** (1 / (trace.space.physicalDimension - 1));
  const shift = -1 / width ** 2;
  const { values, vectors } = await lowestEigenpairs(stiffness, mass, { shift, count, fixed });
  return Array.from(values, (value, mode) => ({
    eigenvalue: value > -1e-9 * shift ? value : 0,
    shape: { re: vectors.slice(mode * trace.size, (mode + 1) * trace.size), im: new Float64Array(trace.size) },
  }));
}
