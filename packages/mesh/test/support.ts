import { AnechoicError } from "@anechoic/core";
import fc from "fast-check";
import { expect } from "vitest";
import { checkMesh, type Facet, jacobianRatio, type Mesh, measure, type Point } from "../src/index.ts";
import { sideToCell } from "../src/reference-cell.ts";

/** Options for a property test. `MORE_RUNS=50 npx vitest run …` tries 50 times as many cases. */
export function seeded(runs: number): fc.Parameters<unknown> {
  return { seed: 1989, numRuns: runs * Number(process.env.MORE_RUNS ?? 1), endOnFailure: true };
}

/** Evenly spread numbers. Those of `fc.double` crowd at zero. */
export function uniform(low: number, high: number): fc.Arbitrary<number> {
  return fc.noBias(fc.integer({ min: 0, max: 2 ** 30 })).map((step) => low + ((high - low) * step) / 2 ** 30);
}

/** Numbers whose logarithms are evenly spread. */
export function magnitude(low: number, high: number): fc.Arbitrary<number> {
  return uniform(Math.log(low), Math.log(high)).map(Math.exp);
}

/** Where a figure of unit size is put: scaled, turned, and moved by `offset` times its new size. */
export class Placement {
  readonly scale: number;
  readonly angle: number;
  readonly offset: number;

  constructor(scale = 1, angle = 0, offset = 0) {
    this.scale = scale;
    this.angle = angle;
    this.offset = offset;
  }

  /** The relative error to allow in a length or an area, given the rounding of the coordinates. */
  get tolerance(): number {
    return 2e-11 + 1e-13 * this.offset;
  }

  at([x, y]: Point): Point {
    const [cos, sin] = [Math.cos(this.angle), Math.sin(this.angle)];
    return [this.scale * (cos * x - sin * y + this.offset), this.scale * (sin * x + cos * y - 0.7 * this.offset)];
  }
}

/** Scales from 1e-6 to 1e6, along the axes or not, at the origin or up to `farthest` sizes away. */
export function placements(farthest = 1e6): fc.Arbitrary<Placement> {
  const orZero = (numbers: fc.Arbitrary<number>): fc.Arbitrary<number> => fc.oneof(fc.constant(0), numbers);
  return fc
    .tuple(magnitude(1e-6, 1e6), orZero(uniform(0, 7)), orZero(magnitude(1, farthest)))
    .map((parts) => new Placement(...parts));
}

/** The shoelace formula. */
export function polygonArea(points: readonly Point[]): number {
  const twice = points.reduce((sum, [x, y], k) => {
    const next = points[(k + 1) % points.length];
    return sum + x * next[1] - y * next[0];
  }, 0);
  return Math.abs(twice) / 2;
}

/** The distance between two points of the plane. */
export function gap(a: Point, b: Point): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}

/** The point a share of the way along a facet. */
export function onFacet(mesh: Mesh, { cell, side }: Facet, share: number): Point {
  return [...mesh.place(cell, sideToCell(mesh.shapes[cell], side, Float64Array.of(share), 1))];
}

/** The smallest angle between the chords of any cell, in degrees. */
export function smallestAngle(mesh: Mesh): number {
  let least = Math.PI;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const points = Array.from(mesh.cornersOf(cell), (vertex) => [
      ...mesh.vertices.subarray(2 * vertex, 2 * vertex + 2),
    ]);
    points.forEach((own, k) => {
      const [before, after] = [points[(k + points.length - 1) % points.length], points[(k + 1) % points.length]];
      const [a, b, c] = [gap(own, before), gap(own, after), gap(before, after)];
      least = Math.min(least, Math.acos(Math.min(1, (a * a + b * b - c * c) / (2 * a * b))));
    });
  }
  return (least * 180) / Math.PI;
}

/** Asserts that a number is within a relative tolerance of another. */
export function expectNear(value: number, exact: number, tolerance = 1e-12): void {
  expect(Math.abs(value / exact - 1), `${value} for ${exact}`).toBeLessThan(tolerance);
}

/** The widest gap between the two views of a curved inner side, over the rounding of the coordinates. */
function widestSeam(mesh: Mesh): number {
  let widest = 0;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    for (let side = 0; mesh.degree(cell) > 1 && side < mesh.cornersOf(cell).length; side++) {
      const other = mesh.across({ cell, side });
      if (!other) continue;
      const runsAlike = mesh.cornersOfFacet(other)[0] === mesh.cornersOfFacet({ cell, side })[0];
      widest = Math.max(widest, gap(onFacet(mesh, { cell, side }, 0.3), onFacet(mesh, other, runsAlike ? 0.3 : 0.7)));
    }
  }
  return widest / (Number.EPSILON * mesh.vertices.reduce((most, value) => Math.max(most, Math.abs(value)), 0));
}

/** Asserts what every plane mesh must satisfy: sound cells, no seam, a named rim, the right holes and the right area. */
export function expectSound(mesh: Mesh, exact: { area: number; holes?: number; tolerance?: number }): void {
  checkMesh(mesh);
  expect(mesh.shapes.findIndex((_, cell) => !(jacobianRatio(mesh, cell) > 0))).toBe(-1);
  expect(widestSeam(mesh)).toBeLessThan(1e4);
  const named = new Set([...mesh.boundaries.values()].flat().map(({ cell, side }) => `${cell} ${side}`));
  const rim = mesh.rim();
  expect(rim.filter(({ cell, side }) => !named.has(`${cell} ${side}`))).toEqual([]);
  const edges = (mesh.corners.length + rim.length) / 2;
  expect(mesh.vertexCount - edges + mesh.cellCount, "Euler's number").toBe(1 - (exact.holes ?? 0));
  expect([...mesh.regions.values()].reduce((sum, cells) => sum + cells.length, 0)).toBe(mesh.cellCount);
  expectNear(measure(mesh), exact.area, exact.tolerance);
}

/** The code and message of the typed error that some work throws. */
export function refusal(work: () => unknown): string {
  try {
    work();
  } catch (error) {
    if (error instanceof AnechoicError) return `${error.code}: ${error.message}`;
    throw error;
  }
  return "accepted";
}
