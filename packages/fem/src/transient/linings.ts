// A wall with ∂u/∂ν + αu + (λ/c) u̇ = 0 that meets the end of a guide goes on beyond it, and so is felt by the fields
// and the modes on that end.

import { gaussRule, lagrangeBasis } from "@anechoic/math";
import { distance } from "@anechoic/math/internal";
import type { Point } from "@anechoic/mesh";
import type { Trace } from "../space/trace.ts";

/** A wall that adds ∫ weight v u dS to K, or ∫ weight v u̇ dS to C. */
export interface Lining {
  readonly trace: Trace;
  readonly part: "stiffness" | "damping";
  weight(point: Point, normal: Point): number;
}

/** The weight of each node of an edge in an integral along it. */
function edgeWeights(points: readonly Point[]): Float64Array {
  const reach = (from: Point): number => Math.max(...points.map((point) => distance(from, point)));
  const end = points.reduce((farthest, point) => (reach(point) > reach(farthest) ? point : farthest));
  const rule = gaussRule(points.length, [0, reach(end)]);
  const { values } = lagrangeBasis(
    Float64Array.from(points, (point) => distance(end, point)),
    rule.points,
  );
  return Float64Array.from(points, (_, node) =>
    rule.weights.reduce((sum, weight, at) => sum + weight * values[at * points.length + node], 0),
  );
}

/** For each node of a trace, ∮ weight v round the trace's rim, where the linings of one part meet it. */
export function rimWeights(linings: readonly Lining[], part: Lining["part"], trace: Trace): Float64Array {
  const { mesh, azimuthalOrder } = trace.space;
  const nodeOf = new Map(Array.from(trace.unknowns, (unknown, node) => [unknown, node]));
  const sums = new Float64Array(trace.size);
  for (const wall of linings.filter((lining) => lining.part === part)) {
    for (const rule of wall.trace.quadrature()) {
      const nodes = Array.from(rule.nodes).flatMap((node) => nodeOf.get(wall.trace.unknowns[node]) ?? []);
      if (nodes.length < Math.max(1, mesh.dimension - 1)) continue;
      const points = nodes.map((node) => trace.point(node));
      const weights =
        mesh.dimension === 3 ? edgeWeights(points) : [azimuthalOrder === undefined ? 1 : 2 * Math.PI * points[0][1]];
      for (const [at, node] of nodes.entries()) sums[node] += weights[at] * wall.weight(points[at], rule.normal(0));
    }
  }
  return sums;
}
