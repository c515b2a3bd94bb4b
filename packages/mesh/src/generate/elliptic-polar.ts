import { InputError, NumericalError, requireInteger, requirePositive } from "@anechoic/core";
import { bearing, between, type Circle, distance, onCircle, requirePoint, sweep } from "../curves/plane.ts";
import { formatPoint, type Mesh, type Point } from "../mesh.ts";
import { type CellOptions, meshBlock, requireCellCount } from "./grid.ts";

/** See {@link ellipticPolarGrid}. */
export interface EllipticPolarOptions {
  /** A closed curve for t from 0 to 2π, either way round. It gets points at equal steps of t. */
  readonly inner: (t: number) => Point;
  readonly outer: { readonly center?: Point; readonly radius: number };
  /** The numbers of cells across the ring and round it. */
  readonly cells: readonly [number, number];
  /** The sweeps end when no point moves by more than this: 10⁻⁸ of the radius by default. */
  readonly tolerance?: number;
  /** The factor of over-relaxation, between 0 and 2: 1.8 by default. */
  readonly relaxation?: number;
}

/** A structured grid between a curve and a circle. Point i of ring j, anticlockwise and outward, is number j · angles + i. */
export interface EllipticPolarGrid {
  readonly circle: Circle;
  /** The number of points on each ring. Those of the last are equally spaced on the circle. */
  readonly angles: number;
  readonly rings: number;
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** How many sweeps it took. */
  readonly sweeps: number;
}

type Points = Omit<EllipticPolarGrid, "sweeps">;

/** The two curves, blended linearly. */
function blended({ inner, outer, cells: [across, around] }: EllipticPolarOptions): Points {
  const center = requirePoint("The centre of a ring", outer.center ?? [0, 0]);
  const circle = { center, radius: requirePositive("The radius of a ring", outer.radius) };
  const rings = requireInteger("The number of cells across a ring", across, 2) + 1;
  const angles = requireInteger("The number of cells round a ring", around, 4);
  requireCellCount(across * around);
  const given = Array.from({ length: angles }, (_, i) =>
    requirePoint("A point of the curve", inner((2 * Math.PI * i) / angles)),
  );
  const stray = given.find((point) => distance(point, center) >= circle.radius);
  if (stray)
    throw new InputError("bad-domain", `The curve leaves its circle at ${formatPoint(stray)}. Enlarge the circle.`);
  const area = given.reduce(
    (sum, [x, y], i) => sum + x * given[(i + 1) % angles][1] - y * given[(i + 1) % angles][0],
    0,
  );
  const feet = area > 0 ? given : given.map((_, i) => given[(angles - i) % angles]);
  const start = bearing(center, feet[0]);
  const points = Array.from({ length: rings * angles }, (_, at) => {
    const i = at % angles;
    return between(feet[i], onCircle(circle, start + (2 * Math.PI * i) / angles), Math.floor(at / angles) / across);
  });
  const [x, y] = [0, 1].map((axis) => Float64Array.from(points, (point) => point[axis]));
  return { circle, angles, rings, x, y };
}

/** One sweep of (55) over the inner rings. Returns the greatest move. */
function relax({ angles, rings, x, y }: Points, relaxation: number): number {
  let greatest = 0;
  for (let at = angles; at < (rings - 1) * angles; at++) {
    const next = (at + 1) % angles === 0 ? at + 1 - angles : at + 1;
    const last = at % angles === 0 ? at - 1 + angles : at - 1;
    const [xRound, yRound] = [(x[next] - x[last]) / 2, (y[next] - y[last]) / 2];
    const [xOut, yOut] = [(x[at + angles] - x[at - angles]) / 2, (y[at + angles] - y[at - angles]) / 2];
    const xMixed = (x[next + angles] - x[next - angles] - x[last + angles] + x[last - angles]) / 4;
    const yMixed = (y[next + angles] - y[next - angles] - y[last + angles] + y[last - angles]) / 4;
    const [alpha, beta, gamma] = [xOut ** 2 + yOut ** 2, xRound * xOut + yRound * yOut, xRound ** 2 + yRound ** 2];
    // Half the derivative of α round the ring, and of γ outward.
    const [alphaRate, gammaRate] = [xOut * xMixed + yOut * yMixed, xRound * xMixed + yRound * yMixed];
    const move = (v: Float64Array, round: number, out: number, mixed: number): number => {
      const neighbours = alpha * (v[next] + v[last]) + gamma * (v[at + angles] + v[at - angles]);
      const rest = alphaRate * round + gammaRate * out - 2 * beta * mixed;
      const step = relaxation * ((neighbours + rest) / (2 * (alpha + gamma)) - v[at]);
      v[at] += step;
      return Math.abs(step);
    };
    greatest = Math.max(greatest, move(x, xRound, xOut, xMixed), move(y, yRound, yOut, yMixed));
  }
  return greatest;
}

function pointAt({ angles, x, y }: Points, i: number, j: number): Point {
  return [x[j * angles + (i % angles)], y[j * angles + (i % angles)]];
}

/** The equations do not rule out a fold near a cusp, so every corner of every cell is tested. */
function requireUnfolded(grid: Points): void {
  for (let at = 0; at < (grid.rings - 1) * grid.angles; at++) {
    const [i, j] = [at % grid.angles, Math.floor(at / grid.angles)];
    const corners = [
      pointAt(grid, i, j),
      pointAt(grid, i, j + 1),
      pointAt(grid, i + 1, j + 1),
      pointAt(grid, i + 1, j),
    ];
    const folded = corners.find((corner, k) => !(sweep(corner, corners[(k + 1) % 4], corners[(k + 3) % 4]) > 0));
    if (!folded) continue;
    throw new InputError(
      "folded-cell",
      `The grid folds at ${formatPoint(folded)}. Put a point on each cusp of the curve, or use more cells.`,
    );
  }
}

/**
 * The elliptic-polar grid of Acosta and Villamizar (2010), (48) and (49), by successive over-relaxation. It is as near
 * to a polar grid as the curve allows, and is one if the curve is a concentric circle.
 */
export function ellipticPolarGrid(options: EllipticPolarOptions): EllipticPolarGrid {
  const grid = blended(options);
  const { relaxation = 1.8, tolerance = 1e-8 * grid.circle.radius } = options;
  requirePositive("The tolerance of a grid", tolerance);
  requirePositive("The lesser of the relaxation factor and 2 less it", Math.min(relaxation, 2 - relaxation));
  const most = 1000 + 20 * grid.rings ** 2 + grid.angles ** 2;
  for (let sweeps = 1; sweeps <= most; sweeps++) {
    const move = relax(grid, relaxation);
    if (Number.isNaN(move)) break;
    if (move > tolerance) continue;
    requireUnfolded(grid);
    return { ...grid, sweeps };
  }
  throw new NumericalError("no-convergence", `The grid did not settle. Try a relaxation factor below ${relaxation}.`);
}

/** The straight cells of a grid, with the boundaries inner and outer. */
export function ellipticPolarMesh(grid: EllipticPolarGrid, options: CellOptions = {}): Mesh {
  return meshBlock({
    ...options,
    columns: grid.rings - 1,
    rows: grid.angles,
    wraps: true,
    names: ["inner", "outer"],
    curved: false,
    at: (column, row, u, v) => pointAt(grid, row + v, column + u),
  });
}
