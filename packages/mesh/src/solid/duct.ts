import { InputError } from "@anechoic/core";
import { cellsIn, requireCellCount } from "../generate/grid.ts";
import { type Division, linesOver, rectangle } from "../generate/structured.ts";
import { requirePlane } from "../inspect/plane-mesh.ts";
import { Mesh } from "../mesh.ts";
import { Layers, type Sheet } from "./layers.ts";
import { tetrahedralize } from "./tetrahedralize.ts";

/** See {@link duct}. Give `x` or `z`: the two ends, or without `cells` all the grid lines. */
export interface DuctOptions {
  readonly x?: readonly number[];
  readonly z?: readonly number[];
  readonly cells?: Division;
}

/**
 * Extrudes a plane cross-section into hexahedra and prisms, which keep its curves and its names. Along z the ends are
 * bottom and top. Along x they are west and east, and the section's coordinates become y and z.
 */
export function duct(section: Mesh, { x, z, cells }: DuctOptions): Mesh {
  requirePlane("The cross-section of a duct", section);
  const range = x ?? z;
  if (!range || (x && z)) throw new InputError("bad-value", "A duct needs a range of either x or z, and not both.");
  const ends = x ? ["west", "east"] : ["bottom", "top"];
  const taken = ends.find((name) => section.boundaries.has(name));
  if (taken) {
    throw new InputError(
      "repeated-name",
      `"${taken}" names an end of the duct, and a boundary of its cross-section too. Change that with rename().`,
    );
  }
  requireCellCount(section.cellCount * cellsIn(cells ?? range));
  const lines = linesOver(x ? "x" : "z", range, cells);
  const [from, to] = [lines[0], lines[lines.length - 1]];
  const axis = x ? 0 : 2;
  const lift = (plane: Float64Array, height: number): Float64Array =>
    new Float64Array(1.5 * plane.length).map((_, entry) =>
      entry % 3 === axis ? height : plane[2 * Math.floor(entry / 3) + (entry % 3) - (x ? 1 : 0)],
    );
  const sheet: Sheet = {
    faces: section.shapes.map((_, cell) => [...section.cornersOf(cell)]),
    degree: (cell) => section.degree(cell),
    rays(cell, reference) {
      const plane = section.place(cell, reference);
      return { feet: lift(plane, from), tips: lift(plane, to) };
    },
  };
  const layers = new Layers(
    sheet,
    lines.map((line) => (line - from) / (to - from)),
  );
  return new Mesh({
    dimension: 3,
    vertices: Float64Array.from(layers.vertices),
    shapes: layers.shapes,
    corners: Int32Array.from(layers.corners),
    regions: [...section.regions].map(([name, own]) => [name, [...own].flatMap((cell) => layers.cellsOver(cell))]),
    boundaries: [
      ...[...section.boundaries].map(
        ([name, facets]) => [name, facets.flatMap(({ cell, side }) => layers.flank(cell, side))] as const,
      ),
      [ends[0], layers.feet()],
      [ends[1], layers.tips()],
    ],
    geometry: layers,
  });
}

/** See {@link box}. */
export interface BoxOptions {
  /** The two ends, or without `cells` all the grid lines. */
  readonly x: readonly number[];
  readonly y: readonly number[];
  readonly z: readonly number[];
  readonly cells?: readonly [Division, Division, Division];
  /** Hexahedra by default. Each makes two prisms along z, or six tetrahedra. */
  readonly shape?: "hexahedron" | "prism" | "tetrahedron";
  /** The name of the one region: "fluid" by default. */
  readonly region?: string;
}

/** The cells of each shape that fill a hexahedron. */
const PARTS = { hexahedron: 1, prism: 2, tetrahedron: 6 };

/** A box with the boundaries west and east along x, south and north along y, and bottom and top along z. */
export function box({ x, y, z, cells, shape = "hexahedron", region }: BoxOptions): Mesh {
  if (!Object.hasOwn(PARTS, shape)) {
    throw new InputError(
      "bad-value",
      `The shape of cells must be "hexahedron", "prism" or "tetrahedron", but is "${shape}".`,
    );
  }
  requireCellCount([x, y, z].reduce((count, range, axis) => count * cellsIn(cells?.[axis] ?? range), PARTS[shape]));
  const section = rectangle({
    x,
    y,
    cells: cells && [cells[0], cells[1]],
    shape: shape === "prism" ? "triangle" : "quad",
    region,
  });
  const mesh = duct(section, { z, cells: cells?.[2] });
  return shape === "tetrahedron" ? tetrahedralize(mesh) : mesh;
}
