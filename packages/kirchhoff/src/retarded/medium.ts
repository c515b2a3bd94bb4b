import { InputError, requirePositive } from "@anechoic/core";

/** A uniform, isotropic solid. */
export interface ElasticMedium {
  /** c_L. */
  readonly pressureSpeed: number;
  /** c_T. */
  readonly shearSpeed: number;
  readonly density: number;
}

/** What fills the space outside a surface. */
export type OuterMedium = { readonly speed: number } | ElasticMedium;

/** The speeds of the slowest and of the fastest waves. A medium that is not physical is refused. */
export function speedsOf(medium: OuterMedium): [slowest: number, fastest: number] {
  if ("speed" in medium) return [requirePositive("The speed", medium.speed), medium.speed];
  requirePositive("The density", medium.density);
  const slowest = requirePositive("The shear speed", medium.shearSpeed);
  const fastest = requirePositive("The pressure speed", medium.pressureSpeed);
  if (3 * fastest ** 2 > 4 * slowest ** 2) return [slowest, fastest];
  const message = `The pressure speed, ${fastest}, must be over 2/√3 times the shear speed, ${slowest}.`;
  throw new InputError("bad-value", message);
}
