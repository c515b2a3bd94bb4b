import { InputError } from "@anechoic/core";
import { between, distance, requirePoint, scaleOf } from "../curves/plane.ts";
import { gridLines, requireCellCount, within } from "../generate/grid.ts";
import type { Division } from "../generate/structured.ts";
import { jacobianRange, jacobianRatio } from "../inspect/jacobian.ts";
import { alongFacet, requirePlane } from "../inspect/plane-mesh.ts";
import { type Facet, formatPoint, type Geometry, Mesh, type Point } from "../mesh.ts";
import type { CellShape } from "../reference-cell.ts";
import { SurfaceLayers } from "../solid/extrude-surface.ts";

/** See {@link extrudeBoundary}. */
export interface Extrusion {
  /** Where each point of the boundary goes. It must be smooth along each edge. */
  readonly to: (point: Point) => Point;
  /** A number of equal layers, 1 by default, or the shares of the way at which they meet, from 0 to 1. */
  readonly layers?: Division;
  /** The region that the new cells join or found: "fluid" by default. */
  readonly region?: string;
  /** The name of the far side. If it is the old name, that name moves out. */
  readonly boundary: string;
  /** The name of the flanks, if the boundary has ends. By default each continues the boundary that it leaves. */
  readonly flanks?: string;
}

/** Whether a facet and its image are both straight and uniform, to rounding. */
function staysStraight(mesh: Mesh, facet: Facet, to: (point: Point) => Point): boolean {
  if (mesh.degree(facet.cell) > 1) return false;
  const shares = Float64Array.of(0, 0.13, 0.41, 0.77, 1);
  const images = alongFacet(mesh, facet, shares).map(to);
  const { noise } = scaleOf(images);
  return images.every((image, k) => distance(image, between(images[0], images[4], shares[k])) <= 8 * noise);
}

/** New cells follow the old, facet by facet. In each, u runs outward and v along the facet. */
function layerGeometry(
  mesh: Mesh,
  facets: readonly Facet[],
  lines: readonly number[],
  to: (point: Point) => Point,
): Geometry {
  const layers = lines.length - 1;
  const degrees = facets.map((facet) => (staysStraight(mesh, facet, to) ? 1 : Infinity));
  return {
    degree: (cell) =>
      cell < mesh.cellCount ? mesh.degree(cell) : degrees[Math.floor((cell - mesh.cellCount) / layers)],
    place(cell, reference) {
      if (cell < mesh.cellCount) return mesh.place(cell, reference);
      const added = cell - mesh.cellCount;
      const shares = reference.filter((_, entry) => entry % 2 === 1);
      const placed = new Float64Array(reference.length);
      alongFacet(mesh, facets[Math.floor(added / layers)], shares).forEach((foot, k) => {
        placed.set(between(foot, to(foot), within(lines, added % layers, reference[2 * k])), 2 * k);
      });
      return placed;
    },
  };
}

function append<Item>(groups: Map<string, Item[]>, name: string, items: readonly Item[]): void {
  groups.set(name, (groups.get(name) ?? []).concat(items));
}

/** New cells on some facets of a mesh. They follow the old ones, facet by facet. */
interface AddedLayers {
  /** The facets on the far side. */
  tips(): Facet[];
  /** For each vertex or edge at which the old facets end, its vertices and the facets over it. */
  flanks(): { vertices: number[]; facets: Facet[] }[];
  joined(regions: Map<string, number[]>, boundaries: Map<string, Facet[]>): Mesh;
}

function planeLayers(
  mesh: Mesh,
  facets: readonly Facet[],
  lines: readonly number[],
  to: (point: Point) => Point,
): AddedLayers {
  const layers = lines.length - 1;
  const coordinates = Array.from(mesh.vertices);
  const rays = new Map<number, number[]>();
  const rayFrom = (vertex: number): number[] => {
    const foot = mesh.vertex(vertex);
    const tip = requirePoint(`The image of ${formatPoint(foot)}`, to(foot));
    const ray =
      rays.get(vertex) ??
      lines.map((share, k) => (k === 0 ? vertex : coordinates.push(...between(foot, tip, share)) / 2 - 1));
    rays.set(vertex, ray);
    return ray;
  };
  const corners = Array.from(mesh.corners);
  for (const facet of facets) {
    const [from, onto] = mesh.cornersOfFacet(facet).map(rayFrom);
    for (let layer = 0; layer < layers; layer++)
      corners.push(from[layer], from[layer + 1], onto[layer + 1], onto[layer]);
  }
  const first = (index: number): number => mesh.cellCount + index * layers;
  return {
    tips: () => facets.map((_, index) => ({ cell: first(index) + layers - 1, side: 1 })),
    flanks() {
      const ends = new Map<number, Facet>();
      facets.forEach((facet, index) => {
        mesh.cornersOfFacet(facet).forEach((vertex, end) => {
          if (!ends.delete(vertex)) ends.set(vertex, { cell: first(index), side: 2 * end });
        });
      });
      return [...ends].map(([vertex, { cell, side }]) => ({
        vertices: [vertex],
        facets: Array.from({ length: layers }, (_, layer) => ({ cell: cell + layer, side })),
      }));
    },
    joined: (regions, boundaries) =>
      new Mesh({
        dimension: 2,
        vertices: new Float64Array(coordinates),
        shapes: mesh.shapes.concat(new Array<CellShape>(facets.length * layers).fill("quad")),
        corners: new Int32Array(corners),
        regions,
        boundaries,
        geometry: layerGeometry(mesh, facets, lines, to),
      }),
  };
}

/** The old boundaries, the far side and the flanks. */
function nameSides(
  mesh: Mesh,
  name: string,
  added: AddedLayers,
  { boundary, flanks }: Extrusion,
): Map<string, Facet[]> {
  const boundaries = new Map(
    [...mesh.boundaries].map(([key, own]) => [key, key === name && key === boundary ? [] : [...own]]),
  );
  append(boundaries, boundary, added.tips());
  const extruded = new Set(mesh.boundary(name).map(({ cell, side }) => 6 * cell + side));
  for (const { vertices, facets } of added.flanks()) {
    const leaves = (facet: Facet): boolean =>
      vertices.every((vertex) => mesh.cornersOfFacet(facet).includes(vertex)) &&
      !mesh.across(facet) &&
      !extruded.has(6 * facet.cell + facet.side);
    const names =
      flanks === undefined ? [...mesh.boundaries.keys()].filter((key) => mesh.boundary(key).some(leaves)) : [flanks];
    for (const key of names) append(boundaries, key, facets);
  }
  return boundaries;
}

/** A sound new cell has the orientation of the cell that it is glued to. */
function requireOutward(extruded: Mesh, name: string, facets: readonly Facet[], layers: number): void {
  const oldCount = extruded.cellCount - facets.length * layers;
  for (let cell = oldCount; cell < extruded.cellCount; cell++) {
    const { max } = jacobianRange(extruded, facets[Math.floor((cell - oldCount) / layers)].cell);
    if (jacobianRatio(extruded, cell) > 1e-10 && max * jacobianRange(extruded, cell).max > 0) continue;
    throw new InputError(
      "folded-cell",
      `Extruding boundary "${name}" makes a flat, folded or inward cell: ${extruded.describeCell(cell)}. Its points must move out of the mesh on lines that do not cross.`,
    );
  }
}

/** The shares of the way at which layers meet, from 0 to 1. */
export function shareLines(layers: Division): number[] {
  const lines = gridLines("the layers", layers, 0, 1);
  if (lines[0] === 0 && lines.at(-1) === 1) return lines;
  throw new InputError("bad-value", `Layers must run from 0 to 1, but run from ${lines[0]} to ${lines.at(-1)}.`);
}

/**
 * Glues layers on a boundary, ruled from each point to its image, with exact geometry: quads in the plane, hexahedra
 * and prisms in space. The old boundary keeps its name as an inner one.
 */
export function extrudeBoundary(mesh: Mesh, name: string, extrusion: Extrusion): Mesh {
  if (mesh.dimension !== 3) requirePlane("Extrusion", mesh);
  const facets = mesh.boundary(name);
  const inner = facets.find((facet) => mesh.across(facet));
  if (inner)
    throw new InputError(
      "bad-boundary",
      `Boundary "${name}" cannot be extruded: it runs inside the mesh, by ${mesh.describeCell(inner.cell)}.`,
    );
  const lines = shareLines(extrusion.layers ?? 1);
  const layers = lines.length - 1;
  requireCellCount(facets.length * layers);
  const added =
    mesh.dimension === 2
      ? planeLayers(mesh, facets, lines, extrusion.to)
      : new SurfaceLayers(mesh, facets, lines, extrusion.to);
  const regions = new Map([...mesh.regions].map(([key, cells]) => [key, Array.from(cells)]));
  const cells = Array.from({ length: facets.length * layers }, (_, k) => mesh.cellCount + k);
  append(regions, extrusion.region ?? "fluid", cells);
  const extruded = added.joined(regions, nameSides(mesh, name, added, extrusion));
  requireOutward(extruded, name, facets, layers);
  return extruded;
}
