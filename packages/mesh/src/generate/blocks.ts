import { InputError, requireInteger, requirePositive } from "@anechoic/core";
import { alongSpan, fitSpan } from "../curves/bulge.ts";
import { apportion, divideEvenly, requireFollowed } from "../curves/divide.ts";
import { type Curve, endsOf, lengthOf, reverse, type Span } from "../curves/piece.ts";
import { between, onCircle, requirePoint } from "../curves/plane.ts";
import { requireClosed } from "../curves/queries.ts";
import { chain, path } from "../curves/shapes.ts";
import { checkMesh } from "../inspect/check.ts";
import type { Mesh, Point } from "../mesh.ts";
import { extrudeBoundary } from "../operations/extrude.ts";
import { renameParts } from "../operations/names.ts";
import { type CellOptions, cellsIn, gridLines, meshBlock, requireBlockSize, requireCellCount, within } from "./grid.ts";
import { type Division, rectangle } from "./structured.ts";

const SIDES = ["west", "east", "south", "north"] as const;

/** A block as the image of the unit square, in which u runs from west to east and v from south to north. */
export interface MappedBlock extends CellOptions {
  readonly map: (u: number, v: number) => Point;
  readonly cells: readonly [Division, Division];
}

/** A block between four curves whose ends meet, each either way round. Their joints become vertices. */
export interface BoundedBlock extends CellOptions {
  readonly west: Curve;
  readonly east: Curve;
  readonly south: Curve;
  readonly north: Curve;
  /** Along south and north, and along west and east. */
  readonly cells: readonly [number, number];
}

function mapped(options: MappedBlock): Mesh {
  const [us, vs] = [gridLines("u", options.cells[0], 0, 1), gridLines("v", options.cells[1], 0, 1)];
  const at = (column: number, row: number, u: number, v: number): Point =>
    options.map(within(us, column, u), within(vs, row, v));
  return meshBlock({ ...options, columns: us.length - 1, rows: vs.length - 1, names: SIDES, curved: true, at });
}

/** Divides two opposite sides. If they have as many pieces, these face each other cell for cell. */
function dividePair(name: string, first: Curve, second: Curve, count: number): Span[][] {
  requireInteger(`The number of cells along ${name}`, count, Math.max(first.pieces.length, second.pieces.length));
  const lengthsOf = ({ pieces }: Curve): number[] => pieces.map(lengthOf);
  const [own, other] = [lengthsOf(first), lengthsOf(second)];
  const shared = own.length === other.length ? own.map((length, k) => length + other[k]) : undefined;
  return [first, second].map((side) => {
    const counts = apportion(shared ?? lengthsOf(side), count);
    return requireFollowed(side.pieces.flatMap((piece, k) => divideEvenly(piece, counts[k])));
  });
}

/** The transfinite interpolant of Coons (1967). */
function bounded(options: BoundedBlock): Mesh {
  const order = ["south", "east", "north", "west"] as const;
  const loop = chain(
    order.map((name) => options[name]),
    (index) => `the ${order[index]} side`,
  );
  requireClosed("The four sides of a block", path(loop));
  const [columns, rows] = options.cells;
  const [south, north] = dividePair("south and north", loop[0], reverse(loop[2]), columns);
  const [west, east] = dividePair("west and east", reverse(loop[3]), loop[1], rows);
  const corners = loop.map((side) => endsOf(side.pieces)[0]);
  const at = (column: number, row: number, u: number, v: number): Point => {
    const [s, t] = [(column + u) / columns, (row + v) / rows];
    const upward = between(alongSpan(south[column], u), alongSpan(north[column], u), t);
    const across = between(alongSpan(west[row], v), alongSpan(east[row], v), s);
    const twice = between(between(corners[0], corners[1], s), between(corners[3], corners[2], s), t);
    return [upward[0] + (across[0] - twice[0]), upward[1] + (across[1] - twice[1])];
  };
  const curved = [south, north, west, east].flat().some((span) => fitSpan(span).bulge);
  return meshBlock({ ...options, columns, rows, names: SIDES, curved, at });
}

/** A curved block of cells, such as a bent guide, with the boundaries west, east, south and north. */
export function block(options: MappedBlock | BoundedBlock): Mesh {
  requireBlockSize(options, ...options.cells);
  const mesh = "map" in options ? mapped(options) : bounded(options);
  checkMesh(mesh);
  return mesh;
}

/** See {@link disc}. Give `size` or `cells`. */
export interface DiscOptions {
  readonly center?: Point;
  readonly radius: number;
  /** The longest edge wanted. */
  readonly size?: number;
  /** The numbers of layers between the central square and the circle, and of cells round it: a multiple of 4. */
  readonly cells?: readonly [number, number];
  /** The name of the one region: "fluid" by default. */
  readonly region?: string;
}

/** Half the side of a disc's central square, over the radius. */
const CORE = 0.45;

function discCells({ radius, size, cells }: DiscOptions): readonly [number, number] {
  if (cells && size === undefined) return cells;
  if (cells || size === undefined)
    throw new InputError("bad-value", "A disc needs either a size or numbers of cells, and not both.");
  const perRadius = radius / requirePositive("The size of cells", size);
  return [Math.ceil((1 - CORE) * perRadius), 4 * Math.ceil((Math.PI / 2) * perRadius)];
}

/** A disc of quads: a square in layers that reach the exact circle. Its boundary, outer, is uniform in angle. */
export function disc(options: DiscOptions): Mesh {
  const center = requirePoint("The centre of a disc", options.center ?? [0, 0]);
  const radius = requirePositive("The radius of a disc", options.radius);
  const [layers, around] = discCells(options);
  const count = requireInteger("A quarter of the number of cells round a disc", around / 4, 1);
  requireCellCount(count * count + cellsIn(layers) * around);
  const half = CORE * radius;
  const [x, y] = center.map((middle) => [middle - half, middle + half]);
  const square = rectangle({ x, y, cells: [count, count], region: options.region });
  const to = (point: Point): Point => {
    const [u, v] = [(point[0] - center[0]) / half, (point[1] - center[1]) / half];
    const eighths = Math.abs(u) > Math.abs(v) ? (u > 0 ? v : 4 - v) : v > 0 ? 2 - u : 6 + u;
    return onCircle({ center, radius }, (eighths * Math.PI) / 4);
  };
  const core = renameParts(square, Object.fromEntries(SIDES.map((side) => [side, "outer"])));
  return extrudeBoundary(core, "outer", { to, layers, region: options.region, boundary: "outer" });
}
