// The equations that the leapfrog steps. A field holds its components one after another at each node.
import { InputError } from "@anechoic/core";
import type { Point, Varying } from "@anechoic/mesh";
import { type ElasticMedium, type OuterMedium, speedsOf } from "../retarded/medium.ts";
import { addTo, checked } from "./data.ts";
import { fluidRows, outerSpeed, ROW } from "./fluid.ts";
import type { Lattice, RimNode } from "./lattice.ts";
import type { Body } from "./obstacles.ts";

/** An equation ü = L u on a lattice, by centered differences, with its walls. */
export interface Interior {
  readonly components: number;
  readonly outer: OuterMedium;
  /** The greatest speed. */
  readonly fastest: number;
  /** No eigenvalue of −h² L is larger. */
  readonly radius: number;
  /** The share of a source that reaches each node: 1 away from walls, and 0 at those that take no part. */
  readonly shares: Float64Array;
  /** If there are walls: 1 at the nodes that have the mass of a whole cube. */
  readonly isPlain?: Uint8Array;
  /** Writes L u, and what the walls add, at all but the outermost nodes. */
  accelerate(time: number, u: Float64Array, out: Float64Array): void;
  /** Overwrites the nodes that are prescribed. */
  constrain?(time: number, u: Float64Array): void;
  /** ∂u/∂n, or a component of the traction, summed over the faces of a rim node. */
  flux(u: Float64Array, rim: RimNode, component: number): number;
}

const WALL = "The value on an obstacle";

function fluid(lattice: Lattice, speed: (point: Point) => number, bodies: readonly Body[]): Interior {
  const { spacing, strides } = lattice;
  const [, row, sheet] = strides;
  const outer = outerSpeed(lattice, speed);
  const { weights, loads, shares, isPlain, fastest } = fluidRows(lattice, bodies, speed, outer);
  const nodes = lattice.within(1);
  return {
    ...{ components: 1, outer: { speed: outer }, fastest, radius: 12 * fastest ** 2, shares, isPlain },
    accelerate(time, u, out) {
      for (let index = 0; index < nodes.length; index++) {
        const at = nodes[index];
        const first = ROW * at;
        const alongX = weights[first] * u[at - 1] + weights[first + 1] * u[at + 1];
        const alongY = weights[first + 2] * u[at - row] + weights[first + 3] * u[at + row];
        const alongZ = weights[first + 4] * u[at - sheet] + weights[first + 5] * u[at + sheet];
        out[at] = alongX + alongY + alongZ + weights[first + 6] * u[at];
      }
      for (const { node, value, point, weight } of loads)
        addTo(out, node, checked(value(point, time), 1, WALL, point), weight);
    },
    flux: (u, { node, outward }) =>
      strides.reduce((sum, stride, axis) => sum + outward[axis] * (u[node + stride] - u[node - stride]), 0) /
      (2 * spacing),
  };
}

/** Navier's equation, ü = c_T² ∇²u + (c_L² − c_T²) ∇(∇·u). */
function solid(lattice: Lattice, medium: ElasticMedium, bodies: readonly Body[]): Interior {
  if (bodies.some(({ givesFlux }) => givesFlux)) {
    throw new InputError("bad-value", "In a solid an obstacle's wall must give the displacement: soft or dirichlet.");
  }
  const { pressureSpeed, shearSpeed, density } = medium;
  const nodes = lattice.within(1);
  const { spacing } = lattice;
  const strides = lattice.strides.map((stride) => 3 * stride);
  const [along, across] = [pressureSpeed ** 2, shearSpeed ** 2];
  return {
    ...{ components: 3, outer: medium, fastest: speedsOf(medium)[1], radius: 4 * (along + 2 * across) },
    shares: new Float64Array(lattice.size).fill(1),
    constrain(time, u) {
      for (const { value, nodes: held } of bodies) {
        for (const node of held) {
          u.fill(0, 3 * node, 3 * node + 3);
          if (value) addTo(u, node, checked(value(lattice.point(node), time), 3, WALL, lattice.point(node)));
        }
      }
    },
    accelerate(_, u, out) {
      for (let index = 0; index < nodes.length; index++) {
        for (let i = 0; i < 3; i++) {
          const at = 3 * nodes[index] + i;
          let sum = 0;
          for (let j = 0; j < 3; j++) {
            sum += (i === j ? along : across) * (u[at - strides[j]] - 2 * u[at] + u[at + strides[j]]);
            if (i === j) continue;
            const [other, rising, falling] = [at - i + j, strides[i] + strides[j], strides[i] - strides[j]];
            sum +=
              ((along - across) / 4) *
              (u[other + rising] + u[other - rising] - u[other + falling] - u[other - falling]);
          }
          out[at] = sum / spacing ** 2;
        }
      }
    },
    flux(u, { node, outward }, i) {
      const slope = (of: number, by: number): number =>
        (u[3 * node + of + strides[by]] - u[3 * node + of - strides[by]]) / (2 * spacing);
      const swelling = slope(0, 0) + slope(1, 1) + slope(2, 2);
      const shearing = outward.reduce((sum, part, j) => sum + part * (slope(i, j) + slope(j, i)), 0);
      return density * ((along - 2 * across) * swelling * outward[i] + across * shearing);
    },
  };
}

export function interiorOf(
  lattice: Lattice,
  medium: { readonly speed: Varying<number> } | ElasticMedium,
  bodies: readonly Body[],
): Interior {
  if (!("speed" in medium)) return solid(lattice, medium, bodies);
  const { speed } = medium;
  return fluid(lattice, typeof speed === "function" ? speed : () => speed, bodies);
}
