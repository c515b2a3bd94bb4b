import { gaussJacobiRule, lobattoRule, type Rule } from "@anechoic/math";
import { type CellShape, referenceCells } from "@anechoic/mesh";

/** Every pairing of a point of one rule with a point of another. The first runs fastest. */
export function pairPoints(first: Float64Array, firstCount: number, second: Float64Array, count: number): Float64Array {
  const firstWidth = first.length / firstCount;
  const width = second.length / count;
  const paired = new Float64Array(firstCount * count * (firstWidth + width));
  for (let slow = 0, at = 0; slow < count; slow++) {
    for (let fast = 0; fast < firstCount; fast++) {
      for (let axis = 0; axis < firstWidth; axis++) paired[at++] = first[fast * firstWidth + axis];
      for (let axis = 0; axis < width; axis++) paired[at++] = second[slow * width + axis];
    }
  }
  return paired;
}

function product(first: Rule, second: Rule): Rule {
  const count = first.weights.length;
  return {
    points: pairPoints(first.points, count, second.points, second.weights.length),
    weights: new Float64Array(count * second.weights.length).map(
      (_, at) => first.weights[at % count] * second.weights[Math.floor(at / count)],
    ),
  };
}

const ONE_POINT: Rule = { points: new Float64Array(0), weights: Float64Array.of(1) };

/** A simplex is a cone over the one below, whose shrinking section is the weight of a Gauss-Jacobi rule. */
function simplexRule(dimension: number, count: number): Rule {
  if (dimension === 0) return ONE_POINT;
  const rule = product(simplexRule(dimension - 1, count), gaussJacobiRule(count, dimension - 1, 0, [0, 1]));
  for (let at = 0; at < rule.points.length; at += dimension) {
    for (let axis = 0; axis < dimension - 1; axis++) rule.points[at + axis] *= 1 - rule.points[at + dimension - 1];
  }
  return rule;
}

const rules = new Map<string, Rule>();

/**
 * A rule on a unit cell with `count` points along each axis. Gauss points integrate degree 2·count − 1. Lobatto
 * points, which lines, quads and hexahedra can take, integrate two degrees less. The result is shared: do not change it.
 */
export function cellRule(shape: CellShape, count: number, kind: "gauss" | "lobatto" = "gauss"): Rule {
  const key = `${shape} ${count} ${kind}`;
  let rule = rules.get(key);
  if (!rule) {
    const { factors } = referenceCells[shape];
    const isLobatto = kind === "lobatto" && factors.every((dimension) => dimension === 1);
    rule = factors
      .map((dimension) => (isLobatto ? lobattoRule(count, [0, 1]) : simplexRule(dimension, count)))
      .reduce(product, ONE_POINT);
    rules.set(key, rule);
  }
  return rule;
}
