/**
 * Discretely nonreflecting boundary conditions for hyperbolic systems.
 * @module characteristic
 */

export { type CharacteristicOptions, type ClosureOrders, characteristic } from "./characteristic.ts";
export { type ClosureDirection, closureReflection, closureWeights, type ThreePointScheme } from "./closures.ts";
export type { Approximant } from "./conditions.ts";
export type { SideConditionOptions } from "./half-plane.ts";
export {
  type CharacteristicReflection,
  type CharacteristicReflectionOptions,
  characteristicReflection,
  type PlaneMode,
} from "./reflection.ts";
export { type FreeMode, type WellPosedness, wellPosedness } from "./well-posedness.ts";
