import { connectedParts, type Mesh, nameBoundary } from "@anechoic/mesh";
import { facetKey } from "@anechoic/mesh/internal";
import { KeyError } from "../file/document.ts";
import { TRUNCATION } from "./domain.ts";
import { groupCalled, matchGroups, refuse, requireCover, withDistinctNames, withMaterial } from "./groups.ts";
import { isOpen, type ScatteringOpenBoundary } from "./open-boundary.ts";
import type { ScatteringWall } from "./problem.ts";
import { withScreens } from "./screens.ts";

/** A user's mesh whose groups all have their conditions. Its open sides are now one boundary, {@link TRUNCATION}. */
export interface ConditionedMesh {
  readonly mesh: Mesh;
  readonly walls: ReadonlyMap<string, ScatteringWall>;
  readonly open: ScatteringOpenBoundary;
  /** The key that a fault of the open boundary belongs to. */
  readonly openName: string;
}

/** Matches conditions to the groups of a mesh. A group called "outer" is open unless it says otherwise. */
export function conditionMesh(
  read: Mesh,
  conditions: ReadonlyMap<string, ScatteringWall | ScatteringOpenBoundary>,
): ConditionedMesh {
  const given = withDistinctNames(read);
  const matched = matchGroups(given, conditions);
  const outer = groupCalled(given, "outer");
  if (
    outer !== undefined &&
    given.boundaries.has(outer) &&
    ![...matched.values()].some(isOpen) &&
    !matched.has(outer)
  ) {
    matched.set(outer, { type: "open" });
  }
  const opens = [...matched].filter((entry): entry is [string, ScatteringOpenBoundary] => isOpen(entry[1]));
  const walls = new Map([...matched].filter((entry): entry is [string, ScatteringWall] => !isOpen(entry[1])));
  requireCover(
    given,
    [...matched].flatMap(([name, { type }]) => (type === "penetrable" ? [] : name)),
  );
  if (opens.length === 0)
    throw new KeyError(["boundaries"], "no-open-boundary", "No boundary is open, so the wave has no way in.");
  const [[openName, open]] = opens;
  const unlike = opens.find(([, other]) => JSON.stringify(other) !== JSON.stringify(open));
  if (unlike)
    refuse(
      unlike[0],
      "two-conditions",
      `The open sides "${openName}" and "${unlike[0]}" must have the same condition.`,
    );
  const sides = opens.flatMap(([name]) => given.boundary(name));
  const [around] = connectedParts(given);
  const keys = new Set(sides.map(facetKey));
  if (keys.size !== around.length || !around.every((facet) => keys.has(facetKey(facet)))) {
    refuse(openName, "not-around", "The open sides must go all round the mesh, and be nowhere else.");
  }
  let mesh = nameBoundary(given, TRUNCATION, sides);
  for (const [name, { type }] of walls) if (type === "penetrable") mesh = withMaterial(mesh, name, sides);
  const last = new Set(sides.map(({ cell }) => cell));
  for (const [name, { type }] of walls) {
    if (type !== "penetrable" || !mesh.region(name).some((cell) => last.has(cell))) continue;
    const remedy = "Beyond it there is only the surrounding medium: mesh some of that all round.";
    refuse(name, "medium-at-boundary", `"${name}" is penetrable, and reaches the open boundary. ${remedy}`);
  }
  return { mesh: withScreens(mesh, walls), walls, open, openName };
}
