import { InputError } from "@anechoic/core";
import { type Facet, type Mesh, referenceCells } from "@anechoic/mesh";
import { sideShape } from "@anechoic/mesh/internal";
import { carry, latticeCorners } from "../lattice.ts";
import { latticeIndex, type MeshNodes } from "../nodes.ts";
import { completeType, type ElementType } from "./element-types.ts";

/** A physical group. */
export interface Group {
  readonly dimension: number;
  readonly tag: number;
  readonly name: string;
}

/** Elements of one type that are in the same physical groups. */
export interface Entity {
  readonly tag: number;
  readonly type: ElementType;
  readonly groups: readonly number[];
  /** The tag of each element. */
  readonly tags: number[];
  /** The nodes of one element after another, counted from 0. */
  readonly nodes: number[];
}

/** Sorts a mesh's named facets and its cells into entities, facets first. */
export function sortIntoEntities(mesh: Mesh, nodes: MeshNodes, order: number): { groups: Group[]; entities: Entity[] } {
  const groups: Group[] = [];
  const addGroup = (dimension: number, name: string): number =>
    groups.push({ dimension, tag: groups.length + 1, name: checkedName(name) });
  const entities = new Map<string, Entity>();
  const entityOf = (type: ElementType, tags: readonly number[]): Entity => {
    const key = `${type.code} ${tags}`;
    if (!entities.has(key)) entities.set(key, { tag: entities.size + 1, type, groups: tags, tags: [], nodes: [] });
    return entities.get(key) as Entity;
  };
  const cellTags = tagsOfCells(mesh);
  let lastTag = cellTags.reduce((highest, tag) => Math.max(highest, tag));
  const nodesOnSide = sideNodes(mesh, order);
  for (const { facet, tags } of namedFacets(mesh, (name) => addGroup(mesh.dimension - 1, name))) {
    const entity = entityOf(completeType(sideShape(mesh.shapes[facet.cell], facet.side), order), [...tags]);
    entity.tags.push(++lastTag);
    for (const node of nodesOnSide(facet)) entity.nodes.push(nodes.ofCells[nodes.starts[facet.cell] + node]);
  }
  const regionsOf = mesh.shapes.map((): number[] => []);
  for (const [name, cells] of mesh.regions) {
    const tag = addGroup(mesh.dimension, name);
    for (const cell of new Set(cells)) regionsOf[cell].push(tag);
  }
  mesh.shapes.forEach((shape, cell) => {
    const entity = entityOf(completeType(shape, order), regionsOf[cell]);
    entity.tags.push(cellTags[cell]);
    for (let at = nodes.starts[cell]; at < nodes.starts[cell + 1]; at++) entity.nodes.push(nodes.ofCells[at]);
  });
  return { groups, entities: [...entities.values()] };
}

function checkedName(name: string): string {
  if (name !== "" && name === name.trim() && !/["\p{Cc}]/u.test(name) && new TextEncoder().encode(name).length <= 128) {
    return name;
  }
  const rule = "1 to 128 bytes, with no double quote, no control character and no space at either end";
  throw new InputError("bad-name", `Gmsh cannot hold the name ${JSON.stringify(name)}. Rename it: it must be ${rule}.`);
}

/** The mesh's labels if they can serve as element tags, so that messages and Gmsh agree. Otherwise 1, 2, … */
function tagsOfCells({ labels, shapes }: Mesh): number[] {
  const tags = Array.from(labels ?? []);
  const serve =
    new Set(tags).size === shapes.length && tags.every((tag) => Number.isInteger(tag) && tag > 0 && tag < 1e9);
  return serve ? tags : shapes.map((_, cell) => cell + 1);
}

/** Each facet that is in a boundary, once, with the tags of all its boundaries. */
function namedFacets(mesh: Mesh, tagOf: (name: string) => number): Iterable<{ facet: Facet; tags: Set<number> }> {
  const named = new Map<number, { facet: Facet; tags: Set<number> }>();
  const codeOf = ({ cell, side }: Facet): number => side * mesh.cellCount + cell;
  for (const [name, facets] of mesh.boundaries) {
    const tag = tagOf(name);
    for (const facet of facets) {
      const key = Math.min(codeOf(facet), codeOf(mesh.across(facet) ?? facet));
      const entry = named.get(key) ?? { facet, tags: new Set() };
      entry.tags.add(tag);
      named.set(key, entry);
    }
  }
  return named.values();
}

/** A look-up of the nodes of a facet's element among those of its cell. */
function sideNodes(mesh: Mesh, order: number): (facet: Facet) => readonly number[] {
  const tables = new Map(
    [...new Set(mesh.shapes)].map((shape) => {
      const placeOf = latticeIndex(completeType(shape, order).nodes);
      const corners = latticeCorners(shape, order);
      const sides = referenceCells[shape].sides.map((side, index) => {
        const { nodes, dimension } = completeType(sideShape(shape, index), order);
        const ends = [corners[side[1]], corners[side[side.length - 1]]].slice(0, dimension);
        return carry(nodes, order, corners[side[0]], ...ends).map(placeOf);
      });
      return [shape, sides];
    }),
  );
  return ({ cell, side }) => (tables.get(mesh.shapes[cell]) as number[][])[side];
}
