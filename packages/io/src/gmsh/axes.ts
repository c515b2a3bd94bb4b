import { InputError, type Warning } from "@anechoic/core";
import type { Contents, Element } from "./contents.ts";

/** A mesh is flat along an axis if it is this much thinner there than it is long. */
const FLAT = 1e-9;

/** Which of the file's three axes the cells extend along. The others are dropped, with a warning if they matter. */
export function spannedAxes(contents: Contents, cells: readonly Element[], warnings: Warning[]): number[] {
  const { dimension } = cells[0].type;
  const all = [0, 1, 2];
  if (dimension === 3) return all;
  const { low, high } = bounds(contents, cells);
  const noise = FLAT * Math.max(...all.map((axis) => high[axis] - low[axis]));
  const isFlat = (axis: number): boolean => high[axis] - low[axis] <= noise + 1e-15 * Math.abs(high[axis]);
  const dropped = all.filter(isFlat).slice(dimension - 3);
  if (dropped.length < 3 - dimension) throw new InputError("not-flat", NOT_FLAT[dimension]);
  const kept = all.filter((axis) => !dropped.includes(axis));
  if (dropped.some((axis) => axis < dimension || Math.abs(low[axis]) > noise)) {
    const where = dropped.map((axis) => `${"xyz"[axis]} = ${Number(low[axis].toPrecision(6))}`).join(", ");
    const names = (axes: number[]): string => axes.map((axis) => "xyz"[axis]).join(" and ");
    const message = `The mesh lies in ${where}. Its ${names(kept)} are taken as ${names(all.slice(0, dimension))}.`;
    warnings.push({ code: "off-plane", message });
  }
  return kept;
}

const NOT_FLAT: Readonly<Record<number, string>> = {
  1:
    "There are lines, but no triangles or quads. Mesh with gmsh -2, and put the surfaces in a Physical Surface: " +
    "once there is any physical group, Gmsh saves only the elements that are in one.",
  2:
    "The surface does not lie in a plane of constant x, y or z, and there are no solid cells. For a plane problem, " +
    "rotate it into z = 0. For a solid, mesh with gmsh -3 and put the volumes in a Physical Volume.",
};

function bounds({ coordinates, elementNodes }: Contents, cells: readonly Element[]): { low: number[]; high: number[] } {
  const low = [Infinity, Infinity, Infinity];
  const high = [-Infinity, -Infinity, -Infinity];
  for (const { type, start } of cells) {
    for (let at = start; at < start + type.nodes.length; at++) {
      for (let axis = 0; axis < 3; axis++) {
        const coordinate = coordinates[3 * elementNodes[at] + axis];
        low[axis] = Math.min(low[axis], coordinate);
        high[axis] = Math.max(high[axis], coordinate);
      }
    }
  }
  return { low, high };
}
