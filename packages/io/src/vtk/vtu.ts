import { InputError, requireFinite, requireInteger } from "@anechoic/core";
import { escapeMarkup } from "@anechoic/core/internal";
import { type Mesh, referenceCells, type Sampler } from "@anechoic/mesh";
import { latticeIndex, type MeshNodes, numberNodes, placeNodes } from "../nodes.ts";
import { cellCode, lagrangeNodes } from "./cell-types.ts";
import { sampleFields, shareValues } from "./fields.ts";
import { VtkFile } from "./vtk-file.ts";

/** Options of {@link writeVtu}. */
export interface WriteVtuOptions {
  /** The order of the cells in the file, from 1 to 32. At the order of a field, the file holds that field exactly. */
  readonly order: number;
  /** A complex field `u` is written as `u_re`, `u_im` and `u_modulus`. */
  readonly fields?: Readonly<Record<string, Sampler>>;
  /** The time that ParaView shows for the file. */
  readonly time?: number;
}

const HIGHEST_ORDER = 32;
/** Of nodes, counted cell by cell. */
const MOST_NODES = 50_000_000;

/**
 * A mesh and its fields as a compressed VTK file of Lagrange cells. Cells share their nodes unless a field jumps
 * between them. The cell array `region` counts the mesh's regions from 1, and is 0 for a cell in none; a cell in
 * several takes the smallest. The field data gives the number of each region by name.
 */
export function writeVtu(mesh: Mesh, { order, fields = {}, time }: WriteVtuOptions): Uint8Array {
  requireInteger("The order of a VTU file", order, 1, HIGHEST_ORDER);
  if (time !== undefined) requireFinite("The time of a VTU file", time);
  checkSize(mesh, order);
  const joined = numberNodes(mesh, order, (shape) => lagrangeNodes(shape, order));
  const sampled = sampleFields(mesh, joined, fields);
  const shared = shareValues(sampled, joined);
  const nodes = shared
    ? joined
    : { ...joined, count: joined.ofCells.length, ofCells: joined.ofCells.map((_, at) => at) };
  const file = new VtkFile("UnstructuredGrid");
  file.element("FieldData", "", [
    ...(time === undefined ? [] : [["TimeValue", Float64Array.of(time)] as const]),
    ...[...mesh.regions.keys()].map((name, index) => [`region ${name}`, Int32Array.of(index + 1)] as const),
  ]);
  file.startPiece(` NumberOfPoints="${nodes.count}" NumberOfCells="${mesh.cellCount}"`);
  const [first] = sampled.keys();
  file.element("PointData", first === undefined ? "" : ` Scalars="${escapeMarkup(first)}"`, shared ?? sampled);
  file.element("CellData", "", [["region", regionNumbers(mesh)]]);
  file.element("Points", "", [["Points", placeNodes(mesh, nodes), 3]]);
  file.element("Cells", "", [
    ["connectivity", rightHanded(mesh, nodes, order)],
    ["offsets", nodes.starts.subarray(1)],
    ["types", Uint8Array.from(mesh.shapes, cellCode)],
  ]);
  return file.finish();
}

function checkSize(mesh: Mesh, order: number): void {
  const sizes = new Map([...new Set(mesh.shapes)].map((shape) => [shape, lagrangeNodes(shape, order).length]));
  const total = mesh.shapes.reduce((sum, shape) => sum + (sizes.get(shape) as number), 0);
  if (total <= MOST_NODES) return;
  const fault = `At order ${order} the cells have ${total} nodes, and the limit of a VTU file is ${MOST_NODES}.`;
  throw new InputError("limit-exceeded", `${fault} Write it at a lower order.`);
}

function regionNumbers(mesh: Mesh): Int32Array {
  const numbers = new Int32Array(mesh.cellCount);
  const regions = [...mesh.regions.values()].map((cells, index) => ({ cells, number: index + 1 }));
  for (const { cells, number } of regions.sort((first, second) => second.cells.length - first.cells.length)) {
    for (const cell of cells) numbers[cell] = number;
  }
  return numbers;
}

/** The nodes of the cells, with left-handed cells mirrored so that ParaView's normals and integrals have one sign. */
function rightHanded(mesh: Mesh, { ofCells, starts, lattices }: MeshNodes, order: number): Int32Array {
  const oriented = ofCells.slice();
  for (const shape of mesh.dimension > 1 ? lattices.keys() : []) {
    const points = lagrangeNodes(shape, order);
    const placeOf = latticeIndex(points);
    const mirror = points.map(([i, j, ...rest]) => placeOf([j, i, ...rest]));
    // A point near the middle of the cell, and a short step from it along each axis.
    const axes = [...referenceCells[shape].corners[0].keys()];
    const frame = Float64Array.from([-1, ...axes].flatMap((step) => axes.map((axis) => (axis === step ? 0.35 : 0.3))));
    mesh.shapes.forEach((own, cell) => {
      if (own !== shape || !isLeftHanded(mesh.place(cell, frame), mesh.dimension)) return;
      for (let node = 0; node < mirror.length; node++)
        oriented[starts[cell] + node] = ofCells[starts[cell] + mirror[node]];
    });
  }
  return oriented;
}

function isLeftHanded(frame: Float64Array, dimension: number): boolean {
  const along = (step: number, axis: number): number => frame[(step + 1) * dimension + axis] - frame[axis];
  const minor = (i: number, j: number): number => along(0, i) * along(1, j) - along(0, j) * along(1, i);
  if (dimension === 2) return minor(0, 1) < 0;
  return minor(0, 1) * along(2, 2) + minor(1, 2) * along(2, 0) + minor(2, 0) * along(2, 1) < 0;
}
