/**
 * Systems of equations, and the blocks that terms add to them.
 * @module system
 */

export { HarmonicSystem } from "./harmonic-system.ts";
export { addLocalBlock, type SmallMatrix } from "./local-block.ts";
export { Projection } from "./modal-block.ts";
export {
  type Constraint,
  type Force,
  type ForceMaker,
  type TransientMatrices,
  TransientSystem,
} from "./transient-system.ts";
