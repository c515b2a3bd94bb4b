// The elimination tree of an ordered graph (Liu 1990). Its nodes are positions in the order.
import { Ints } from "../common/arrays";
import { Graph, release, scratch, scratchMark } from "./graph";

/** The parent of a root. */
export const NONE = -1;

/** The position of each vertex. */
export function positionsOf(order: Ints, size: i32): Ints {
  const positions = scratch(size);
  for (let k = 0; k < size; k++) positions[order[k]] = k;
  return positions;
}

function findParents(graph: Graph, order: Ints, parents: Ints): void {
  const positions = positionsOf(order, graph.size);
  const neighbours = graph.neighbours;
  const ancestors = scratch(graph.size);
  for (let k = 0; k < graph.size; k++) {
    parents[k] = NONE;
    ancestors[k] = k;
    for (let e = graph.start[order[k]], end = graph.start[order[k] + 1]; e < end; e++) {
      for (let node = positions[neighbours[e]]; node < k; ) {
        const above = ancestors[node];
        ancestors[node] = k;
        if (above === node) parents[node] = k;
        node = above === node ? k : above;
      }
    }
  }
}

/** Rearranges the order, without changing its fill, so that each subtree is a run; writes each position's parent. */
export function postorder(graph: Graph, order: Ints, parents: Ints): void {
  const size = graph.size;
  const mark = scratchMark();
  const oldParents = scratch(size);
  findParents(graph, order, oldParents);
  const sizes = scratch(size).fill(1, size);
  for (let k = 0; k < size; k++) if (oldParents[k] !== NONE) sizes[oldParents[k]] += sizes[k];

  const oldOrder = scratch(size);
  oldOrder.copy(order, size);
  const places = scratch(size);
  // The end of the room that is left for a node's children.
  const ends = scratch(size);
  for (let k = size - 1, rootEnd = size; k >= 0; k--) {
    const parent = oldParents[k];
    const place = (parent === NONE ? rootEnd : ends[parent]) - 1;
    if (parent === NONE) rootEnd -= sizes[k];
    else ends[parent] -= sizes[k];
    places[k] = place;
    ends[k] = place;
    order[place] = oldOrder[k];
    parents[place] = parent === NONE ? NONE : places[parent];
  }
  release(mark);
}

/**
 * Holds back the vertices with a positive `quota` in a postorder, until a subtree has gathered that much weight
 * of them. The fronts below such a subtree's root then know nothing of what those vertices are tied to.
 */
export function holdBack(graph: Graph, order: Ints, parents: Ints, quota: Ints): void {
  const count = graph.size;
  const mark = scratchMark();
  const held = scratch(count);
  // For each subtree: the vertices that it holds back, their weight, and the weight that it waits for.
  const counts = scratch(count).fill(0, count);
  const weights = scratch(count).fill(0, count);
  const wanted = scratch(count).fill(i32.MAX_VALUE, count);
  for (let k = 0, top = 0, done = 0; k < count; k++) {
    const v = order[k];
    if (quota[v] > 0) {
      held[top++] = v;
      counts[k] += 1;
      weights[k] += graph.weights[v];
      wanted[k] = min(wanted[k], quota[v]);
    } else order[done++] = v;
    const parent = parents[k];
    if (parent === NONE || weights[k] >= wanted[k]) {
      top -= counts[k];
      order.from(done).copy(held.from(top), counts[k]);
      done += counts[k];
      counts[k] = 0;
      wanted[k] = 0;
    }
    if (parent === NONE) continue;
    counts[parent] += counts[k];
    weights[parent] += weights[k];
    wanted[parent] = min(wanted[parent], wanted[k]);
  }
  release(mark);
}

function rootOf(sets: Ints, node: i32): i32 {
  while (sets[node] !== node) {
    sets[node] = sets[sets[node]];
    node = sets[node];
  }
  return node;
}

/** The weight of the rows of L below each node of a postorder, by Gilbert, Ng and Peyton (1994). */
export function rowsBelow(graph: Graph, order: Ints, parents: Ints): Ints {
  const size = graph.size;
  const neighbours = graph.neighbours;
  const counts = scratch(size).fill(0, size);
  const positions = positionsOf(order, size);
  const sets = scratch(size);
  const firstBelow = scratch(size);
  const lastNeighbour = scratch(size).fill(NONE, size);
  const lastLeaf = scratch(size).fill(NONE, size);
  for (let k = 0; k < size; k++) {
    sets[k] = k;
    firstBelow[k] = k;
  }
  for (let k = 0; k < size; k++) {
    const first = firstBelow[k];
    for (let e = graph.start[order[k]], end = graph.start[order[k] + 1]; e < end; e++) {
      const u = neighbours[e];
      if (positions[u] < k) continue;
      if (lastNeighbour[u] < first) {
        // Node k is a leaf of the subtree whose columns have an entry in row u.
        counts[k] += graph.weights[u];
        counts[lastLeaf[u] === NONE ? positions[u] : rootOf(sets, lastLeaf[u])] -= graph.weights[u];
        lastLeaf[u] = k;
      }
      lastNeighbour[u] = k;
    }
    const parent = parents[k];
    if (parent === NONE) continue;
    sets[k] = parent;
    counts[parent] += counts[k];
    firstBelow[parent] = min(firstBelow[parent], first);
  }
  return counts;
}
