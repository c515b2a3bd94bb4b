import { InputError } from "@anechoic/core";
import type { Mesh, Sampler } from "@anechoic/mesh";
import type { CellLattice, MeshNodes } from "../nodes.ts";

/** Real values by the name of their array in the file. */
export type Arrays = Map<string, Float64Array>;

/** A field is continuous if neighbours differ by less than this share of its largest value. */
const JUMP = 1e-10;

/** The fields at the nodes of one cell after another. A complex field gives three arrays. */
export function sampleFields(mesh: Mesh, nodes: MeshNodes, fields: Readonly<Record<string, Sampler>>): Arrays {
  const arrays: Arrays = new Map();
  const add = (name: string, values: Float64Array): void => {
    if (name === "" || arrays.has(name)) {
      throw new InputError("bad-name", `Each array of a VTU file needs a name of its own. Rename the field "${name}".`);
    }
    arrays.set(name, values);
  };
  for (const [name, sample] of Object.entries(fields)) {
    const { re, im } = sampleField(mesh, nodes, name, sample);
    add(im ? `${name}_re` : name, re);
    if (!im) continue;
    add(`${name}_im`, im);
    add(
      `${name}_modulus`,
      re.map((real, node) => Math.hypot(real, im[node])),
    );
  }
  return arrays;
}

function sampleField(
  mesh: Mesh,
  nodes: MeshNodes,
  name: string,
  sample: Sampler,
): { re: Float64Array; im?: Float64Array } {
  const re = new Float64Array(nodes.ofCells.length);
  let im: Float64Array | undefined;
  mesh.shapes.forEach((shape, cell) => {
    const { reference, size } = nodes.lattices.get(shape) as CellLattice;
    const values = sample(cell, reference);
    const parts = "re" in values ? [values.re, values.im] : [values];
    const wrong = parts.find((part) => part.length !== size);
    if (wrong) {
      const place = `${size} points of ${mesh.describeCell(cell)}`;
      throw new InputError("bad-value", `Field "${name}" gave ${wrong.length} values for ${place}.`);
    }
    re.set(parts[0], nodes.starts[cell]);
    if (parts.length === 1) return;
    im ??= new Float64Array(re.length);
    im.set(parts[1], nodes.starts[cell]);
  });
  return { re, im };
}

/** The arrays with one value for each shared node, unless one of them jumps between cells. */
export function shareValues(arrays: Arrays, { count, ofCells }: MeshNodes): Arrays | undefined {
  const shared: Arrays = new Map();
  for (const [name, values] of arrays) {
    const atNodes = new Float64Array(count);
    let largest = 0;
    for (let at = 0; at < values.length; at++) {
      atNodes[ofCells[at]] = values[at];
      if (Number.isFinite(values[at])) largest = Math.max(largest, Math.abs(values[at]));
    }
    for (let at = 0; at < values.length; at++) {
      const kept = atNodes[ofCells[at]];
      if (!(Math.abs(kept - values[at]) <= JUMP * largest || Object.is(kept, values[at]))) return undefined;
    }
    shared.set(name, atNodes);
  }
  return shared;
}
