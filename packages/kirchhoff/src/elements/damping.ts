// The integral of an incoming wave vanishes outside the surface only if the wave solves the equation. The mesh's
// shortest waves do not, so they go round between the two surfaces, and may gain on each trip. They are made of the
// cells' highest polynomials. Damping those between the surfaces leaves all of lower degree alone.
import type { TransientAssembly } from "@anechoic/fem";
import { lobattoRule } from "@anechoic/math";

/** Below this order the highest polynomial carries too much of the field to be damped. */
export const LOWEST_DAMPED_ORDER = 3;

/** Adds damping at a rate on the highest Legendre polynomial along each axis of a cell, if it is a hexahedron. */
export function dampHighestMode({ space, system }: TransientAssembly, cell: number, rate: number): void {
  const { shape, order, nodes } = space.element(cell);
  if (shape !== "hexahedron" || order < LOWEST_DAMPED_ORDER) return;
  const { points, weights } = lobattoRule(order + 1, [0, 1]);
  const places = nodes.map((x) => points.findIndex((point) => Math.abs(point - x) < 1e-9));
  if (places.includes(-1)) return;
  const volume = space.quadrature(cell).weights.reduce((sum, weight) => sum + weight);
  // At the Lobatto points that polynomial alternates in sign, and its square goes as one over the weight.
  const mode = weights.map((weight, place) => (-1) ** place * Math.sqrt(weight / (order + 1)));
  const unknowns = space.unknownsOf(cell);
  for (let axis = 0; axis < 3; axis++) {
    const lines = Array.from({ length: (order + 1) ** 2 }, () => new Int32Array(order + 1));
    unknowns.forEach((unknown, node) => {
      const [along, first, second] = [0, 1, 2].map((turn) => places[3 * node + ((axis + turn) % 3)]);
      lines[first * (order + 1) + second][along] = unknown;
    });
    lines.forEach((rows, line) => {
      const scale = rate * volume * weights[Math.floor(line / (order + 1))] * weights[line % (order + 1)];
      const re = Float64Array.from([...mode].flatMap((left) => [...mode].map((right) => scale * left * right)));
      system.damping.addBlock({ rows, re });
    });
  }
}
