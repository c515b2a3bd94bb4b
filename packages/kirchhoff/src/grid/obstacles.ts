// Where obstacles cut a lattice. They are known only by the points that they contain.
import { InputError, requireChoice } from "@anechoic/core";
import { formatPoint, type Point } from "@anechoic/mesh";
import type { Lattice } from "./lattice.ts";

/** A number in a fluid, and three in a solid. */
export type FieldValue = number | readonly number[];

/** A body inside a grid. */
export interface BoxObstacle {
  contains(point: Point): boolean;
  /**
   * By default soft. The walls that vary give u, or ∂u/∂ν with ν into the body. A solid takes only those that give u,
   * which it meets on the nodes inside, to first order.
   */
  readonly condition?:
    | "soft"
    | "hard"
    | { readonly type: "soft" | "hard" }
    | { readonly type: "dirichlet"; value(point: Point, time: number): FieldValue }
    | { readonly type: "neumann"; value(point: Point, time: number): number };
}

/** An obstacle whose wall gives u, or else its normal derivative. Without a value that is zero. */
export interface Body {
  readonly contains: (point: Point) => boolean;
  readonly givesFlux: boolean;
  readonly value?: (point: Point, time: number) => FieldValue;
  /** The nodes in it. */
  readonly nodes: Int32Array;
}

/** The points at which a cut face or cell is sampled, and the steps of a sequence that spreads them evenly. */
const SAMPLES = 200;
const SPREAD = [1 / SAMPLES, 0.7548776662466927, 0.5698402909980532];

/** Checks some obstacles. Each must hold a node, and leave two cells to the faces. */
export function bodiesOf(lattice: Lattice, obstacles: readonly BoxObstacle[]): Body[] {
  return obstacles.map((obstacle, index) => {
    const { condition = "soft" } = obstacle;
    const wall = typeof condition === "string" ? { type: condition } : condition;
    const type = requireChoice("An obstacle's condition", wall.type, ["soft", "hard", "dirichlet", "neumann"]);
    const contains = (point: Point): boolean => obstacle.contains(point);
    const nodes = lattice.within(0).filter((node) => contains(lattice.point(node)));
    if (nodes.length === 0) {
      throw new InputError("bad-value", `Obstacle ${index + 1} holds no node of the grid. Take smaller cells.`);
    }
    const near = nodes.find((node) => lattice.inset(node) < lattice.margin + 2);
    if (near !== undefined) {
      const place = formatPoint(lattice.point(near));
      const message = `Obstacle ${index + 1} is under two cells from the grid's faces, at ${place}. Enlarge the grid.`;
      throw new InputError("too-near", message);
    }
    const value = "value" in wall ? wall.value : undefined;
    if (!value && type !== "soft" && type !== "hard") {
      throw new InputError("bad-value", `The ${type} wall of obstacle ${index + 1} needs a value.`);
    }
    return { contains, givesFlux: type === "hard" || type === "neumann", value, nodes };
  });
}

/** The place at which a segment enters a body that holds its end, and the share of the way there. */
export function entryOf({ contains }: Body, from: Point, to: Point): { point: Point; share: number } {
  const at = (share: number): Point => from.map((x, axis) => x + share * (to[axis] - x));
  let share = 0.5;
  for (let step = 0.25; step > 1e-7; step /= 2) share += contains(at(share)) ? -step : step;
  return { point: at(share), share };
}

/** The share of a box that is outside some bodies. One of its widths may be zero. */
export function openShare(bodies: readonly Body[], center: Point, widths: readonly number[]): number {
  let open = 0;
  for (let sample = 0.5; sample < SAMPLES; sample++) {
    const point = center.map((x, axis) => x + widths[axis] * (((sample * SPREAD[axis]) % 1) - 0.5));
    if (!bodies.some(({ contains }) => contains(point))) open++;
  }
  return open / SAMPLES;
}
