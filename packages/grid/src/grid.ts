import { InputError, requireFinite, requireInteger, requirePositive } from "@anechoic/core";
import { suggestName } from "@anechoic/core/internal";
import { lagrangeBasis } from "@anechoic/math";

/** The names of the axes. */
export const AXES = ["x", "y", "z"] as const;

/** The sides, two to an axis, the lower first. */
export const SIDES = ["west", "east", "south", "north", "bottom", "top"] as const;

/** The name of a side. */
export type SideName = (typeof SIDES)[number];

/** One end of an axis. */
export interface Side {
  readonly name: SideName;
  readonly axis: number;
  /** The outward normal's component along the axis. */
  readonly outward: 1 | -1;
}

/** The nodes along one axis. The end of a periodic axis is its start, and has no node of its own. */
export interface GridAxis {
  readonly nodes: Float64Array;
  /** The local spacing, dx/di, at each node. */
  readonly widths: Float64Array;
  readonly from: number;
  readonly to: number;
  readonly isPeriodic: boolean;
}

/** A tensor-product grid. Values on it are listed with x running fastest. */
export interface Grid {
  readonly axes: readonly GridAxis[];
}

/** See {@link boxGrid}. */
export interface BoxGridOptions {
  readonly x: readonly number[];
  readonly y?: readonly number[];
  readonly z?: readonly number[];
  /** The number of cells along each axis. */
  readonly cells?: readonly number[];
  /** In place of `cells`: the greatest mean spacing. */
  readonly size?: number;
  /** The axes that are periodic. */
  readonly periodic?: readonly ("x" | "y" | "z")[];
  /** Smooth rising maps of [0, 1] onto itself, which move the nodes along an axis. */
  readonly stretch?: Partial<Record<"x" | "y" | "z", (share: number) => number>>;
}

/** The most nodes that a grid may have, layers included. */
const MAX_NODES = 50_000_000;

/** Refuses a grid with so many nodes along its axes that it cannot be held. */
export function requireNodeCount(counts: readonly number[]): void {
  const total = counts.reduce((product, count) => product * count, 1);
  if (total <= MAX_NODES && Math.max(...counts) <= MAX_NODES / 100) return;
  throw new InputError(
    "too-many-nodes",
    `The grid needs ${counts.join(" × ")} nodes, and the limit is ${MAX_NODES} in all, or ${MAX_NODES / 100} along ` +
      "one axis. Ask for larger cells or a smaller domain.",
  );
}

/** The slope of a map of [0, 1], from seven samples inside it. */
function slopeOf(map: (share: number) => number, share: number): number {
  const step = 1e-3;
  const first = Math.min(Math.max(share - 3 * step, 0), 1 - 6 * step);
  const samples = Float64Array.from({ length: 7 }, (_, index) => first + index * step);
  const { derivatives } = lagrangeBasis(samples, Float64Array.of(share));
  return samples.reduce((sum, sample, index) => sum + derivatives[index] * map(sample), 0);
}

function makeAxis(name: (typeof AXES)[number], cells: number, options: BoxGridOptions): GridAxis {
  const [from, to] = options[name] ?? [];
  const isPeriodic = options.periodic?.includes(name) ?? false;
  const map = options.stretch?.[name];
  const shares = Float64Array.from({ length: isPeriodic ? cells : cells + 1 }, (_, node) => node / cells);
  const nodes = shares.map((share) => from + (to - from) * (map ? map(share) : share));
  const widths = shares.map((share) => ((to - from) / cells) * (map ? slopeOf(map, share) : 1));
  if (map && !(Math.abs(map(0)) + Math.abs(map(1) - 1) < 1e-9 && widths.every((width) => width > 0))) {
    throw new InputError("bad-stretch", `The stretch of ${name} must rise from 0 to 1 with a slope above zero.`);
  }
  if (widths.some((width) => width < 1e-13 * Math.max(-from, to))) {
    throw new InputError(
      "bad-value",
      `Nodes between ${name} = ${from} and ${to} would be too close to tell apart. Move the origin into the domain.`,
    );
  }
  return { nodes, widths, from, to, isPeriodic };
}

function lengthOf(name: string, range: readonly number[] | undefined): number {
  if (range?.length === 2 && range[0] < range[1]) return requireFinite(`The length in ${name}`, range[1] - range[0]);
  throw new InputError("bad-value", `${name} must be two rising numbers, but is [${range ?? ""}].`);
}

/** A grid on an interval, a rectangle or a box. */
export function boxGrid(options: BoxGridOptions): Grid {
  const names = AXES.slice(0, options.z ? 3 : options.y ? 2 : 1);
  const lengths = names.map((name) => lengthOf(name, options[name]));
  const stray = [...(options.periodic ?? []), ...Object.keys(options.stretch ?? {})].find(
    (name) => !(names as string[]).includes(name),
  );
  if (stray) throw new InputError("unknown-axis", `The grid has no axis "${stray}". ${suggestName(stray, names)}`);
  if (options.cells ? options.cells.length !== names.length : options.size === undefined) {
    throw new InputError("bad-value", `A grid needs a size, or cells for each of ${names.join(", ")}.`);
  }
  const cells =
    options.cells ?? lengths.map((length) => Math.ceil(length / requirePositive("size", options.size ?? 0) - 1e-9));
  requireNodeCount(cells.map((count, axis) => requireInteger(`The number of cells in ${names[axis]}`, count, 2)));
  return { axes: names.map((name, axis) => makeAxis(name, cells[axis], options)) };
}

/** The side of a name, or a refusal if the grid has none such. */
export function sideOf(grid: Grid, name: string): Side {
  const names: readonly string[] = SIDES.slice(0, 2 * grid.axes.length);
  const index = names.indexOf(name);
  if (index < 0) throw new InputError("unknown-side", `The grid has no side "${name}". ${suggestName(name, names)}`);
  return { name: SIDES[index], axis: index >> 1, outward: index % 2 === 0 ? -1 : 1 };
}

/** The spacing across a side. */
export function widthAt({ axes }: Grid, { axis, outward }: Side): number {
  const { widths } = axes[axis];
  return widths[outward < 0 ? 0 : widths.length - 1];
}

/** A bounded axis with more cells at its ends, as wide as its last ones. If it `wraps`, the new ends are joined. */
export function extendAxis(axis: GridAxis, before: number, after: number, wraps: boolean): GridAxis {
  const last = axis.nodes.length - 1;
  const nearest = (node: number): number => Math.min(Math.max(node - before, 0), last);
  const place = (node: number): number =>
    axis.nodes[nearest(node)] + (node - before - nearest(node)) * axis.widths[nearest(node)];
  const length = before + last + after + (wraps ? 0 : 1);
  return {
    nodes: Float64Array.from({ length }, (_, node) => place(node)),
    widths: Float64Array.from({ length }, (_, node) => axis.widths[nearest(node)]),
    from: place(0),
    to: place(before + last + after),
    isPeriodic: wraps,
  };
}

/** Whether the nodes of an axis are equally spaced. */
export function isUniform({ widths }: GridAxis): boolean {
  return widths.every((width) => Math.abs(width / widths[0] - 1) < 1e-9);
}
