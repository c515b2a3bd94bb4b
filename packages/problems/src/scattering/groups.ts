// The named groups of a user's mesh, and the conditions that a problem gives them.
import { InputError } from "@anechoic/core";
import { suggestName } from "@anechoic/core/internal";
import { connectedParts, type Facet, formatPoint, Mesh } from "@anechoic/mesh";
import { facetKey } from "@anechoic/mesh/internal";
import { KeyError } from "../file/document.ts";
import { cutOff } from "./screens.ts";

/** Refuses the condition of a group. */
export function refuse(name: string, code: string, message: string): never {
  throw new KeyError(["boundaries", name], code, message);
}

/** The group that a name spells: exactly, or else in another letter case or Unicode form. */
export function groupCalled(mesh: Mesh, name: string): string | undefined {
  const groups = [...new Set([...mesh.boundaries.keys(), ...mesh.regions.keys()])];
  const plain = (word: string): string => word.normalize().trim().toLowerCase();
  const alike = groups.filter((group) => plain(group) === plain(name));
  if (groups.includes(name)) return name;
  const bare = /^(?:surface|volume) (.+)/i.exec(name)?.[1];
  return alike.length === 1 ? alike[0] : bare !== undefined && mesh.regions.has(bare) ? bare : undefined;
}

/**
 * Gmsh numbers curves and surfaces apart, so "1" may be both. Unless that boundary encloses that region, the region
 * becomes "surface 1", or in space "volume 1".
 */
export function withDistinctNames(mesh: Mesh): Mesh {
  const shared = [...mesh.regions.keys()].filter((name) => mesh.boundaries.has(name));
  if (shared.length === 0) return mesh;
  const [around] = connectedParts(mesh);
  const isSkin = (name: string): boolean => {
    const inside = cutOff(mesh, around, mesh.boundary(name));
    const cells = new Set(mesh.region(name));
    const borders = (facet: Facet): boolean => cells.has(facet.cell) || cells.has(mesh.across(facet)?.cell ?? -1);
    return [...cells].every((cell) => inside.has(cell)) && mesh.boundary(name).every(borders);
  };
  const kind = mesh.dimension === 3 ? "volume" : "surface";
  const regions = [...mesh.regions].map(([name, cells]) => {
    return [shared.includes(name) && !isSkin(name) ? `${kind} ${name}` : name, cells] as const;
  });
  return withGroups(mesh, new Map(regions), mesh.boundaries);
}

/** Gives a material both a region and, for the sake of its corners, a boundary of the same name. */
export function withMaterial(mesh: Mesh, name: string, outside: readonly Facet[]): Mesh {
  if (!mesh.regions.has(name)) {
    const inside = cutOff(mesh, outside, mesh.boundary(name));
    if (inside.size === 0) {
      const remedy = `Mesh its inside too, or name a region. ${suggestName(`surface ${name}`, mesh.regions.keys())}`;
      refuse(name, "no-inside", `Boundary "${name}" is penetrable, but it encloses no cells. ${remedy}`);
    }
    return withGroups(mesh, new Map(mesh.regions).set(name, Int32Array.from(inside)), mesh.boundaries);
  }
  if (mesh.boundaries.has(name)) return mesh;
  const inside = new Set(mesh.region(name));
  const skin = [...inside]
    .flatMap((cell) => Array.from({ length: 6 }, (_, side) => ({ cell, side })))
    .filter((facet) => !inside.has(mesh.across(facet)?.cell ?? facet.cell));
  return withGroups(mesh, mesh.regions, new Map(mesh.boundaries).set(name, skin));
}

function withGroups(mesh: Mesh, regions: Mesh["regions"], boundaries: Mesh["boundaries"]): Mesh {
  const { dimension, vertices, shapes, corners, labels } = mesh;
  return new Mesh({ dimension, vertices, shapes, corners, labels, geometry: mesh, regions, boundaries });
}

/** Each side of the rim needs one condition, and no side may have two. */
export function requireCover(mesh: Mesh, names: readonly string[], choices = "soft, hard or open"): void {
  const owners = new Map<number, string>();
  for (const name of names) {
    for (const facet of mesh.boundary(name)) {
      const other = owners.get(facetKey(facet)) ?? name;
      if (other !== name)
        refuse(
          name,
          "two-conditions",
          `"${name}" and "${other}" share sides, so only one of them can have a condition.`,
        );
      owners.set(facetKey(facet), name);
    }
  }
  const bare = mesh.rim().find((facet) => !owners.has(facetKey(facet)));
  if (!bare) return;
  const [name] =
    [...mesh.boundaries].find(([, facets]) => facets.some((facet) => facetKey(facet) === facetKey(bare))) ?? [];
  const vertex = mesh.cornersOfFacet(bare)[0] * mesh.dimension;
  const place = formatPoint(mesh.vertices.subarray(vertex, vertex + mesh.dimension));
  throw new KeyError(
    ["boundaries"],
    "no-condition",
    name === undefined
      ? `The mesh ends at ${place} on a side that is in no group, and so has no condition. Give it a physical group.`
      : `Boundary "${name}" has no condition. Give it one, such as ${choices}.`,
  );
}

/** The same conditions, under the names that their groups have in a mesh. */
export function matchGroups<Condition extends { readonly type: string }>(
  given: Mesh,
  conditions: ReadonlyMap<string, Condition>,
): Map<string, Condition> {
  if (given.boundaries.size === 0) {
    throw new InputError(
      "no-groups",
      "No side of the mesh is in a group, so none can have a condition. Save it with physical groups, and in format 2.2 without -save_all.",
    );
  }
  const matched = new Map<string, Condition>();
  for (const [name, condition] of conditions) {
    const group = groupCalled(given, name);
    const choices = [...given.boundaries.keys(), ...(condition.type === "penetrable" ? given.regions.keys() : [])];
    if (group === undefined)
      refuse(name, "unknown-boundary", `The mesh has no group "${name}". ${suggestName(name, new Set(choices))}`);
    if (!choices.includes(group))
      refuse(name, "unknown-boundary", `"${name}" is a region, which can only be penetrable.`);
    if (matched.has(group)) refuse(name, "two-conditions", `"${group}" is given two conditions.`);
    matched.set(group, condition);
  }
  return matched;
}
