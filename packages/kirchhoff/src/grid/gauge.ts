import type { Point } from "@anechoic/mesh";
import { Matrix, solve } from "ml-matrix";
import type { Lattice } from "./lattice.ts";

/** In cells. */
const REACH = 3;
const OFFSETS = Array.from({ length: 2 * REACH + 1 }, (_, at) => at - REACH);

/** The powers of x, y and z in a cubic. The constant is first. */
const POWERS = [0, 1, 2, 3].flatMap((x) =>
  [0, 1, 2, 3].flatMap((y) => [0, 1, 2, 3].flatMap((z) => (x + y + z <= 3 ? [[x, y, z]] : []))),
);

/** The penalty on the terms of each degree, which settles those that the nodes on one side of a wall leave open. */
const PENALTIES = [0, 1e-12, 1e-9, 1e-3];

/**
 * How to read a component of a field at a point: from the cubic that fits the nodes round it best, with most weight on
 * the nearest. Nodes without a share are left out, so the point may lie on a wall.
 */
export function gaugeAt(
  lattice: Lattice,
  shares: Float64Array,
  point: Point,
): (u: Float64Array, part: number) => number {
  const corner = lattice.point(0);
  const place = point.map((x, axis) => (x - corner[axis]) / lattice.spacing);
  const [xs, ys, zs] = place.map((middle, axis) =>
    OFFSETS.map((offset) => Math.round(middle) + offset).filter((at) => at >= 0 && at < lattice.counts[axis]),
  );
  const normal = POWERS.map(([a, b, c], row) => POWERS.map((_, column) => (row === column ? PENALTIES[a + b + c] : 0)));
  const samples: { node: number; terms: number[] }[] = [];
  for (const indices of xs.flatMap((x) => ys.flatMap((y) => zs.map((z) => [x, y, z])))) {
    const node = indices.reduce((sum, index, axis) => sum + index * lattice.strides[axis], 0);
    const [x, y, z] = indices.map((index, axis) => index - place[axis]);
    const square = x * x + y * y + z * z;
    if (shares[node] === 0 || square > (REACH + 0.5) ** 2) continue;
    const terms = POWERS.map(([a, b, c]) => x ** a * y ** b * z ** c);
    const weighted = terms.map((term) => (term * Math.exp(-square)) / (square + 1e-6));
    for (const [row, left] of weighted.entries())
      for (let at = 0; at < terms.length; at++) normal[row][at] += left * terms[at];
    samples.push({ node, terms: weighted });
  }
  const constant = solve(new Matrix(normal), Matrix.eye(POWERS.length, 1)).to1DArray();
  const nodes = Int32Array.from(samples, ({ node }) => node);
  const weights = Float64Array.from(samples, ({ terms }) =>
    terms.reduce((sum, term, at) => sum + term * constant[at], 0),
  );
  return (u, part) => {
    const components = u.length / lattice.size;
    return weights.reduce((sum, weight, at) => sum + weight * u[components * nodes[at] + part], 0);
  };
}
