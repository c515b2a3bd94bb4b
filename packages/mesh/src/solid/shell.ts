import { InputError, requireInteger, requirePositive } from "@anechoic/core";
import { along } from "@anechoic/math/internal";
import { cellsIn, indices, requireCellCount } from "../generate/grid.ts";
import type { Division } from "../generate/structured.ts";
import { formatPoint, Mesh, type Point } from "../mesh.ts";
import { extrudeBoundary, shareLines } from "../operations/extrude.ts";
import { nameBoundary } from "../operations/names.ts";
import { box } from "./duct.ts";
import { Layers, type Sheet } from "./layers.ts";
import { mapPoints, requireSpacePoint } from "./points.ts";

/** The radius of a sphere, or that of a star-shaped surface as a smooth function of the unit vector from its centre. */
export type Radius = number | ((direction: Point) => number);

/** The unit vector that a point of the cube [−1, 1]³ stands for: equal steps on the cube make equal angles. */
function equiangular([x, y, z]: Point): Point {
  const [a, b, c] = [Math.tan((Math.PI / 4) * x), Math.tan((Math.PI / 4) * y), Math.tan((Math.PI / 4) * z)];
  const length = Math.sqrt(a * a + b * b + c * c);
  return [a / length, b / length, c / length];
}

function radiusAlong(what: string, radius: Radius, direction: Point): number {
  const value = typeof radius === "function" ? radius(direction) : radius;
  return value > 0 && value < Infinity ? value : requirePositive(`${what} along ${formatPoint(direction)}`, value);
}

/** The inner and outer radius of a shell in one direction. */
export function shellRadii({ inner, outer }: { inner: Radius; outer: Radius }, direction: Point): number[] {
  const near = radiusAlong("The inner radius of a shell", inner, direction);
  const far = radiusAlong("The outer radius of a shell", outer, direction);
  if (far > near) return [near, far];
  throw new InputError(
    "bad-domain",
    `Along ${formatPoint(direction)} the outer surface of the shell, at ${far}, is not beyond the inner. Enlarge it.`,
  );
}

/** The quads on the surface of a cube with `count` cells along each edge, by the lattice points at their corners. */
function cubeFaces(count: number): number[][][] {
  const quad = (axis: number, level: number, first: number, second: number): number[][] =>
    [0, 1, 3, 2].map((corner) => {
      // The two steps swap on the near side, so that every quad faces outward.
      const steps = level === 0 ? [corner >> 1, corner & 1] : [corner & 1, corner >> 1];
      const turned = [level, first + steps[0], second + steps[1]];
      return turned.map((_, own) => turned[(own + 3 - axis) % 3]);
    });
  return Array.from({ length: 6 * count * count }, (_, face) => {
    const side = Math.floor(face / (count * count));
    return quad(side >> 1, (side & 1) * count, face % count, Math.floor(face / count) % count);
  });
}

/** See {@link shell}. */
export interface ShellOptions {
  readonly inner: Radius;
  readonly outer: Radius;
  /** The layers (a count, or the shares of the way at which they meet), and the cells along each edge of the cube. */
  readonly cells: readonly [Division, number];
  readonly center?: Point;
  /** The name of the one region: "fluid" by default. */
  readonly region?: string;
}

/**
 * A cubed-sphere shell of hexahedra between two star-shaped surfaces, both exact, with the boundaries inner and outer.
 * It has 6n² cells in each layer, and 4n round its equator.
 */
export function shell({ inner, outer, cells, center = [0, 0, 0], region = "fluid" }: ShellOptions): Mesh {
  requireSpacePoint("The centre of a shell", center);
  const count = requireInteger("The number of cells along an edge of a shell's cube", cells[1], 1);
  requireCellCount(6 * count * count * cellsIn(cells[0]));
  const lattice = cubeFaces(count);
  const sheet: Sheet = {
    faces: lattice.map((corners) => corners.map(([i, j, k]) => i + (count + 1) * (j + (count + 1) * k))),
    degree: () => Infinity,
    rays(face, reference) {
      const [origin, first, , second] = lattice[face];
      const onCube = new Float64Array(1.5 * reference.length).map((_, entry) => {
        const [axis, at] = [entry % 3, 2 * Math.floor(entry / 3)];
        const step = reference[at] * (first[axis] - origin[axis]) + reference[at + 1] * (second[axis] - origin[axis]);
        return (2 * (origin[axis] + step)) / count - 1;
      });
      const directions = mapPoints(onCube, equiangular);
      const endOf = (end: number): Float64Array =>
        mapPoints(directions, (direction) => along(center, direction, shellRadii({ inner, outer }, direction)[end]));
      return { feet: endOf(0), tips: endOf(1) };
    },
  };
  const layers = new Layers(sheet, shareLines(cells[0]));
  return new Mesh({
    dimension: 3,
    vertices: Float64Array.from(layers.vertices),
    shapes: layers.shapes,
    corners: Int32Array.from(layers.corners),
    regions: [[region, indices(layers.shapes.length)]],
    boundaries: [
      ["inner", layers.feet()],
      ["outer", layers.tips()],
    ],
    geometry: layers,
  });
}

/** See {@link ball}. */
export interface BallOptions extends Pick<ShellOptions, "cells" | "center" | "region"> {
  readonly radius: Radius;
}

/** Half the side of a ball's central cube, over the least radius. */
const CORE = 0.36;

/**
 * A ball of hexahedra: a cube in layers that reach the exact surface, outer, and meet it as those of a {@link shell}
 * do. `extrudeBoundary` adds layers of another region round it.
 */
export function ball({ radius, cells, center = [0, 0, 0], region }: BallOptions): Mesh {
  requireSpacePoint("The centre of a ball", center);
  requireCellCount(cellsIn(cells[1]) ** 2 * (cellsIn(cells[1]) + 6 * cellsIn(cells[0])));
  const radiusOf = (direction: Point): number => radiusAlong("The radius of a ball", radius, direction);
  const samples = cubeFaces(8).map(([corner]) => radiusOf(equiangular(corner.map((step) => step / 4 - 1))));
  const half = CORE * Math.min(...samples);
  const [x, y, z] = center.map((middle) => [middle - half, middle + half]);
  const cube = box({ x, y, z, cells: [cells[1], cells[1], cells[1]], region });
  const to = (point: Point): Point => {
    const direction = equiangular(point.map((coordinate, axis) => (coordinate - center[axis]) / half));
    return along(center, direction, radiusOf(direction));
  };
  const core = nameBoundary(cube, "outer", cube.rim());
  return extrudeBoundary(core, "outer", { to, layers: cells[0], region, boundary: "outer" });
}
