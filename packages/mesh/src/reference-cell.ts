/** The shape of a cell, or of a side of one. */
export type CellShape = "point" | "line" | "triangle" | "quad" | "tetrahedron" | "hexahedron" | "prism";

/** A unit cell, with its corners in the order of Gmsh. */
export interface ReferenceCell {
  readonly shape: CellShape;
  readonly dimension: number;
  /** Coordinates, each 0 or 1. */
  readonly corners: readonly (readonly number[])[];
  /** Pairs of corners. */
  readonly edges: readonly (readonly number[])[];
  /** The corners of each side: anticlockwise round a plane cell, and anticlockwise from outside on a solid. */
  readonly sides: readonly (readonly number[])[];
  /** The dimensions of the simplices whose product it is: a quad is [1, 1], a prism [2, 1]. */
  readonly factors: readonly number[];
}

/** Reads "01 12" as [[0, 1], [1, 2]]. */
function tuples(digits: string): number[][] {
  return digits === "" ? [] : digits.split(" ").map((word) => [...word].map(Number));
}

function cell(shape: CellShape, factors: number[], corners: string, edges: string, sides = edges): ReferenceCell {
  const dimension = factors.reduce((sum, factor) => sum + factor, 0);
  return {
    shape,
    dimension,
    factors,
    corners: dimension === 0 ? [[]] : tuples(corners),
    edges: tuples(edges),
    sides: tuples(sides),
  };
}

/** The unit cell of each shape. */
export const referenceCells: Readonly<Record<CellShape, ReferenceCell>> = {
  point: cell("point", [], "", ""),
  line: cell("line", [1], "0 1", "01", "0 1"),
  triangle: cell("triangle", [2], "00 10 01", "01 12 20"),
  quad: cell("quad", [1, 1], "00 10 11 01", "01 12 23 30"),
  tetrahedron: cell("tetrahedron", [3], "000 100 010 001", "01 12 20 03 13 23", "021 013 032 123"),
  hexahedron: cell(
    "hexahedron",
    [1, 1, 1],
    "000 100 110 010 001 101 111 011",
    "01 12 23 30 45 56 67 74 04 15 26 37",
    "0321 0154 1265 2376 3047 4567",
  ),
  prism: cell("prism", [2, 1], "000 100 010 001 101 011", "01 12 20 34 45 53 03 14 25", "021 0143 1254 2035 345"),
};

/** The shape of one side of a cell. */
export function sideShape(shape: CellShape, side: number): CellShape {
  return (["point", "line", "triangle", "quad"] as const)[referenceCells[shape].sides[side].length - 1];
}

/**
 * Writes the weight of each corner at the reference point that starts at `points[offset]`. These are the shape
 * functions of order 1. With a `scale` the point and the weights are those of a cell so many times larger, which
 * keeps the weights of lattice points whole.
 */
export function cornerWeights(
  shape: CellShape,
  points: ArrayLike<number>,
  offset: number,
  weights: Float64Array,
  scale = 1,
): void {
  if (shape === "triangle") {
    weights[0] = scale - points[offset] - points[offset + 1];
    weights[1] = points[offset];
    weights[2] = points[offset + 1];
    return;
  }
  const { corners, factors } = referenceCells[shape];
  for (let corner = 0; corner < corners.length; corner++) {
    let weight = 1;
    let axis = 0;
    for (let factor = 0; factor < factors.length; factor++) {
      let rest = scale;
      let own = -1;
      for (const end = axis + factors[factor]; axis < end; axis++) {
        rest -= points[offset + axis];
        if (corners[corner][axis] === 1) own = axis;
      }
      weight *= own < 0 ? rest : points[offset + own];
    }
    weights[corner] = weight;
  }
}

/** Carries `count` points of a side's own unit cell to the reference coordinates of the cell that has the side. */
export function sideToCell(shape: CellShape, side: number, points: Float64Array, count: number): Float64Array {
  const { dimension, corners, sides } = referenceCells[shape];
  const weights = new Float64Array(sides[side].length);
  const carried = new Float64Array(count * dimension);
  for (let point = 0; point < count; point++) {
    cornerWeights(sideShape(shape, side), points, point * (dimension - 1), weights);
    sides[side].forEach((corner, local) => {
      for (let axis = 0; axis < dimension; axis++) {
        carried[point * dimension + axis] += weights[local] * corners[corner][axis];
      }
    });
  }
  return carried;
}
