import { requireInteger, requirePositive } from "@anechoic/core";
import type { Layer, Side } from "@anechoic/grid/internal";

/** What every layer on a grid may be told. */
export interface GridLayerOptions {
  /** Its thickness in cells, which are added outside the domain: one number, or one for each side by name. */
  readonly cells?: number | Readonly<Record<string, number>>;
  /** A length of plain medium in front of it, for data that reach past the domain: one, or one for each side by name. */
  readonly margin?: number | Readonly<Record<string, number>>;
  /** Layers on opposite sides are joined, unless this is false: then each ends by itself. */
  readonly joined?: boolean;
}

/** The thickness and the end of the layer on a side. */
export function layerOn({ name }: Side, options: GridLayerOptions, usualCells: number): Layer {
  const [cells = usualCells, margin = 0] = [options.cells, options.margin].map((given) =>
    typeof given === "object" ? given[name] : given,
  );
  return {
    cells: requireInteger(`The number of cells in the ${name} layer`, cells, 2),
    margin: margin === 0 ? 0 : requirePositive(`The margin of the ${name} layer`, margin),
    wraps: options.joined ?? true,
  };
}
