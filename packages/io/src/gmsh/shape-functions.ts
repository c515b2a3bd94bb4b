import { referenceCells } from "@anechoic/mesh";
import { cornerWeights } from "@anechoic/mesh/internal";
import { type ElementType, edgesOf } from "./element-types.ts";

/** Writes the value of each node's shape function at the point that starts at `points[offset]`. */
export type ShapeFunctions = (points: Float64Array, offset: number, values: Float64Array) => void;

/** The barycentric coordinates of a point in each simplex of which its cell is the product, one after another. */
function barycentric(factors: readonly number[], point: ArrayLike<number>, offset: number, whole = 1): number[] {
  const coordinates: number[] = [];
  let axis = offset;
  for (const factor of factors) {
    let rest = whole;
    for (const end = axis + factor; axis < end; axis++) {
      coordinates.push(point[axis]);
      rest -= point[axis];
    }
    coordinates.push(rest);
  }
  return coordinates;
}

/**
 * Silvester's (1969) product form: the function of the node with barycentric steps i, j, … is Rᵢ(λ₁) Rⱼ(λ₂) …, where
 * Rₘ(λ) is the binomial coefficient of pλ over m. No matrix is inverted, so it is accurate at any order p.
 */
function completeFunctions({ shape, order, nodes }: ElementType): ShapeFunctions {
  const { factors, dimension } = referenceCells[shape];
  const width = dimension + factors.length;
  const binomials = new Float64Array(width * (order + 1)).fill(1);
  const picks = Int32Array.from(
    nodes.flatMap((node) => barycentric(factors, node, 0, order).map((steps, own) => own * (order + 1) + steps)),
  );
  return (points, offset, values) => {
    const lambda = barycentric(factors, points, offset);
    for (let own = 0; own < width; own++) {
      const row = own * (order + 1);
      for (let m = 0; m < order; m++)
        binomials[row + m + 1] = (binomials[row + m] * (order * lambda[own] - m)) / (m + 1);
    }
    for (let node = 0, pick = 0; node < values.length; node++) {
      let value = 1;
      for (let own = 0; own < width; own++) value *= binomials[picks[pick++]];
      values[node] = value;
    }
  };
}

/**
 * The straight cell, plus each edge's departure from its chord, blended inwards (Szabó and Babuška, 1991). On quads and
 * hexahedra this is the serendipity element. A face depends on its own edges only, so neighbours fit.
 */
function serendipityFunctions({ shape, order }: ElementType): ShapeFunctions {
  const { factors, corners } = referenceCells[shape];
  const atCorners = corners.map((corner) => barycentric(factors, corner, 0));
  const edges = edgesOf(shape).map(([from, to]) => {
    const where = (atFrom: number, atTo: number): number[] =>
      [...atCorners[from].keys()].filter((own) => atCorners[from][own] === atFrom && atCorners[to][own] === atTo);
    return { from, to, falling: where(1, 0)[0], rising: where(0, 1)[0], level: where(1, 1) };
  });
  return (points, offset, values) => {
    const lambda = barycentric(factors, points, offset);
    cornerWeights(shape, points, offset, values);
    let node = corners.length;
    for (const { from, to, falling, rising, level } of edges) {
      const blend = level.reduce((weight, own) => weight * lambda[own], lambda[falling] * lambda[rising]);
      const along = (order * (1 + lambda[rising] - lambda[falling])) / 2;
      for (let step = 1; step < order; step++) {
        let value = (blend * order * order) / (step * (order - step));
        for (let other = 1; other < order; other++) if (other !== step) value *= (along - other) / (step - other);
        values[node++] = value;
        values[from] -= (value * (order - step)) / order;
        values[to] -= (value * step) / order;
      }
    }
  };
}

/** The shape functions of an element type. */
export function shapeFunctions(type: ElementType): ShapeFunctions {
  return type.serendipity ? serendipityFunctions(type) : completeFunctions(type);
}
