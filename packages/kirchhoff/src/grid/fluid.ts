// ü = ∇·(c² ∇u) by finite volumes, which in open and uniform fluid are centered differences. Each node has the cube
// round it. A hard wall takes its share off the cubes and faces that it cuts, and a soft one shortens the links that it
// crosses, so neither is a staircase. The operator is symmetric, and so keeps the energy.
import { InputError } from "@anechoic/core";
import { formatPoint, type Point } from "@anechoic/mesh";
import type { Lattice } from "./lattice.ts";
import { type Body, entryOf, openShare } from "./obstacles.ts";

/** What the value of a wall at a point adds to ü at a node. */
export interface WallLoad {
  readonly node: number;
  readonly value: NonNullable<Body["value"]>;
  readonly point: Point;
  readonly weight: number;
}

/** The weights of a node's six neighbors in ü, and then its own. */
export const ROW = 7;

/** The rows of a lattice, but for its outermost nodes. */
export interface FluidRows {
  readonly weights: Float64Array;
  readonly loads: readonly WallLoad[];
  /** The share of a source that reaches each node: 1 away from walls, and 0 at those that take no part. */
  readonly shares: Float64Array;
  /** 1 at those that have the mass of a whole cube. */
  readonly isPlain: Uint8Array;
  readonly fastest: number;
}

const SIDES = [0, 1, 2].flatMap((axis) => [-1, 1].map((sign) => ({ axis, sign })));

/** The greatest relative difference of two speeds that counts as none. */
const UNIFORM = 1e-4;

function speedAt(speed: (point: Point) => number, point: Point): number {
  const value = speed(point);
  if (value > 0 && value < Infinity) return value;
  throw new InputError("bad-value", `The speed must be positive, but is ${value} at ${formatPoint(point)}.`);
}

/** The speed on the faces of a grid, and so beyond them. One that varies there is refused. */
export function outerSpeed(lattice: Lattice, speed: (point: Point) => number): number {
  const points = lattice.rim(lattice.margin).map(({ node }) => lattice.point(node));
  const first = speedAt(speed, points[0]);
  const odd = points.find((point) => Math.abs(speedAt(speed, point) / first - 1) > UNIFORM);
  if (!odd) return first;
  throw new InputError(
    "medium-at-boundary",
    `The speed must be the same all over the grid's faces, but is ${first} at ${formatPoint(points[0])} and ` +
      `${speed(odd)} at ${formatPoint(odd)}. Enlarge the grid.`,
  );
}

/** The cubes and faces of a lattice, as hard walls leave them. */
class Openings {
  readonly #lattice: Lattice;
  readonly #bodies: readonly Body[];
  readonly #isInside: Uint8Array;
  /** Whether a wall passes between a node and any of the 26 round it. */
  readonly #isCut: Uint8Array;

  constructor(lattice: Lattice, bodies: readonly Body[]) {
    this.#lattice = lattice;
    this.#bodies = bodies;
    const [isInside, isCut] = [0, 1].map(() => new Uint8Array(lattice.size));
    const around = lattice.strides.reduce((all, stride) => all.flatMap((at) => [at - stride, at, at + stride]), [0]);
    for (const { nodes } of bodies) for (const node of nodes) isInside[node] = 1;
    for (const node of bodies.flatMap(({ nodes }) => [...nodes])) {
      for (const offset of around) if (!isInside[node + offset]) isCut[node] = isCut[node + offset] = 1;
    }
    [this.#isInside, this.#isCut] = [isInside, isCut];
  }

  volume(node: number): number {
    if (!this.#isCut[node]) return 1 - this.#isInside[node];
    return openShare(this.#bodies, this.#lattice.point(node), new Array(3).fill(this.#lattice.spacing));
  }

  /** Of the face between a node and the next along an axis. */
  aperture(node: number, axis: number): number {
    const { strides, spacing } = this.#lattice;
    if (!this.#isCut[node] || !this.#isCut[node + strides[axis]]) return 1 - this.#isInside[node];
    const widths = [spacing, spacing, spacing].with(axis, 0);
    return openShare(this.#bodies, this.#lattice.midpoint(node, axis), widths);
  }

  /** The piece of wall in a cube. Its area, in faces, and its normal close the faces' open parts. */
  wall(node: number, apertures: readonly number[]): { body: Body; point: Point; area: number } | undefined {
    const inward = [0, 1, 2].map((axis) => apertures[2 * axis] - apertures[2 * axis + 1]);
    const area = Math.hypot(...inward);
    if (area === 0) return undefined;
    const center = this.#lattice.point(node);
    const [from, to] = [-1, 1].map((sign) =>
      center.map((x, axis) => x + (sign * this.#lattice.spacing * inward[axis]) / area),
    );
    const body = this.#bodies.find(({ contains }) => contains(to) || contains(center));
    return body && { body, point: entryOf(body, from, body.contains(to) ? to : center).point, area };
  }
}

function linksOf(lattice: Lattice, openings: Openings, speed: (point: Point) => number, outer: number): Links {
  const [apertures, squares] = [0, 1].map(() => new Float64Array(3 * lattice.size));
  for (let node = 0; node < lattice.size; node++) {
    for (let axis = 0; axis < 3; axis++) {
      const isOuter = Math.min(lattice.inset(node), lattice.inset(node + lattice.strides[axis])) < lattice.margin;
      const aperture = openings.aperture(node, axis);
      const isEnd = lattice.place(node, axis) === lattice.counts[axis] - 1;
      apertures[3 * node + axis] = aperture;
      squares[3 * node + axis] =
        (isOuter || isEnd || !aperture ? outer : speedAt(speed, lattice.midpoint(node, axis))) ** 2;
    }
  }
  return { apertures, squares };
}

/** For the link from each node to the next along each axis: the open share of its face, and c². */
interface Links {
  readonly apertures: Float64Array;
  readonly squares: Float64Array;
}

/** The rows of a fluid whose speed may vary, round some obstacles. */
export function fluidRows(
  lattice: Lattice,
  bodies: readonly Body[],
  speed: (point: Point) => number,
  outer: number,
): FluidRows {
  const { size, strides, spacing } = lattice;
  const openings = new Openings(
    lattice,
    bodies.filter(({ givesFlux }) => givesFlux),
  );
  const { apertures, squares } = linksOf(lattice, openings, speed, outer);
  const greatest = squares.reduce((most, square) => Math.max(most, square));
  const holders = new Map(
    bodies.flatMap((body) => (body.givesFlux ? [] : Array.from(body.nodes, (node) => [node, body] as const))),
  );
  const [weights, shares, loads] = [new Float64Array(ROW * size), new Float64Array(size).fill(1), [] as WallLoad[]];
  const isPlain = new Uint8Array(size).fill(1);
  for (const node of lattice.within(1)) {
    const links = SIDES.map(({ axis, sign }) => 3 * (sign < 0 ? node - strides[axis] : node) + axis);
    const open = links.map((link) => apertures[link]);
    shares[node] = isPlain[node] = 0;
    if (holders.has(node) || open.every((aperture) => aperture === 0)) continue;
    const row = weights.subarray(ROW * node, ROW * (node + 1));
    const own: { body: Body; point: Point; weight: number }[] = [];
    SIDES.forEach(({ axis, sign }, side) => {
      const other = node + sign * strides[axis];
      const body = holders.get(other);
      const entry = body && entryOf(body, lattice.point(node), lattice.point(other));
      const weight = (open[side] * squares[links[side]]) / (entry?.share ?? 1);
      row[ROW - 1] -= weight;
      if (body && entry) own.push({ body, point: entry.point, weight });
      else row[side] = weight;
    });
    const wall = openings.wall(node, open);
    if (wall) own.push({ ...wall, weight: spacing * wall.area * speedAt(speed, wall.point) ** 2 });
    // A small piece of a cube, or a short link, gets the mass that lets it take the same steps as the others.
    const volume = openings.volume(node);
    const needed = row.reduce((sum, weight) => sum + Math.abs(weight), 0) / (12 * greatest);
    const mass = needed > volume * (1 + 1e-12) ? needed : volume;
    shares[node] = Math.max(volume, 1e-3) / mass;
    isPlain[node] = Number(mass === 1);
    row.set(row.map((weight) => weight / (mass * spacing ** 2)));
    for (const {
      body: { value },
      point,
      weight,
    } of own) {
      if (value) loads.push({ node, value, point, weight: weight / (mass * spacing ** 2) });
    }
  }
  return { weights, loads, shares, isPlain, fastest: Math.sqrt(greatest) };
}
