import { gaussRule, lagrangeBasis, lobattoRule, type Rule } from "@anechoic/math";
import type { Mesh } from "../mesh.ts";
import { type CellShape, referenceCells } from "../reference-cell.ts";

/**
 * A tensor grid on a cube that is collapsed onto a unit cell (Duffy, 1982). A cell's map of degree q has degree q
 * along each line of the grid, so one matrix differentiates the maps of all shapes.
 */
export interface Grid {
  readonly dimension: number;
  /** The number of points on a line. */
  readonly order: number;
  readonly count: number;
  /** In the unit cell. */
  readonly points: Float64Array;
  /** On the cube. */
  readonly weights: Float64Array;
  /** The Jacobian of the collapse. */
  readonly collapse: Float64Array;
  readonly derivatives: Float64Array;
}

const grids = new Map<string, Grid>();

function buildGrid(shape: CellShape, rule: Rule): Grid {
  const { dimension, factors } = referenceCells[shape];
  const order = rule.points.length;
  const count = order ** dimension;
  const points = new Float64Array(count * dimension);
  const weights = new Float64Array(count).fill(1);
  const collapse = new Float64Array(count).fill(1);
  for (let point = 0; point < count; point++) {
    let axis = 0;
    for (const factor of factors) {
      let rest = 1;
      for (const end = axis + factor; axis < end; axis++) {
        const node = Math.floor(point / order ** axis) % order;
        points[point * dimension + axis] = rest * rule.points[node];
        weights[point] *= rule.weights[node];
        collapse[point] *= rest;
        rest *= 1 - rule.points[node];
      }
    }
  }
  const { derivatives } = lagrangeBasis(rule.points, rule.points);
  return { dimension, order, count, points, weights, collapse, derivatives };
}

/** A grid of Gauss points for integrals, or of points that all but reach the corners for extremes. */
export function gridOn(shape: CellShape, order: number, purpose: "integral" | "extremes"): Grid {
  const key = `${shape} ${order} ${purpose}`;
  let grid = grids.get(key);
  if (!grid) {
    grid = buildGrid(shape, purpose === "integral" ? gaussRule(order, [0, 1]) : lobattoRule(order, [1e-3, 1 - 1e-3]));
    grids.set(key, grid);
  }
  return grid;
}

/** The volume that the first `count` of three vectors in space span. It has a sign if they fill their `space`. */
export function spanned(vectors: Float64Array, count: number, space: number): number {
  if (count === 1) return space === 1 ? vectors[0] : Math.sqrt(vectors[0] ** 2 + vectors[1] ** 2 + vectors[2] ** 2);
  const z = vectors[0] * vectors[4] - vectors[1] * vectors[3];
  if (space === 2) return z;
  const x = vectors[1] * vectors[5] - vectors[2] * vectors[4];
  const y = vectors[2] * vectors[3] - vectors[0] * vectors[5];
  return count === 2 ? Math.sqrt(x * x + y * y + z * z) : x * vectors[6] + y * vectors[7] + z * vectors[8];
}

/** The Jacobian, from the cube, at each point of a grid whose points are `placed` in a space. */
export function jacobians({ dimension, order, count, derivatives }: Grid, placed: Float64Array): Float64Array {
  const space = placed.length / count;
  const tangents = new Float64Array(9);
  const values = new Float64Array(count);
  for (let point = 0; point < count; point++) {
    for (let axis = 0, stride = 1; axis < dimension; axis++, stride *= order) {
      const node = Math.floor(point / stride) % order;
      for (let coordinate = 0; coordinate < space; coordinate++) {
        const own = point * space + coordinate;
        let sum = 0;
        for (let other = 0; other < order; other++) {
          sum += derivatives[node * order + other] * (placed[own + (other - node) * stride * space] - placed[own]);
        }
        tangents[3 * axis + coordinate] = sum;
      }
    }
    values[point] = spanned(tangents, dimension, space);
  }
  return values;
}

const frames = new Map<CellShape, { neighbours: number[]; sign: number }[]>();
const scratch = new Float64Array(9);

/** For each corner, those that share an edge with it, and the orientation of these edges in the unit cell. */
function framesOf(shape: CellShape): { neighbours: number[]; sign: number }[] {
  const { corners, edges, dimension } = referenceCells[shape];
  const found =
    frames.get(shape) ??
    corners.map((origin, corner) => {
      const neighbours = edges.filter((edge) => edge.includes(corner)).map(([a, b]) => a + b - corner);
      const vectors = neighbours.flatMap((other) => [0, 1, 2].map((axis) => corners[other][axis] - origin[axis]));
      return { neighbours, sign: spanned(Float64Array.from(vectors), dimension, dimension) };
    });
  frames.set(shape, found);
  return found;
}

/** The Jacobian of a straight cell at one of its corners. */
export function cornerJacobian(mesh: Mesh, cell: number, corner: number): number {
  const { dimension, vertices, corners } = mesh;
  const { neighbours, sign } = framesOf(mesh.shapes[cell])[corner];
  const start = mesh.cornerStart[cell];
  for (let edge = 0; edge < dimension; edge++) {
    for (let axis = 0; axis < dimension; axis++) {
      scratch[3 * edge + axis] =
        vertices[corners[start + neighbours[edge]] * dimension + axis] -
        vertices[corners[start + corner] * dimension + axis];
    }
  }
  return sign * spanned(scratch, dimension, dimension);
}

/** The least and greatest Jacobian that samples of a cell show. They are negative in a mirrored cell. */
export function jacobianRange(mesh: Mesh, cell: number): { min: number; max: number } {
  const degree = mesh.degree(cell);
  let min = Infinity;
  let max = -Infinity;
  if (degree === 1) {
    for (let corner = mesh.cornerStart[cell + 1] - mesh.cornerStart[cell] - 1; corner >= 0; corner--) {
      const value = cornerJacobian(mesh, cell, corner);
      min = Math.min(min, value);
      max = Math.max(max, value);
    }
    return { min, max };
  }
  const grid = gridOn(mesh.shapes[cell], degree === Infinity ? 8 : degree + 3, "extremes");
  const values = jacobians(grid, mesh.place(cell, grid.points));
  for (let point = 0; point < grid.count; point++) {
    min = Math.min(min, values[point] / grid.collapse[point]);
    max = Math.max(max, values[point] / grid.collapse[point]);
  }
  return { min, max };
}

/** The least Jacobian of a cell over its greatest: 1 if it is affine, and 0 or less if it is folded. */
export function jacobianRatio(mesh: Mesh, cell: number): number {
  const { min, max } = jacobianRange(mesh, cell);
  return (max > -min ? min / max : max / min) || 0;
}
