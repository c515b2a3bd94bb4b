import { InputError, type Warning } from "@anechoic/core";
import { checkMesh, type Facet, formatPoint, Mesh, referenceCells } from "@anechoic/mesh";
import { EntityTable } from "@anechoic/mesh/internal";
import { spannedAxes } from "./axes.ts";
import type { Contents, Element } from "./contents.ts";
import { NodalGeometry } from "./geometry.ts";
import { collectGroups, warnOfUnusedGroups } from "./groups.ts";

/** No cell has more sides. */
const SIDES = 6;

/** Makes a mesh of the elements of the highest dimension. */
export function assembleMesh(contents: Contents): { mesh: Mesh; warnings: Warning[] } {
  const { elements, elementNodes, coordinates } = contents;
  const dimension = elements.reduce((highest, { type }) => Math.max(highest, type.dimension), 0);
  if (dimension === 0) throw new InputError("bad-mesh", "There are no cells. Mesh it first: gmsh -2, or gmsh -3.");
  const warnings: Warning[] = [];
  const listed = elements.filter(({ type }) => type.dimension === dimension);
  const { cells, cellOf } = distinctCells(contents, listed);
  const axes = spannedAxes(contents, cells, warnings);
  const regions = collectGroups(contents, dimension, listed, cellOf, warnings);
  const sides = elements.filter(({ type, groups }) => type.dimension === dimension - 1 && groups.length > 0);
  const facets = collectGroups(contents, dimension - 1, sides, matchSides(contents, cells, sides), warnings);
  warnOfUnusedGroups(contents, dimension, warnings);
  const toFacet = (code: number): Facet => ({ cell: Math.floor(code / SIDES), side: code % SIDES });
  const mesh = new Mesh({
    dimension,
    ...numberVertices(contents, cells, axes),
    shapes: cells.map(({ type }) => type.shape),
    regions,
    boundaries: [...facets].map(([name, codes]) => [name, Array.from(codes, toFacet)] as const),
    geometry: new NodalGeometry(
      cells,
      ({ start }, node, axis) => coordinates[3 * elementNodes[start + node] + axes[axis]],
    ),
    labels: Float64Array.from(cells, ({ tag }) => tag),
  });
  checkMesh(mesh);
  warnOfCracks(mesh, warnings);
  return { mesh, warnings };
}

/** Parts that were meshed apart have separate vertices where they touch, and no wave passes between them. */
function warnOfCracks(mesh: Mesh, warnings: Warning[]): void {
  const { dimension, vertices } = mesh;
  const pointOf = (vertex: number): Float64Array => vertices.subarray(dimension * vertex, dimension * (vertex + 1));
  const grain = 1e-13 * vertices.reduce((largest, coordinate) => Math.max(largest, Math.abs(coordinate)), 0);
  const places = new Set<string>();
  for (const vertex of new Set(mesh.rim().flatMap((facet) => mesh.cornersOfFacet(facet)))) {
    const place = Array.from(pointOf(vertex), (coordinate) => Math.round(coordinate / grain)).join();
    if (places.has(place)) {
      const fault = `The mesh has two vertices at ${formatPoint(pointOf(vertex))}, so its cells are not joined there.`;
      const remedy = "Unless a crack is meant, join the parts with Coherence or BooleanFragments, and mesh again.";
      warnings.push({ code: "unjoined-cells", message: `${fault} ${remedy}` });
      return;
    }
    places.add(place);
  }
}

function cornerCount({ type }: Element): number {
  return referenceCells[type.shape].corners.length;
}

/** Format 2 lists an element once for each of its groups. Elements with the same corners are one cell. */
function distinctCells({ elementNodes }: Contents, listed: readonly Element[]): { cells: Element[]; cellOf: number[] } {
  const cells: Element[] = [];
  const mask = 2 ** Math.ceil(Math.log2(2 * listed.length)) - 1;
  const table = new Int32Array(mask + 1).fill(-1);
  const cornersOf = (element: Element): number[] =>
    elementNodes.slice(element.start, element.start + cornerCount(element));
  const cellOf = listed.map((element) => {
    const corners = cornersOf(element);
    if (corners.some((node, index) => corners.indexOf(node) < index)) {
      const fault = `Element ${element.tag}, a ${element.type.shape}, has one node at two of its corners.`;
      throw new InputError("bad-mesh", `${fault} Mesh again without collapsed cells.`);
    }
    const isSame = (other: Element): boolean =>
      other.type === element.type && cornersOf(other).every((node) => corners.includes(node));
    let slot = corners.reduce((sum, node) => sum + scramble(node), 0) & mask;
    while (table[slot] >= 0 && !isSame(cells[table[slot]])) slot = (slot + 1) & mask;
    if (table[slot] < 0) table[slot] = cells.push(element) - 1;
    return table[slot];
  });
  return { cells, cellOf };
}

/** A hash of a whole number. Sums of these tell sets apart, whatever their order. */
function scramble(value: number): number {
  const mixed = Math.imul(value, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 6;
}

/** For each of the `sides`, the first side of a cell that it lies on, as SIDES · cell + side, or −1. */
function matchSides(contents: Contents, cells: readonly Element[], sides: readonly Element[]): number[] {
  const { elementNodes } = contents;
  const table = new EntityTable(contents.coordinates.length / 3);
  const entities = sides.map((side) => table.add(elementNodes, side.start, [0, 1, 2, 3].slice(0, cornerCount(side))));
  const owners = new Int32Array(table.count).fill(-1);
  cells.forEach(({ type, start }, cell) => {
    referenceCells[type.shape].sides.forEach((corners, side) => {
      const entity = table.find(elementNodes, start, corners);
      if (entity >= 0 && owners[entity] < 0) owners[entity] = SIDES * cell + side;
    });
  });
  return entities.map((entity) => owners[entity]);
}

/** The nodes that are corners of cells become the vertices, in the order of the file. */
function numberVertices(
  { coordinates, elementNodes }: Contents,
  cells: readonly Element[],
  axes: readonly number[],
): { vertices: Float64Array; corners: Int32Array } {
  const cornerNodes = new Int32Array(cells.reduce((sum, cell) => sum + cornerCount(cell), 0));
  let filled = 0;
  for (const cell of cells) {
    for (let corner = 0; corner < cornerCount(cell); corner++)
      cornerNodes[filled++] = elementNodes[cell.start + corner];
  }
  const vertexOf = new Int32Array(coordinates.length / 3).fill(-1);
  for (const node of cornerNodes) vertexOf[node] = 0;
  const vertices: number[] = [];
  for (let node = 0; node < vertexOf.length; node++) {
    if (vertexOf[node] < 0) continue;
    vertexOf[node] = vertices.length / axes.length;
    for (const axis of axes) vertices.push(coordinates[3 * node + axis]);
  }
  return { vertices: Float64Array.from(vertices), corners: cornerNodes.map((node) => vertexOf[node]) };
}
