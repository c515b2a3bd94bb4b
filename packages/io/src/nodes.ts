import { type CellShape, type Mesh, referenceCells } from "@anechoic/mesh";
import { cornerWeights, EntityTable } from "@anechoic/mesh/internal";
import { type LatticePoint, unitCoordinates } from "./lattice.ts";

/** The nodes of one shape of cell, in the order of a file format. */
export interface CellLattice {
  readonly size: number;
  /** The nodes in the unit cell. */
  readonly reference: Float64Array;
  /** The weight of each corner at each node. */
  readonly weights: readonly Float64Array[];
  /** The nodes strictly inside each edge, and each face of a solid. */
  readonly shared: readonly { readonly corners: readonly number[]; readonly nodes: readonly number[] }[];
}

/** Evenly spaced nodes on a mesh. */
export interface MeshNodes {
  readonly count: number;
  /** The nodes of one cell after another. */
  readonly ofCells: Int32Array;
  /** Where each cell starts in {@link ofCells}, and where the last ends. */
  readonly starts: Int32Array;
  readonly lattices: ReadonlyMap<CellShape, CellLattice>;
}

function cellLattice(shape: CellShape, order: number, points: readonly LatticePoint[]): CellLattice {
  const { corners, edges, sides, dimension, factors } = referenceCells[shape];
  const weights = points.map((point) => {
    const whole = new Float64Array(corners.length);
    cornerWeights(shape, point, 0, whole, order);
    return whole.map((weight) => weight / order ** factors.length);
  });
  const isInside = (entity: readonly number[], node: number): boolean =>
    weights[node].every((weight, corner) => weight > 0 === entity.includes(corner));
  const shared = [...edges, ...(dimension === 3 ? sides : [])]
    .map((entity) => ({ corners: entity, nodes: [...points.keys()].filter((node) => isInside(entity, node)) }))
    .filter(({ nodes }) => nodes.length > 0);
  return { size: points.length, reference: unitCoordinates(points, order), weights, shared };
}

/** Gives each node inside an edge or a face the same slot, from whichever cell it is seen. */
class SharedSlots {
  readonly #table: EntityTable;
  readonly #order: number;
  readonly #firstSlots: number[] = [];
  /** The node in each slot, or −1. */
  readonly nodes: number[] = [];

  constructor(vertexCount: number, order: number) {
    this.#table = new EntityTable(vertexCount);
    this.#order = order;
  }

  /** For an edge or face of a cell, a function from a node's corner weights to its slot. */
  on(vertices: Int32Array, corners: readonly number[]): (weights: Float64Array) => number {
    const order = this.#order;
    const count = corners.length;
    const entity = this.#table.add(vertices, 0, corners);
    if (entity === this.#firstSlots.length) {
      this.#firstSlots.push(this.nodes.length);
      for (let left = (order - 1) ** (count > 2 ? 2 : 1); left > 0; left--) this.nodes.push(-1);
    }
    // Steps are counted from the lowest vertex, first towards the lower of its neighbours.
    const origin = corners.reduce((low, corner, at) => (vertices[corner] < vertices[corners[low]] ? at : low), 0);
    const [next, previous] = [corners[(origin + 1) % count], corners[(origin + count - 1) % count]];
    const [first, second] = vertices[next] < vertices[previous] ? [next, previous] : [previous, next];
    return (weights) => {
      const opposite = count === 4 ? weights[corners[(origin + 2) % 4]] : 0;
      const along = Math.round(order * (weights[first] + opposite)) - 1;
      const across = count > 2 ? Math.round(order * (weights[second] + opposite)) - 1 : 0;
      return this.#firstSlots[entity] + along + (order - 1) * across;
    };
  }
}

/** Numbers the nodes of every cell so that neighbours share theirs. Each lattice must list its corners first. */
export function numberNodes(
  mesh: Mesh,
  order: number,
  pointsOf: (shape: CellShape) => readonly LatticePoint[],
): MeshNodes {
  const lattices = new Map(
    [...new Set(mesh.shapes)].map((shape) => [shape, cellLattice(shape, order, pointsOf(shape))]),
  );
  const latticeOf = (cell: number): CellLattice => lattices.get(mesh.shapes[cell]) as CellLattice;
  const starts = new Int32Array(mesh.cellCount + 1);
  for (let cell = 0; cell < mesh.cellCount; cell++) starts[cell + 1] = starts[cell] + latticeOf(cell).size;
  const ofCells = new Int32Array(starts[mesh.cellCount]).fill(-1);
  const ofVertices = new Int32Array(mesh.vertexCount).fill(-1);
  const slots = new SharedSlots(mesh.vertexCount, order);
  let count = 0;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const own = ofCells.subarray(starts[cell], starts[cell + 1]);
    const vertices = mesh.cornersOf(cell);
    vertices.forEach((vertex, corner) => {
      if (ofVertices[vertex] < 0) ofVertices[vertex] = count++;
      own[corner] = ofVertices[vertex];
    });
    const { shared, weights } = latticeOf(cell);
    for (const { corners, nodes } of shared) {
      const slotOf = slots.on(vertices, corners);
      for (const node of nodes) {
        const slot = slotOf(weights[node]);
        if (slots.nodes[slot] < 0) slots.nodes[slot] = count++;
        own[node] = slots.nodes[slot];
      }
    }
    for (let node = 0; node < own.length; node++) if (own[node] < 0) own[node] = count++;
  }
  return { count, ofCells, starts, lattices };
}

/** x, y and z of each node. */
export function placeNodes(mesh: Mesh, { count, ofCells, starts, lattices }: MeshNodes): Float64Array {
  const { dimension } = mesh;
  const coordinates = new Float64Array(3 * count);
  mesh.shapes.forEach((shape, cell) => {
    const { reference, size } = lattices.get(shape) as CellLattice;
    const placed = mesh.place(cell, reference);
    mesh.cornersOf(cell).forEach((vertex, corner) => {
      for (let axis = 0; axis < dimension; axis++)
        placed[dimension * corner + axis] = mesh.vertices[dimension * vertex + axis];
    });
    for (let node = 0; node < size; node++) {
      const at = 3 * ofCells[starts[cell] + node];
      for (let axis = 0; axis < dimension; axis++) coordinates[at + axis] = placed[dimension * node + axis];
    }
  });
  return coordinates;
}

/** A look-up of the place of each point in a lattice. */
export function latticeIndex(points: readonly LatticePoint[]): (point: LatticePoint) => number {
  const places = new Map(points.map((point, place) => [point.join(), place]));
  return (point) => places.get(point.join()) as number;
}
