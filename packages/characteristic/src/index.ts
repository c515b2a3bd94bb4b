export { type CharacteristicOptions, type Closure, characteristic } from "./characteristic.ts";
export { closureReflection, closureWeights, type Direction, type ThreePointScheme } from "./closures.ts";
export type { Approximant, ConditionOptions } from "./conditions.ts";
export { characteristicReflection, type PlaneMode, type Reflection, type ReflectionOptions } from "./reflection.ts";
