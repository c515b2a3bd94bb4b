// The limits on conditions that join all the nodes of a closed surface in space, applied before a run is assembled.
import { connectedParts, type Facet, type Mesh } from "@anechoic/mesh";
import type { Level } from "../scattering/level.ts";
import { needsSphereMap } from "./open-boundary.ts";
import type { TransientProblem } from "./problem.ts";
import type { Region } from "./region.ts";
import { facetsOn } from "./room.ts";
import { spheresOf } from "./side-shapes.ts";

/** The nodes of a closed surface. A quad has order² to itself, and a triangle half as many. */
const nodesOf = (quads: number, { order }: Level): number => Math.floor(quads * order ** 2) + 2;

const quadsIn = (mesh: Mesh, facets: readonly Facet[]): number =>
  facets.reduce((sum, facet) => sum + mesh.cornersOfFacet(facet).length / 2 - 1, 0);

/** The quads on the largest piece of some sides. */
function mostQuads(mesh: Mesh, sides: readonly string[]): number {
  const facets = sides.flatMap((side) => mesh.boundary(side));
  return Math.max(...connectedParts(mesh, facets).map((part) => quadsIn(mesh, part)));
}

/**
 * Refuses a level whose surfaces have too many nodes: on its mesh, or without that by a lower bound. If `isFree`, the
 * user's number of modes is ignored.
 */
export async function requireSmallSurfaces(
  problem: TransientProblem,
  region: Region,
  level: Level,
  isFree: boolean,
  mesh = region.keepsSize ? region.rough : undefined,
): Promise<void> {
  for (const { open, sides } of region.opens) {
    if (open.type === "kirchhoff") {
      const nodes = nodesOf(mesh ? mostQuads(mesh, sides) : facetsOn(region, sides, level), level);
      (await import("@anechoic/kirchhoff/internal")).requireFewPairs(nodes, nodes, level.order);
    } else if (open.type === "dtn" || (open.type === "open" && needsSphereMap(problem, region, sides))) {
      const areas = spheresOf(region.rough, sides).map(({ radius }) => 4 * Math.PI * radius ** 2);
      if (areas.length === 0) continue;
      const nodes = nodesOf(mesh ? mostQuads(mesh, sides) : Math.max(...areas) / level.size ** 2, level);
      const modes = open.type === "dtn" && !isFree ? open.modes : undefined;
      (await import("@anechoic/dtn/internal")).requireFewHarmonics(sides.join(", "), nodes, modes);
    }
  }
}
