import { InputError } from "@anechoic/core";
import { suggestName } from "@anechoic/core/internal";
import { indices } from "../generate/grid.ts";
import { type Facet, Mesh, type MeshData, type Point } from "../mesh.ts";
import { referenceCells } from "../reference-cell.ts";

function withGroups(mesh: Mesh, groups: Pick<MeshData, "regions" | "boundaries">): Mesh {
  return new Mesh({ ...mesh, geometry: mesh, ...groups });
}

/** The true place of the mean of some corners of a cell. */
function middleOf(mesh: Mesh, cell: number, local?: readonly number[]): Point {
  const { corners } = referenceCells[mesh.shapes[cell]];
  const chosen = local?.map((corner) => corners[corner]) ?? corners;
  const mean = corners[0].map((_, axis) => chosen.reduce((sum, corner) => sum + corner[axis], 0) / chosen.length);
  return Array.from(mesh.place(cell, Float64Array.from(mean)));
}

/** The same number for a facet as seen from either side. */
function facetKey(mesh: Mesh, facet: Facet): number {
  const other = mesh.across(facet) ?? facet;
  return Math.min(6 * facet.cell + facet.side, 6 * other.cell + other.side);
}

/** Takes the chosen members out of their groups, drops groups that this empties, and adds them to one group. */
function regroup<Member>(
  groups: Iterable<readonly [string, Iterable<Member>]>,
  name: string,
  chosen: readonly Member[],
  key: (member: Member) => number,
): Map<string, Member[]> {
  if (chosen.length === 0)
    throw new InputError("empty-group", `Nothing in the mesh was chosen to be named "${name}". Check the condition.`);
  const taken = new Set(chosen.map(key));
  const left = [...groups].map(([own, members]): [string, Member[]] => [
    own,
    [...members].filter((member) => !taken.has(key(member))),
  ]);
  const regrouped = new Map(left.filter(([, members]) => members.length > 0));
  return regrouped.set(name, (regrouped.get(name) ?? []).concat(chosen));
}

/**
 * Moves facets out of their boundaries into the boundary `name`: those listed, such as one of the
 * {@link connectedParts} of the rim, or those of the rim whose middles meet a condition.
 */
export function nameBoundary(
  mesh: Mesh,
  name: string,
  which: readonly Facet[] | ((middle: Point, facet: Facet) => boolean),
): Mesh {
  const middle = ({ cell, side }: Facet): Point => middleOf(mesh, cell, referenceCells[mesh.shapes[cell]].sides[side]);
  const chosen = typeof which === "function" ? mesh.rim().filter((facet) => which(middle(facet), facet)) : which;
  return withGroups(mesh, { boundaries: regroup(mesh.boundaries, name, chosen, (facet) => facetKey(mesh, facet)) });
}

/** Moves the cells whose middles meet a condition out of their regions into the region `name`. */
export function nameRegion(mesh: Mesh, name: string, which: (middle: Point, cell: number) => boolean): Mesh {
  const chosen = [...indices(mesh.cellCount)].filter((cell) => which(middleOf(mesh, cell), cell));
  return withGroups(mesh, { regions: regroup(mesh.regions, name, chosen, (cell) => cell) });
}

/** Renames regions and boundaries, as in `{ west: "inlet" }`. Groups that get the same name merge. */
export function renameParts(mesh: Mesh, names: Readonly<Record<string, string>>): Mesh {
  const known = new Set([...mesh.regions.keys(), ...mesh.boundaries.keys()]);
  const unknown = Object.keys(names).find((name) => !known.has(name));
  if (unknown !== undefined)
    throw new InputError(
      "unknown-group",
      `The mesh has no region or boundary "${unknown}". ${suggestName(unknown, known)}`,
    );
  const merge = <Member>(
    groups: ReadonlyMap<string, Iterable<Member>>,
    key: (member: Member) => number,
  ): Map<string, Member[]> => {
    const merged = new Map<string, Member[]>();
    for (const [old, members] of groups) {
      const name = Object.hasOwn(names, old) ? names[old] : old;
      const all = [...(merged.get(name) ?? []), ...members];
      merged.set(name, [...new Map(all.map((member) => [key(member), member])).values()]);
    }
    return merged;
  };
  return withGroups(mesh, {
    regions: merge(mesh.regions, (cell) => cell),
    boundaries: merge(mesh.boundaries, (facet) => facetKey(mesh, facet)),
  });
}
