import type { Term } from "@anechoic/fem";
import type { Mesh } from "@anechoic/mesh";
import { KeyError } from "../file/document.ts";
import { type LayerSettings, withLayer } from "../layer.ts";
import type { Site, Truncation } from "./open-boundary.ts";
import { mediumBy } from "./side-shapes.ts";

function touch(mesh: Mesh, one: string, other: string): boolean {
  const verticesOf = (side: string): number[] => mesh.boundary(side).flatMap((facet) => mesh.cornersOfFacet(facet));
  const own = new Set(verticesOf(one));
  return verticesOf(other).some((vertex) => own.has(vertex));
}

/** Sides that meet share a layer, which fills their corners. */
function groupsOf(mesh: Mesh, sides: readonly string[]): string[][] {
  return sides.reduce<string[][]>((groups, side) => {
    const met = groups.filter((group) => group.some((other) => touch(mesh, side, other)));
    return [...groups.filter((group) => !met.includes(group)), [...met.flat(), side]];
  }, []);
}

/** Perfectly matched layers behind some sides. */
export function layeredSides(settings: LayerSettings, site: Site): Truncation {
  const { problem, region, sides, level, reflection, gap } = site;
  for (const other of region.opens.flatMap((open) => open.sides).filter((side) => !sides.includes(side))) {
    const own = sides.find((side) => touch(region.rough, side, other));
    if (own === undefined) continue;
    const message = `The layer on "${own}" meets the open side "${other}", which must then have the same condition.`;
    throw new KeyError(["boundaries", own], "bad-layer", message);
  }
  let { mesh } = site;
  const terms: Term[] = [];
  for (const group of groupsOf(region.rough, sides)) {
    const goal = {
      ...mediumBy(site, group[0]),
      order: level.order,
      endTime: problem.endTime,
      tolerance: reflection,
      gap,
    };
    const layered = withLayer(mesh, group, settings, goal);
    mesh = layered.mesh;
    terms.push(layered.term);
  }
  return { mesh, terms, description: `perfectly matched layer of ${mesh.cellCount - site.mesh.cellCount} cells` };
}
