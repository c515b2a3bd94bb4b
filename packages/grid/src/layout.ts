// From the terms of a run to its grid with layers, and to the scheme that all its boundaries accept.
import { InputError } from "@anechoic/core";
import type { IndexBox } from "./algebra/box.ts";
import type { Differences } from "./differences/differences.ts";
import { central } from "./differences/explicit.ts";
import { AXES, extendAxis, type Grid, requireNodeCount, SIDES, type Side, sideOf, widthAt } from "./grid.ts";
import { type GridScheme, gridScheme } from "./run/steppers.ts";
import type { BoundaryPlan, Dynamics, GridBoundary, GridTerm, Layer, Need } from "./terms.ts";

/** The parts of a scheme that a user may choose. Left open, they are what the boundaries prefer. */
export interface DiscretizationOptions {
  /** One for all axes, or one for each. */
  readonly differences?: Differences | readonly Differences[];
  /** A type alone has its defaults. */
  readonly scheme?: GridScheme | GridScheme["type"];
}

/** A side and its condition. */
export interface Edge {
  readonly side: Side;
  readonly boundary: GridBoundary;
  readonly plan: BoundaryPlan;
  readonly layer?: Layer;
  /** The cells between the side and its layer. */
  readonly clearCells: number;
}

/** All that is settled before any rate is written. */
export interface Layout {
  readonly dynamics: Dynamics;
  /** The user's grid with the layers around it. */
  readonly grid: Grid;
  /** The user's nodes among those. */
  readonly domain: IndexBox;
  readonly edges: readonly Edge[];
  readonly differences: readonly Differences[];
  readonly scheme: GridScheme;
}

function dynamicsOf(grid: Grid, terms: readonly GridTerm[]): Dynamics {
  const equations = terms.filter((term) => term.role === "equation");
  if (equations.length === 1) return equations[0].on(grid.axes.length);
  throw new InputError("bad-terms", `A run needs exactly one equation, but has ${equations.length}.`);
}

function edgesOf(grid: Grid, terms: readonly GridTerm[], dynamics: Dynamics): Edge[] {
  const boundaries = terms.filter((term) => term.role === "boundary");
  const named = boundaries.flatMap(({ sides }) => sides.map((name) => sideOf(grid, name).name));
  for (const name of SIDES.slice(0, 2 * grid.axes.length)) {
    const { axis } = sideOf(grid, name);
    const count = named.filter((other) => other === name).length;
    if (grid.axes[axis].isPeriodic && count > 0) {
      throw new InputError("periodic-side", `The ${name} side can have no condition, as ${AXES[axis]} is periodic.`);
    }
    if (grid.axes[axis].isPeriodic || count === 1) continue;
    if (count > 1) throw new InputError("two-conditions", `The ${name} side has ${count} conditions. Keep one.`);
    throw new InputError(
      "no-condition",
      `The ${name} side has no condition. Give it a wall or an open boundary, or make ${AXES[axis]} periodic.`,
    );
  }
  return boundaries.flatMap((boundary) => {
    const sides = boundary.sides.map((name) => sideOf(grid, name));
    const plan = boundary.plan(dynamics, sides, grid);
    return sides.map((side) => {
      const layer = plan.layer?.(side);
      return { side, boundary, plan, layer, clearCells: Math.ceil((layer?.margin ?? 0) / widthAt(grid, side)) };
    });
  });
}

/** The first candidate that every edge accepts. */
function settle<Choice>(
  edges: readonly Edge[],
  needOf: (plan: BoundaryPlan) => Need<Choice> | undefined,
  candidates: readonly Choice[],
  nameOf: (choice: Choice) => string,
): Choice {
  const objector = (choice: Choice): Edge | undefined =>
    edges.find(({ plan }) => needOf(plan)?.only?.accepts(choice) === false);
  const refusing = objector(candidates[0]);
  const accepted = candidates.find((choice) => !objector(choice));
  if (accepted || !refusing) return accepted ?? candidates[0];
  throw new InputError(
    "unfit-scheme",
    `On the ${refusing.side.name} side, ${refusing.boundary.name} works only with ` +
      `${needOf(refusing.plan)?.only?.words}, and not with ${nameOf(candidates[0])}. Choose another scheme or boundary.`,
  );
}

function differencesOf(
  grid: Grid,
  edges: readonly Edge[],
  chosen: DiscretizationOptions["differences"],
): Differences[] {
  const given = chosen && ("on" in chosen ? grid.axes.map(() => chosen) : chosen);
  if (given && given.length !== grid.axes.length) {
    throw new InputError(
      "bad-value",
      `The grid has ${grid.axes.length} axes, but ${given.length} differences are given.`,
    );
  }
  const needs = edges.flatMap(({ plan }) => plan.differences ?? []);
  const preferred = needs.toSorted((a, b) => Number(!a.only) - Number(!b.only)).map((need) => need.preferred);
  return grid.axes.map(({ isPeriodic }, axis) => {
    const ends = edges.filter(({ side }) => side.axis === axis);
    const fits = ({ hasClosure }: Differences): boolean =>
      isPeriodic || hasClosure || ends.every(({ plan }) => plan.bringsClosure);
    const candidates = given ? [given[axis]] : [...preferred, central(4)].filter(fits);
    const settled = settle(
      ends,
      (plan) => plan.differences,
      candidates,
      ({ name }) => name,
    );
    if (fits(settled)) return settled;
    throw new InputError(
      "unfit-scheme",
      `The differences ${settled.name} cannot close ${AXES[axis]}. Make that axis periodic, end it in layers on both ` +
        "sides, or choose central or DRP differences.",
    );
  });
}

function withLayers(grid: Grid, edges: readonly Edge[]): Pick<Layout, "grid" | "domain"> {
  const pairs = grid.axes.map((_, axis) =>
    [-1, 1].map((outward) => edges.find(({ side }) => side.axis === axis && side.outward === outward)),
  );
  const cells = pairs.map((ends) => ends.map((edge) => (edge?.layer ? edge.clearCells + edge.layer.cells : 0)));
  requireNodeCount(grid.axes.map(({ nodes }, axis) => nodes.length + cells[axis][0] + cells[axis][1]));
  const axes = grid.axes.map((line, axis) => {
    const wraps = pairs[axis].every((edge) => edge?.layer?.wraps);
    return line.isPeriodic ? line : extendAxis(line, cells[axis][0], cells[axis][1], wraps);
  });
  return { grid: { axes }, domain: cells.map(([before], axis) => [before, before + grid.axes[axis].nodes.length]) };
}

/** Checks that the terms make a well-posed whole, and settles the grid and the scheme. */
export function layOut(grid: Grid, terms: readonly GridTerm[], options: DiscretizationOptions): Layout {
  const dynamics = dynamicsOf(grid, terms);
  const edges = edgesOf(grid, terms, dynamics);
  const extended = withLayers(grid, edges);
  const loose = edges.find(({ side, layer }) => layer && !extended.grid.axes[side.axis].isPeriodic);
  if (loose && dynamics.nonlinear) {
    throw new InputError(
      "unfit-boundary",
      `For ${dynamics.name}, the layer on the ${loose.side.name} side must be joined to one on the opposite side.`,
    );
  }
  const schemes = options.scheme
    ? [gridScheme(options.scheme)]
    : [...edges.flatMap(({ plan }) => plan.scheme?.preferred ?? []), gridScheme("runge-kutta")];
  return {
    dynamics,
    edges,
    ...extended,
    differences: differencesOf(extended.grid, edges, options.differences),
    scheme: settle(
      edges,
      (plan) => plan.scheme,
      schemes,
      ({ type }) => `${type} steps`,
    ),
  };
}
