import type { Term } from "@anechoic/fem";
import { type AddLayerOptions, addLayer, type PmlOptions, pml } from "@anechoic/layers";
import type { Mesh } from "@anechoic/mesh";

/** What a user may fix of a perfectly matched layer. */
export type LayerSettings = Pick<AddLayerOptions, "cells" | "thickness"> & Pick<PmlOptions, "strength" | "power">;

/** A mesh with a layer on some sides, and the layer's term. */
export function withLayer(
  mesh: Mesh,
  sides: readonly string[],
  { cells, thickness, strength, power }: LayerSettings,
  goal: AddLayerOptions,
): { mesh: Mesh; term: Term } {
  const region = `layer on ${sides.join(", ")}`;
  const { tolerance, gap } = goal;
  return {
    mesh: addLayer(mesh, sides, { ...goal, region, cells, thickness }),
    term: pml(region, { tolerance, gap, strength, power }),
  };
}
