import type { Mesh } from "@anechoic/mesh";
import { separate } from "@anechoic/mesh/internal";
import { KeyError } from "../file/document.ts";
import type { Domain } from "./domain.ts";
import { matchGroups, withDistinctNames } from "./groups.ts";
import { meshDomain } from "./mesh-domain.ts";
import { isOpen, type ScatteringOpenBoundary } from "./open-boundary.ts";
import type { ScatteringWall } from "./problem.ts";

/** The domain of a user's mesh. If that is in several pieces, each has its own circle, and the multiple DtN map joins them. */
export async function piecesDomain(
  mesh: Mesh,
  conditions: ReadonlyMap<string, ScatteringWall | ScatteringOpenBoundary>,
  isLossy: boolean,
): Promise<Domain> {
  const [perturbed] = [...conditions].find(([, { type }]) => type === "perturbed-dtn") ?? [];
  if (perturbed !== undefined) {
    const message = "A perturbed circle is fitted to obstacles. With a mesh, take open, which extends it to a circle.";
    throw new KeyError(["boundaries", perturbed], "not-a-circle", message);
  }
  if (separate(mesh).length === 1) return meshDomain(mesh, conditions, isLossy);
  const named = withDistinctNames(mesh);
  const matched = [...matchGroups(named, conditions)];
  const parts = separate(named).map((piece) => {
    const own = matched.filter(([name]) => piece.boundaries.has(name) || piece.regions.has(name));
    const [stray] = own.find(([, { type }]) => isOpen({ type }) && type !== "open" && type !== "multiple-dtn") ?? [];
    if (stray !== undefined) {
      const message = "The mesh is in several pieces, which only open or multiple-dtn can join.";
      throw new KeyError(["boundaries", stray], "not-around", message);
    }
    // As in a lossy medium, an ellipse will not do.
    return meshDomain(piece, new Map(own), true);
  });
  return (await import("./several-circles.ts")).joinDomains(parts, parts[0].open);
}
