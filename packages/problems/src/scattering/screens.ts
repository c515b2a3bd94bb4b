// Walls that have cells on both sides: what they fence off, and thin screens across which the field may jump.
import { connectedParts, type Facet, Mesh } from "@anechoic/mesh";
import { facetKey } from "@anechoic/mesh/internal";

/** The cells that cannot be reached from some facets without crossing others. */
export function cutOff(mesh: Mesh, from: readonly Facet[], fence: readonly Facet[]): Set<number> {
  const closed = new Set(fence.flatMap((facet) => [facet, mesh.across(facet) ?? facet].map(facetKey)));
  const reached = new Set(from.map(({ cell }) => cell));
  for (const cell of reached) {
    for (let side = 0; side < 6; side++) {
      const next = closed.has(facetKey({ cell, side })) ? undefined : mesh.across({ cell, side });
      if (next) reached.add(next.cell);
    }
  }
  return new Set([...mesh.shapes.keys()].filter((cell) => !reached.has(cell)));
}

/** The cells round a vertex that can be reached from one of them without crossing a slit. */
function fanOf(mesh: Mesh, first: number, vertex: number, slit: ReadonlySet<number>): Set<number> {
  const fan = new Set([first]);
  for (const cell of fan) {
    for (const side of mesh.cornersOf(cell).keys()) {
      const facet = { cell, side };
      const next = slit.has(facetKey(facet)) ? undefined : mesh.across(facet);
      if (next && mesh.cornersOfFacet(facet).includes(vertex)) fan.add(next.cell);
    }
  }
  return fan;
}

/** Gives each fan of cells along some facets a vertex of its own. At a free end there is only one fan. */
function partedVertices(mesh: Mesh, facets: readonly Facet[]): { vertices: Float64Array; corners: Int32Array } {
  const slit = new Set(facets.map(facetKey));
  const cells = mesh.shapes.map((_, cell) => [...mesh.cornersOf(cell)]);
  const added: number[] = [];
  const keepers = new Map<number, Set<number>>();
  for (const facet of facets) {
    for (const vertex of mesh.cornersOfFacet(facet)) {
      if (keepers.get(vertex)?.has(facet.cell) || !cells[facet.cell].includes(vertex)) continue;
      const fan = fanOf(mesh, facet.cell, vertex, slit);
      if (keepers.has(vertex)) {
        for (const cell of fan) cells[cell][cells[cell].indexOf(vertex)] = mesh.vertexCount + added.length / 2;
        added.push(mesh.vertices[2 * vertex], mesh.vertices[2 * vertex + 1]);
      } else keepers.set(vertex, fan);
    }
  }
  return { vertices: Float64Array.from([...mesh.vertices, ...added]), corners: Int32Array.from(cells.flat()) };
}

/**
 * Slits a plane mesh along the inner parts of its hard and impedance walls, so that each has two faces. A wall that
 * would cut cells off is left as it is, for its term to refuse.
 */
export function withScreens(mesh: Mesh, conditions: ReadonlyMap<string, { readonly type: string }>): Mesh {
  if (mesh.dimension !== 2) return mesh;
  const boundaries = new Map<string, readonly Facet[]>(mesh.boundaries);
  const faces = [...conditions].flatMap(([name, { type }]) => {
    const facets = type === "hard" || type === "impedance" ? mesh.boundary(name) : [];
    const inner = facets.filter((facet) => mesh.across(facet));
    if (inner.length === 0) return [];
    const backs = inner.flatMap((facet) => mesh.across(facet) ?? []);
    boundaries.set(name, [...facets, ...backs]);
    return [...inner, ...backs];
  });
  if (faces.length === 0 || cutOff(mesh, connectedParts(mesh)[0], faces).size > 0) return mesh;
  const { shapes, labels, regions } = mesh;
  return new Mesh({
    dimension: 2,
    ...partedVertices(mesh, faces),
    shapes,
    labels,
    geometry: mesh,
    regions,
    boundaries,
  });
}
