import type { TransientSystem } from "@anechoic/system";
import { Vectors } from "../vectors.ts";
import { Dynamics } from "./dynamics.ts";

/** A function that gives the energy ½ u̇ᵀM u̇ + ½ uᵀK u of a system that has no constraints. */
export async function energyMeter(
  system: TransientSystem,
): Promise<(u: Float64Array, velocity: Float64Array) => number> {
  const dynamics = await Dynamics.of(system, 1);
  const [atRest] = new Vectors(2 * system.size, 1, dynamics.workspace).all;
  const momentum = new Float64Array(system.size);
  return (u, velocity) => {
    atRest.set(u);
    dynamics.computeLoad(0, atRest, []);
    dynamics.stored.mass.multiply(velocity, momentum);
    const { values } = dynamics.load;
    let sum = 0;
    for (let at = 0; at < u.length; at++) sum += velocity[at] * momentum[at] - u[at] * values[at];
    return sum / 2;
  };
}
