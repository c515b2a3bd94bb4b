/**
 * Absorbing layers: the PML and super-grid layers.
 * @module layers
 */

export { type AddLayerOptions, addLayer } from "./elements/add-layer.ts";
export type { LayerGoal } from "./elements/layer.ts";
export { type PmlOptions, pml } from "./elements/pml.ts";
export type { GridLayerOptions } from "./grid/layer.ts";
export { type GridPmlOptions, gridPml } from "./grid/pml.ts";
export { pmlFrequencies, type UniformPml } from "./grid/pml-modes.ts";
export { type SpongeOptions, sponge } from "./grid/sponge.ts";
export { type SuperGridOptions, type SuperGridProfile, superGrid, superGridProfile } from "./grid/super-grid.ts";
export { type WindowBufferOptions, windowBuffer } from "./grid/window-buffer.ts";
