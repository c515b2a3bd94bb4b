import { scaleOf } from "../curves/plane.ts";
import { EntityTable } from "../entities.ts";
import { addCornerField } from "../generate/bend.ts";
import { MAX_CELLS, requireCellCount } from "../generate/grid.ts";
import { type Facet, type Geometry, Mesh } from "../mesh.ts";
import { type CellShape, referenceCells } from "../reference-cell.ts";

/** A way to cut a plane unit cell into smaller cells. */
export interface Pattern {
  /** In the unit cell, one after another. The corners come first. */
  readonly points: Float64Array;
  /** The points strictly inside each side, in its direction. */
  readonly onSide: readonly (readonly number[])[];
  /** The points at the corners of each child, anticlockwise. */
  readonly children: readonly Int32Array[];
  /** The sides of children that make up each side, with the child in place of the cell. */
  readonly facets: readonly (readonly Facet[])[];
}

/** Completes a pattern. Points that follow the corners are numbered from 3 in a triangle and from 4 in a quad. */
export function pattern(
  shape: CellShape,
  extra: readonly (readonly number[])[],
  onSide: number[][],
  children: number[][],
): Pattern {
  const { corners, sides } = referenceCells[shape];
  const facets = sides.map(([from, to], side) => {
    const stops = [from, ...onSide[side], to];
    return stops.slice(1).map((stop, k) => {
      const sideOf = (child: number[]): number =>
        child.findIndex((point, at) => point === stops[k] && child[(at + 1) % child.length] === stop);
      const cell = children.findIndex((child) => sideOf(child) >= 0);
      return { cell, side: sideOf(children[cell]) };
    });
  });
  return {
    points: Float64Array.from([...corners, ...extra].flat()),
    onSide,
    facets,
    children: children.map((child) => Int32Array.from(child)),
  };
}

/** A child that is this much smaller than a cell departs from a straight one by less than rounding. */
function straightBelow(mesh: Mesh, cell: number): number {
  const { extent, noise } = scaleOf(Array.from(mesh.cornersOf(cell), (vertex) => mesh.vertex(vertex)));
  return Math.sqrt(noise / extent);
}

/** The degree of a child of a curved cell. */
function childDegree(shape: CellShape, degree: number, { points }: Pattern, child: Int32Array, least: number): number {
  const step = (k: number, axis: number): number =>
    Math.abs(points[2 * child[(k + 1) % child.length] + axis] - points[2 * child[k] + axis]);
  const steps = [...child.keys()].map((k) => [step(k, 0), step(k, 1)]);
  if (Math.max(...steps.flat()) < least) return 1;
  return shape === "quad" && steps.some(([u, v]) => u * v > 0) ? 2 * degree : degree;
}

function childGeometry(mesh: Mesh, patterns: readonly (Pattern | undefined)[], first: Int32Array): Geometry {
  const parents = new Int32Array(first[mesh.cellCount]);
  const degrees = new Float32Array(parents.length).fill(1);
  for (let parent = 0; parent < mesh.cellCount; parent++) {
    const [own, degree] = [patterns[parent], mesh.degree(parent)];
    const least = own && degree > 1 ? straightBelow(mesh, parent) : 0;
    for (let cell = first[parent]; cell < first[parent + 1]; cell++) {
      parents[cell] = parent;
      if (degree > 1)
        degrees[cell] = own
          ? childDegree(mesh.shapes[parent], degree, own, own.children[cell - first[parent]], least)
          : degree;
    }
  }
  return {
    degree: (cell) => degrees[cell],
    place(cell, reference) {
      const parent = parents[cell];
      const own = patterns[parent];
      if (!own) return mesh.place(parent, reference);
      const child = own.children[cell - first[parent]];
      const inParent = new Float64Array(reference.length);
      addCornerField(child.length === 3 ? "triangle" : "quad", child, own.points, reference, inParent);
      return mesh.place(parent, inParent);
    },
  };
}

/** Numbers and places the points of patterns, once for the two cells that share a side. */
class PointNumbering {
  readonly coordinates: number[];
  readonly #mesh: Mesh;
  readonly #edges: EntityTable;
  readonly #firstOnEdge: number[] = [];

  constructor(mesh: Mesh) {
    this.#mesh = mesh;
    this.#edges = new EntityTable(mesh.vertexCount);
    this.coordinates = Array.from(mesh.vertices);
  }

  /** The vertex at each point of a cell's pattern. */
  number(cell: number, { points, onSide }: Pattern): number[] {
    const mesh = this.#mesh;
    const corners = mesh.cornersOf(cell);
    const placed = mesh.place(cell, points);
    const add = (point: number): number => this.coordinates.push(placed[2 * point], placed[2 * point + 1]) / 2 - 1;
    const numbers: number[] = new Array(points.length / 2);
    referenceCells[mesh.shapes[cell]].sides.forEach((ends, side) => {
      numbers[side] = corners[side];
      const ascending = corners[ends[0]] < corners[ends[1]] ? onSide[side] : onSide[side].toReversed();
      const edge = this.#edges.add(corners, 0, ends);
      if (edge === this.#firstOnEdge.length) {
        this.#firstOnEdge.push(this.coordinates.length / 2);
        ascending.forEach(add);
      }
      for (let k = 0; k < ascending.length; k++) numbers[ascending[k]] = this.#firstOnEdge[edge] + k;
    });
    for (let point = corners.length; point < numbers.length; point++) numbers[point] ??= add(point);
    return numbers;
  }
}

/** Cuts each cell by its pattern, if it has one. Neighbours' patterns must cut the side they share alike. */
export function subdivide(mesh: Mesh, patterns: readonly (Pattern | undefined)[]): Mesh {
  const first = new Int32Array(mesh.cellCount + 1);
  for (let cell = 0; cell < mesh.cellCount; cell++)
    first[cell + 1] = first[cell] + (patterns[cell]?.children.length ?? 1);
  requireCellCount(first[mesh.cellCount], 4 * MAX_CELLS);
  const numbering = new PointNumbering(mesh);
  const shapes: CellShape[] = [];
  const corners: number[] = [];
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const own = patterns[cell];
    const numbers = own && numbering.number(cell, own);
    for (const child of own?.children ?? [mesh.cornersOf(cell)]) {
      shapes.push(child.length === 3 ? "triangle" : "quad");
      for (let k = 0; k < child.length; k++) corners.push(numbers ? numbers[child[k]] : child[k]);
    }
  }
  const childrenOf = (cells: Int32Array): number[] => {
    const children: number[] = [];
    for (const cell of cells) for (let child = first[cell]; child < first[cell + 1]; child++) children.push(child);
    return children;
  };
  const partsOf = ({ cell, side }: Facet): Facet[] =>
    (patterns[cell]?.facets[side] ?? [{ cell: 0, side }]).map((part) => ({
      cell: first[cell] + part.cell,
      side: part.side,
    }));
  return new Mesh({
    dimension: 2,
    vertices: new Float64Array(numbering.coordinates),
    shapes,
    corners: new Int32Array(corners),
    regions: [...mesh.regions].map(([name, cells]) => [name, childrenOf(cells)]),
    boundaries: [...mesh.boundaries].map(([name, facets]) => [name, facets.flatMap(partsOf)]),
    geometry: childGeometry(mesh, patterns, first),
  });
}
