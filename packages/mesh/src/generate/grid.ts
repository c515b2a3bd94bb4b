import { InputError, requireInteger } from "@anechoic/core";
import { type Facet, Mesh, type Point } from "../mesh.ts";

/** The most cells that a generator makes, unless it is told otherwise. */
export const MAX_CELLS = 10_000_000;

/** Throws an {@link InputError} if a mesh would have too many cells. */
export function requireCellCount(count: number, limit = MAX_CELLS): void {
  if (count <= limit) return;
  const excess = count > 1.1 * limit ? `: ${Number(count.toPrecision(2))} or more` : "";
  throw new InputError(
    "too-many-cells",
    `The mesh needs more cells than the limit, ${limit}${excess}. Ask for larger cells, or widen the narrowest gap.`,
  );
}

/** The cells of a division: a count, or the lines between them. One that is unsound counts for 1 until it is checked. */
export function cellsIn(division: number | readonly number[]): number {
  const count = Array.isArray(division) ? division.length - 1 : Number(division);
  return Math.max(1, count || 1);
}

/** The numbers from 0 up to, but without, `count`. */
export function indices(count: number): Int32Array {
  return new Int32Array(count).map((_, index) => index);
}

/** The lines that part [from, to] into so many equal cells, or the given lines once they are checked. */
export function gridLines(what: string, cells: number | readonly number[], from: number, to: number): number[] {
  if (typeof cells === "number") {
    requireCellCount(requireInteger(`The number of cells in ${what}`, cells, 1));
    const lines = Array.from({ length: cells }, (_, line) => from + ((to - from) * line) / cells);
    return gridLines(what, [...lines, to], from, to);
  }
  const wrong = cells.findIndex((line, k) => !Number.isFinite(line) || (k > 0 && line <= cells[k - 1]));
  if (cells.length > 1 && wrong < 0) return [...cells];
  const found = wrong < 0 ? `there are ${cells.length}` : `${cells[wrong]} follows ${cells[wrong - 1] ?? "the start"}`;
  throw new InputError("bad-value", `The grid lines in ${what} must be two or more ascending numbers, but ${found}.`);
}

/** What every structured generator takes. */
export interface CellOptions {
  /** Quads by default. Triangles halve each quad. */
  readonly shape?: "quad" | "triangle";
  /** The name of the one region: "fluid" by default. */
  readonly region?: string;
}

/** Refuses a block of too many cells before its grid lines are drawn. */
export function requireBlockSize({ shape }: CellOptions, ...divisions: (number | readonly number[])[]): void {
  requireCellCount(divisions.reduce<number>((count, own) => count * cellsIn(own), shape === "triangle" ? 2 : 1));
}

/** A block of columns × rows quads. */
export interface Block extends CellOptions {
  readonly columns: number;
  readonly rows: number;
  /** Whether the last row joins the first. */
  readonly wraps?: boolean;
  /** The boundaries before the first and after the last column, and then row. */
  readonly names: readonly string[];
  readonly curved: boolean;
  /** The place of (u, v) in the unit square of one quad. */
  readonly at: (column: number, row: number, u: number, v: number) => Point;
}

function blockVertices({ columns, rows, wraps, at }: Block): Float64Array {
  const lines = wraps ? rows : rows + 1;
  const vertices = new Float64Array(2 * (columns + 1) * lines);
  for (let j = 0, offset = 0; j < lines; j++) {
    for (let i = 0; i <= columns; i++) {
      const point = at(Math.min(i, columns - 1), Math.min(j, rows - 1), i === columns ? 1 : 0, j === rows ? 1 : 0);
      vertices[offset++] = point[0];
      vertices[offset++] = point[1];
    }
  }
  return vertices;
}

/** Meshes a block. Cells run along rows. A quad's second triangle is its first, turned half round. */
export function meshBlock(block: Block): Mesh {
  const { columns, rows, wraps, at, shape = "quad" } = block;
  if (shape !== "quad" && shape !== "triangle") {
    throw new InputError("bad-value", `The shape of cells must be "quad" or "triangle", but is "${shape}".`);
  }
  const parts = shape === "quad" ? 1 : 2;
  const count = parts * columns * rows;
  requireCellCount(count);
  const pattern = shape === "quad" ? [0, 1, 3, 2] : [0, 1, 2, 3, 2, 1];
  const corners = new Int32Array(columns * rows * pattern.length);
  for (let quad = 0, offset = 0; quad < columns * rows; quad++) {
    for (let k = 0; k < pattern.length; k++) {
      const line = Math.floor(quad / columns) + (pattern[k] >> 1);
      corners[offset++] = (wraps ? line % rows : line) * (columns + 1) + (quad % columns) + (pattern[k] & 1);
    }
  }
  const side = (length: number, first: number, step: number, part: number, own: number): Facet[] =>
    Array.from({ length }, (_, k) => ({ cell: parts * (first + k * step) + part, side: own }));
  const sides = [
    side(rows, 0, columns, 0, shape === "quad" ? 3 : 2),
    side(rows, columns - 1, columns, parts - 1, parts),
    side(columns, 0, 1, 0, 0),
    side(columns, (rows - 1) * columns, 1, parts - 1, shape === "quad" ? 2 : 0),
  ];
  const place = (cell: number, reference: Float64Array): Float64Array => {
    const quad = Math.floor(cell / parts);
    const turned = cell % parts;
    const placed = new Float64Array(reference.length);
    for (let offset = 0; offset < reference.length; offset += 2) {
      const u = turned ? 1 - reference[offset] : reference[offset];
      const v = turned ? 1 - reference[offset + 1] : reference[offset + 1];
      const point = at(quad % columns, Math.floor(quad / columns), u, v);
      placed[offset] = point[0];
      placed[offset + 1] = point[1];
    }
    return placed;
  };
  return new Mesh({
    dimension: 2,
    vertices: blockVertices(block),
    shapes: new Array(count).fill(shape),
    corners,
    regions: [[block.region ?? "fluid", indices(count)]],
    boundaries: block.names.map((name, k) => [name, sides[k]]),
    geometry: block.curved ? { degree: () => Infinity, place } : undefined,
  });
}

/** The value a `share` of the way through one interval of some grid lines. It is exact on the lines. */
export function within(lines: readonly number[], interval: number, share: number): number {
  return share === 1 ? lines[interval + 1] : lines[interval] + share * (lines[interval + 1] - lines[interval]);
}
