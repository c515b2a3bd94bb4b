import { type LayerSettings, withLayer } from "../layer.ts";
import { TRUNCATION } from "./domain.ts";
import type { RoundSite, Truncation } from "./open-boundary.ts";

/** A perfectly matched layer round the domain's circle or sphere. */
export function radialLayer(
  settings: LayerSettings,
  { domain, mesh, wavenumber, level, shape = "circle" }: RoundSite,
): Truncation {
  const { radius, singularReach } = domain;
  // A far field is larger than the field that it comes from by about 1/√k.
  const tolerance = Math.max(1e-13, (level.accuracy / 2) * Math.min(1, Math.sqrt(wavenumber.abs())));
  const goal = { order: level.order, wavenumber, tolerance, gap: radius - Math.min(singularReach, domain.reach) };
  const layered = withLayer(mesh, [TRUNCATION], settings, goal);
  const cells = (layered.mesh.cellCount - mesh.cellCount) / mesh.boundary(TRUNCATION).length;
  const depth = `${cells} cell${cells > 1 ? "s" : ""} deep`;
  return {
    mesh: layered.mesh,
    terms: [layered.term],
    description: `perfectly matched layer round a ${shape} of radius ${Number(radius.toPrecision(4))}, ${depth}`,
    allowance: tolerance,
  };
}
