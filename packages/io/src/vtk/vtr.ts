import { InputError, requireFinite } from "@anechoic/core";
import { escapeMarkup } from "@anechoic/core/internal";
import { VtkFile } from "./vtk-file.ts";

/** The lines of a rectilinear grid. An axis that is left out has one, at zero. */
export interface GridLines {
  readonly x: Float64Array;
  readonly y?: Float64Array;
  readonly z?: Float64Array;
}

/** Options of {@link writeVtr}. */
export interface WriteVtrOptions {
  /** Values at the nodes, with x running fastest. */
  readonly fields: Readonly<Record<string, Float64Array>>;
  /** The time that ParaView shows for the file. */
  readonly time?: number;
}

/** Fields on a rectilinear grid, as a compressed VTK file. */
export function writeVtr(grid: GridLines, { fields, time }: WriteVtrOptions): Uint8Array {
  const lines = (["x", "y", "z"] as const).map((axis) => [axis, grid[axis] ?? new Float64Array(1)] as const);
  const nodes = lines.reduce((count, [, line]) => count * line.length, 1);
  const arrays = Object.entries(fields);
  const misfit = arrays.find(([, values]) => values.length !== nodes);
  if (misfit) {
    throw new InputError("wrong-size", `The field "${misfit[0]}" has ${misfit[1].length} values, for ${nodes} nodes.`);
  }
  const extent = lines.map(([, line]) => `0 ${line.length - 1}`).join(" ");
  const file = new VtkFile("RectilinearGrid", ` WholeExtent="${extent}"`);
  if (time !== undefined)
    file.element("FieldData", "", [["TimeValue", Float64Array.of(requireFinite("The time", time))]]);
  file.startPiece(` Extent="${extent}"`);
  file.element("PointData", arrays.length > 0 ? ` Scalars="${escapeMarkup(arrays[0][0])}"` : "", arrays);
  file.element("Coordinates", "", lines);
  return file.finish();
}
