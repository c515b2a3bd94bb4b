import { InputError, requirePositive } from "@anechoic/core";
import type { Term } from "@anechoic/fem";
import { addHarmonicLayer } from "./harmonic.ts";
import type { LayerGoal } from "./layer.ts";
import { addTransientLayer } from "./transient.ts";

/** Settings of {@link pml}. */
export interface PmlOptions extends LayerGoal {
  /** The integral of σ across the layer: a wave that meets it head on comes back times exp(−2 strength). */
  readonly strength?: number;
  /** σ grows as this power of the depth. */
  readonly power?: number;
}

export function checkGoal({ tolerance, gap, angle }: LayerGoal): void {
  if (tolerance !== undefined && !(tolerance > 0 && tolerance < 1)) {
    throw new InputError("bad-value", `The tolerance of a layer must lie between 0 and 1, but is ${tolerance}.`);
  }
  if (gap !== undefined) requirePositive("The gap", gap);
  if (angle === undefined || (angle >= 0 && angle < Math.PI / 2)) return;
  throw new InputError("bad-value", `The angle must be at least 0 and less than π/2 radians, but is ${angle}.`);
}

/**
 * Makes a region of the mesh a perfectly matched layer, in frequency or in time. It is radial if the region starts at a
 * circle or sphere, and Cartesian if it starts at the sides of a box or the ends of a guide, in any orientation. The
 * profile is the weakest that meets the tolerance on the cells at hand; if none does, there is a warning. The field
 * vanishes on the far side, which needs no other condition.
 */
export function pml(region: string, options: PmlOptions = {}): Term {
  checkGoal(options);
  if (options.strength !== undefined) requirePositive("The strength", options.strength);
  if (options.power !== undefined) requirePositive("The power", options.power);
  return {
    name: `pml("${region}")`,
    harmonic: (assembly) => addHarmonicLayer(assembly, region, options),
    transient: (assembly) => addTransientLayer(assembly, region, options),
  };
}
