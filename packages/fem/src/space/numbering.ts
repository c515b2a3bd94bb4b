import { InputError } from "@anechoic/core";
import { type Mesh, referenceCells } from "@anechoic/mesh";
import { cornerWeights, EntityTable } from "@anechoic/mesh/internal";
import { type Element, nodeCount } from "../elements/element.ts";
import { remembered } from "../elements/table.ts";

/** The nodes of an element that lie inside one of its corners, edges or faces, or inside the cell. */
interface Entity {
  readonly corners: number[];
  readonly nodes: number[];
  /** The weight of each of those corners at each of those nodes. */
  readonly weights: number[][];
  /** The nodes in the order that all neighbours agree on, for each ranking of the corners met so far. */
  readonly orders: Map<number, number[]>;
}

const ROUNDING = 1e-12;

const entitiesOf = remembered((element: Element): Entity[] => {
  const { corners, dimension } = referenceCells[element.shape];
  const weights = new Float64Array(corners.length);
  const entities = new Map<string, Entity>();
  for (let node = 0; node < nodeCount(element); node++) {
    cornerWeights(element.shape, element.nodes, node * dimension, weights);
    const support = [...corners.keys()].filter((corner) => weights[corner] > ROUNDING);
    const entity: Entity = entities.get(support.join()) ?? {
      corners: support,
      nodes: [],
      weights: [],
      orders: new Map(),
    };
    entities.set(support.join(), entity);
    entity.nodes.push(node);
    entity.weights.push(support.map((corner) => weights[corner]));
  }
  return [...entities.values()];
});

/** For each side of an element, the nodes that lie on it. */
export const sideNodes = remembered((element: Element): Int32Array[] =>
  referenceCells[element.shape].sides.map((side) =>
    Int32Array.from(
      entitiesOf(element)
        .filter((entity) => entity.corners.every((corner) => side.includes(corner)))
        .flatMap((entity) => entity.nodes),
    ).sort(),
  ),
);

/** The reference coordinates of those nodes. */
export const sideNodePoints = remembered((element: Element): Float64Array[] => {
  const { dimension } = referenceCells[element.shape];
  return sideNodes(element).map((nodes) =>
    new Float64Array(nodes.length * dimension).map(
      (_, at) => element.nodes[nodes[Math.floor(at / dimension)] * dimension + (at % dimension)],
    ),
  );
});

/** Sorts a shared entity's nodes by the weights of its corners, taken in the order of their vertex numbers. */
function agreedOrder(entity: Entity, vertices: Int32Array, offset: number): number[] {
  const { corners, nodes, weights, orders } = entity;
  if (nodes.length === 1) return nodes;
  let ranking = 0;
  for (let first = 1; first < corners.length; first++) {
    for (let second = 0; second < first; second++) {
      ranking = 2 * ranking + (vertices[offset + corners[first]] < vertices[offset + corners[second]] ? 1 : 0);
    }
  }
  let order = orders.get(ranking);
  if (!order) {
    const ranked = [...corners.keys()].sort((a, b) => vertices[offset + corners[a]] - vertices[offset + corners[b]]);
    const compare = (a: number, b: number): number =>
      ranked.map((corner) => weights[b][corner] - weights[a][corner]).find((gap) => Math.abs(gap) > ROUNDING) ?? 0;
    order = [...nodes.keys()].sort(compare).map((index) => nodes[index]);
    orders.set(ranking, order);
  }
  return order;
}

/** The unknown at each node of each cell. */
export interface Numbering {
  readonly size: number;
  readonly unknowns: Int32Array;
  /** Where each cell starts in `unknowns`, and where the last ends. */
  readonly start: Int32Array;
}

/** The most nodes, counted cell by cell, that a space may have. */
const MAX_NODES = 500e6;

/** Numbers the nodes so that cells share those on their common corners, edges and faces, in any dimension. */
export function numberUnknowns(mesh: Mesh, elementOf: (cell: number) => Element): Numbering {
  const start = new Int32Array(mesh.cellCount + 1);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    start[cell + 1] = start[cell] + nodeCount(elementOf(cell));
    if (start[cell + 1] <= MAX_NODES) continue;
    throw new InputError("too-large", `The cells have over ${MAX_NODES} nodes. Take a lower order or a coarser mesh.`);
  }
  const unknowns = new Int32Array(start[mesh.cellCount]);
  const shared = new EntityTable(mesh.vertexCount);
  const firstUnknown: number[] = [];
  let size = 0;
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const offset = mesh.cornerStart[cell];
    for (const entity of entitiesOf(elementOf(cell))) {
      let first = size;
      let nodes = entity.nodes;
      if (entity.corners.length < mesh.cornerStart[cell + 1] - offset) {
        const number = shared.add(mesh.corners, offset, entity.corners);
        if (number === firstUnknown.length) firstUnknown.push(size);
        first = firstUnknown[number];
        nodes = agreedOrder(entity, mesh.corners, offset);
      }
      if (first === size) size += nodes.length;
      for (let index = 0; index < nodes.length; index++) unknowns[start[cell] + nodes[index]] = first + index;
    }
  }
  return { size, unknowns, start };
}
