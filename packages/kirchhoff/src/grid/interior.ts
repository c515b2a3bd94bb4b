// The equations that the leapfrog steps. A field holds its components one after another at each node.
import type { ElasticMedium, OuterMedium } from "../retarded/medium.ts";
import type { Lattice, RimNode } from "./lattice.ts";

/** An equation ü = L u on a lattice, by centered differences. */
export interface Interior {
  readonly components: number;
  /** No eigenvalue of −h² L is larger. */
  readonly radius: number;
  /** Writes L u at some nodes, none of them outermost. */
  accelerate(u: Float64Array, nodes: Int32Array, out: Float64Array): void;
  /** ∂u/∂n, or a component of the traction, summed over the faces of a rim node. */
  flux(u: Float64Array, rim: RimNode, component: number): number;
}

function fluid({ spacing, strides }: Lattice, speed: number): Interior {
  const [, row, sheet] = strides;
  const scale = (speed / spacing) ** 2;
  return {
    components: 1,
    radius: 12 * speed ** 2,
    accelerate(u, nodes, out) {
      for (let index = 0; index < nodes.length; index++) {
        const at = nodes[index];
        out[at] =
          scale * (u[at - 1] + u[at + 1] + u[at - row] + u[at + row] + u[at - sheet] + u[at + sheet] - 6 * u[at]);
      }
    },
    flux: (u, { node, outward }) =>
      strides.reduce((sum, stride, axis) => sum + outward[axis] * (u[node + stride] - u[node - stride]), 0) /
      (2 * spacing),
  };
}

/** Navier's equation, ü = c_T² ∇²u + (c_L² − c_T²) ∇(∇·u). */
function solid(lattice: Lattice, { pressureSpeed, shearSpeed, density }: ElasticMedium): Interior {
  const { spacing } = lattice;
  const strides = lattice.strides.map((stride) => 3 * stride);
  const [along, across] = [pressureSpeed ** 2, shearSpeed ** 2];
  return {
    components: 3,
    radius: 4 * (along + 2 * across),
    accelerate(u, nodes, out) {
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

export function interiorOf(lattice: Lattice, medium: OuterMedium): Interior {
  return "speed" in medium ? fluid(lattice, medium.speed) : solid(lattice, medium);
}
