import { requireInteger } from "@anechoic/core";
import { MAX_CELLS, requireCellCount } from "../generate/grid.ts";
import { requirePlane } from "../inspect/plane-mesh.ts";
import type { Mesh } from "../mesh.ts";
import { referenceCells } from "../reference-cell.ts";
import { type Pattern, pattern, subdivide } from "./subdivide.ts";

/** Cuts a cell at the middles of its sides: into a quad at each corner, or a triangle into four like it. */
function halving(shape: "triangle" | "quad", into: "triangle" | "quad"): Pattern {
  const { corners, sides } = referenceCells[shape];
  const count = corners.length;
  const middles = sides.map(([a, b]) => [0, 1].map((axis) => (corners[a][axis] + corners[b][axis]) / 2));
  const onSide = sides.map((_, side) => [count + side]);
  const children = corners.map((_, k) => [
    k,
    count + k,
    ...(into === "quad" ? [2 * count] : []),
    count + ((k + count - 1) % count),
  ]);
  if (into === "triangle") return pattern(shape, middles, onSide, [...children, [3, 4, 5]]);
  const center = shape === "quad" ? [1 / 2, 1 / 2] : [1 / 3, 1 / 3];
  return pattern(shape, [...middles, center], onSide, children);
}

function halveAll(mesh: Mesh, trianglesInto: "triangle" | "quad"): Mesh {
  const [triangle, quad] = [halving("triangle", trianglesInto), halving("quad", "quad")];
  return subdivide(
    mesh,
    mesh.shapes.map((shape) => (shape === "triangle" ? triangle : quad)),
  );
}

/** Cuts every cell of a plane mesh into four, so many times over. Names and the true geometry are kept. */
export function refine(mesh: Mesh, times = 1): Mesh {
  requirePlane("Refinement", mesh);
  requireCellCount(mesh.cellCount * 4 ** requireInteger("The number of refinements", times, 0), 4 * MAX_CELLS);
  return times === 0 ? mesh : refine(halveAll(mesh, "triangle"), times - 1);
}

/** Cuts each triangle into three quads, and so each quad into four. A mesh that has only quads is returned as it is. */
export function quadrangulate(mesh: Mesh): Mesh {
  requirePlane("Quadrangulation", mesh);
  return mesh.shapes.includes("triangle") ? halveAll(mesh, "quad") : mesh;
}
