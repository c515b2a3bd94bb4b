import { requireInteger } from "@anechoic/core";
import type { Side } from "@anechoic/grid/internal";

/** What every layer on a grid may be told. */
export interface GridLayerOptions {
  /** Its thickness in cells, which are added outside the domain: one number, or one for each side by name. */
  readonly cells?: number | Readonly<Record<string, number>>;
  /** Layers on opposite sides are joined, unless this is false: then each ends by itself. */
  readonly joined?: boolean;
}

/** The thickness and the end of the layer on a side. */
export function layerOn(side: Side, options: GridLayerOptions, usualCells: number): { cells: number; wraps: boolean } {
  const cells = (typeof options.cells === "object" ? options.cells[side.name] : options.cells) ?? usualCells;
  return {
    cells: requireInteger(`The number of cells in the ${side.name} layer`, cells, 2),
    wraps: options.joined ?? true,
  };
}
