import { InputError } from "@anechoic/core";
import type { ValuesAndDerivatives } from "./jacobi.ts";

/**
 * The Lagrange polynomials of `nodes` and their derivatives at `points`, row-major: points × nodes.
 * Accurate at and next to nodes, and beyond the outermost.
 */
export function lagrangeBasis(nodes: Float64Array, points: Float64Array): ValuesAndDerivatives {
  const count = nodes.length;
  const weights = barycentricWeights(nodes);
  const values = new Float64Array(points.length * count);
  const derivatives = new Float64Array(points.length * count);
  const rows = new Map<number, number>();
  for (let i = 0; i < points.length; i++) {
    const x = points[i];
    const row = i * count;
    // The points of a tensor grid repeat each coordinate many times.
    const earlier = rows.get(x);
    if (earlier !== undefined) {
      values.copyWithin(row, earlier, earlier + count);
      derivatives.copyWithin(row, earlier, earlier + count);
      continue;
    }
    rows.set(x, row);
    let near = 0;
    for (let j = 1; j < count; j++) if (Math.abs(x - nodes[j]) < Math.abs(x - nodes[near])) near = j;
    // Every polynomial is written as a multiple of the nearest node's, so that nothing divides by x − nodes[near].
    let nearValue = 1;
    let logSlope = 0;
    for (let j = 0; j < count; j++) {
      if (j === near) continue;
      nearValue *= (x - nodes[j]) / (nodes[near] - nodes[j]);
      logSlope += 1 / (x - nodes[j]);
    }
    const offset = x - nodes[near];
    for (let j = 0; j < count; j++) {
      if (j === near) continue;
      const reduced = (nearValue * weights[j]) / (weights[near] * (x - nodes[j]));
      values[row + j] = offset === 0 ? 0 : reduced * offset;
      derivatives[row + j] = reduced * (1 + offset * (logSlope - 1 / (x - nodes[j])));
    }
    values[row + near] = nearValue;
    derivatives[row + near] = nearValue * logSlope;
  }
  return { values, derivatives };
}

/** 1 / Π (xⱼ − xₖ), with distances in units of a quarter of the span so that it stays in range (Berrut and Trefethen). */
function barycentricWeights(nodes: Float64Array): Float64Array {
  let least = Infinity;
  let most = -Infinity;
  for (let j = 0; j < nodes.length; j++) {
    least = Math.min(least, nodes[j]);
    most = Math.max(most, nodes[j]);
  }
  const scale = 4 / (most - least);
  const weights = new Float64Array(nodes.length);
  for (let j = 0; j < nodes.length; j++) {
    let product = 1;
    for (let k = 0; k < nodes.length; k++) if (k !== j) product *= scale * (nodes[j] - nodes[k]);
    weights[j] = 1 / product;
    if (product !== 0 && Number.isFinite(product)) continue;
    throw new InputError(
      "bad-nodes",
      `Node ${j} of ${nodes.length}, at ${nodes[j]}, has no Lagrange polynomial. Give distinct, finite nodes, 1000 at most.`,
    );
  }
  return weights;
}
