import { NumericalError } from "@anechoic/core";
import { solveDense } from "@anechoic/linalg";
import type { Mesh, Point } from "@anechoic/mesh";
import { sideToCell } from "@anechoic/mesh/internal";

/** A circle, an ellipse, a sphere or a spheroid. */
export interface Quadric {
  readonly center: Point;
  /** A unit vector: an ellipse's major axis, or the axis that a spheroid turns about. */
  readonly axis: Point;
  /** The semi-axis along it and the one across it. They are equal on a circle or sphere. */
  readonly along: number;
  readonly across: number;
}

/** Points that are this near a quadric, in units of its semi-axes, were meant to lie on it. */
const MISFIT = 1e-5;
/** So near a circle, they can lie on no other quadric. */
const ROUNDING = 1e-11;

export const dot = (a: ArrayLike<number>, b: ArrayLike<number>): number =>
  a[0] * b[0] + a[1] * b[1] + (a.length > 2 ? a[2] * b[2] : 0);

/** The factor by which a quadric must grow about its centre to pass through a point. */
export function scaleAt({ center, axis, along, across }: Quadric, point: Point): number {
  let height = 0;
  for (let i = 0; i < center.length; i++) height += (point[i] - center[i]) * axis[i];
  let square = 0;
  for (let i = 0; i < center.length; i++) square += (point[i] - center[i] - height * axis[i]) ** 2;
  return Math.sqrt((height / along) ** 2 + square / across ** 2);
}

/** The weights with which each row sums most nearly to 1. Refinement wins back what the normal equations lose. */
function weightsForOne(rows: readonly number[][]): Float64Array {
  const size = rows[0].length;
  const normal = new Float64Array(size * size).map((_, at) =>
    rows.reduce((sum, row) => sum + row[Math.floor(at / size)] * row[at % size], 0),
  );
  let weights = new Float64Array(size);
  for (let pass = 0; pass < 3; pass++) {
    const residuals = rows.map((row) => row.reduce((rest, entry, column) => rest - entry * weights[column], 1));
    const pull = weights.map((_, column) => rows.reduce((sum, row, index) => sum + row[column] * residuals[index], 0));
    const step = solveDense(size, normal, pull);
    weights = weights.map((weight, column) => weight + step[column]);
  }
  return weights;
}

/** The polar axis of a circle or sphere, and of every meridian. */
const usualAxis = (dimension: number): Point => (dimension === 2 ? [1, 0] : [0, 0, 1]);

/** From a|x|² + b·x = 1, for points round the origin. */
function roundThrough(points: readonly Point[]): Quadric {
  const [square, ...linear] = weightsForOne(points.map((point) => [dot(point, point), ...point]));
  const center = linear.map((slope) => -slope / (2 * square));
  const radius = Math.sqrt(1 / square + dot(center, center));
  return { center, axis: usualAxis(center.length), along: radius, across: radius };
}

/** The eigenvector of a symmetric matrix that stands apart: in the plane the lower, in space the one that is single. */
function principalAxis(form: readonly number[][]): Point {
  if (form.length === 2) {
    const angle = Math.atan2(-2 * form[0][1], form[1][1] - form[0][0]) / 2;
    return [Math.cos(angle), Math.sin(angle)];
  }
  const lowered = (shift: number): number[][] => form.map((row, i) => row.with(i, row[i] - shift));
  const mean = (form[0][0] + form[1][1] + form[2][2]) / 3;
  const [a, b, c] = lowered(mean);
  // Less their mean the eigenvalues are 2δ, −δ and −δ. Less the double one, the matrix has rank one.
  const rows = lowered(mean - Math.cbrt(dot(a, cross(b, c)) / 2));
  const longest = rows.reduce((best, row) => (dot(row, row) > dot(best, best) ? row : best));
  return longest.map((entry) => entry / Math.hypot(...longest));
}

export function cross(a: Point, b: Point): Point {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

/** From xᵀQx + b·x = 1, for points round the origin. */
function ovalThrough(points: readonly Point[], givenAxis: Point | undefined): Quadric {
  const axes = [...points[0].keys()];
  const pairs = axes.flatMap((i) => axes.slice(i).map((j) => [i, j]));
  const weights = weightsForOne(points.map((point) => [...point, ...pairs.map(([i, j]) => point[i] * point[j])]));
  const form = axes.map(() => axes.map(() => 0));
  pairs.forEach(([i, j], index) => {
    form[i][j] += weights[axes.length + index] / 2;
    form[j][i] += weights[axes.length + index] / 2;
  });
  const quadratic = (vector: Point): number => form.reduce((sum, row, i) => sum + vector[i] * dot(row, vector), 0);
  const pull = Float64Array.from(axes, (i) => -weights[i] / 2);
  const center = [...solveDense(axes.length, Float64Array.from(form.flat()), pull)];
  const axis = givenAxis ?? principalAxis(form);
  const level = 1 + quadratic(center);
  const sideways = (form.reduce((sum, row, i) => sum + row[i], 0) - quadratic(axis)) / (axes.length - 1);
  return { center, axis, along: Math.sqrt(level / quadratic(axis)), across: Math.sqrt(level / sideways) };
}

/** Fits about the points' mean and in units of their spread. Points that fix no such shape have an infinite misfit. */
function fitted(points: readonly Point[], fit: (points: Point[]) => Quadric): { quadric?: Quadric; misfit: number } {
  const mean = points[0].map((x, i) => x + points.reduce((sum, point) => sum + (point[i] - x), 0) / points.length);
  const unit = points.reduce((most, point) => Math.max(most, Math.hypot(...point.map((x, i) => x - mean[i]))), 0);
  try {
    const { center, axis, along, across } = fit(points.map((point) => point.map((x, i) => (x - mean[i]) / unit)));
    const quadric = {
      center: center.map((x, i) => mean[i] + unit * x),
      axis,
      along: unit * along,
      across: unit * across,
    };
    const misfit = points.reduce((most, point) => Math.max(most, Math.abs(scaleAt(quadric, point) - 1)), 0);
    return { quadric, misfit: Number.isNaN(misfit) ? Infinity : misfit };
  } catch (error) {
    if (error instanceof NumericalError) return { misfit: Infinity };
    throw error;
  }
}

function quadricThrough(points: readonly Point[], givenAxis: Point | undefined): Quadric | undefined {
  const round = fitted(points, roundThrough);
  if (round.misfit <= ROUNDING) return round.quadric;
  // Any five points lie on a conic, and any nine on a quadric surface.
  const oval = points.length > 4 * points[0].length - 2 ? fitted(points, (own) => ovalThrough(own, givenAxis)) : round;
  const best = oval.misfit < (round.misfit <= MISFIT ? 1e-3 * round.misfit : Infinity) ? oval : round;
  return best.misfit <= MISFIT ? best.quadric : undefined;
}

/** Two points inside a side's unit cell, placed with no symmetry. */
const WITHIN_SIDE = [Float64Array.of(0.3, 0.6), Float64Array.of(0.2, 0.3, 0.5, 0.15)];

/**
 * The circle, ellipse, sphere or spheroid on which a boundary lies, if there is one. Vertices count, and so do the
 * sides of cells that follow exact curves. A `meridian` stands for the surface that it sweeps round the x axis.
 */
export function fitQuadric(
  mesh: Mesh,
  name: string,
  { meridian = false, facets = mesh.boundary(name) } = {},
): Quadric | undefined {
  const { dimension } = mesh;
  if (dimension < 2 || facets.length === 0) return undefined;
  const numbers = new Set(facets.flatMap((facet) => mesh.cornersOfFacet(facet)));
  const vertices = [...numbers].map((vertex) => [
    ...mesh.vertices.subarray(vertex * dimension, (vertex + 1) * dimension),
  ]);
  const between = facets.flatMap(({ cell, side }) => {
    if (mesh.degree(cell) < Infinity) return [];
    const placed = [...mesh.place(cell, sideToCell(mesh.shapes[cell], side, WITHIN_SIDE[dimension - 2], 2))];
    return [placed.slice(0, dimension), placed.slice(dimension)];
  });
  const through = (points: readonly Point[]): Quadric | undefined =>
    meridian
      ? quadricThrough([...points, ...points.map(([x, y]) => [x, -y])], usualAxis(2))
      : quadricThrough(points, undefined);
  const quadric = through([...vertices, ...between]) ?? (between.length > 0 ? through(vertices) : undefined);
  return quadric && meridian ? { ...quadric, center: [quadric.center[0], 0] } : quadric;
}
