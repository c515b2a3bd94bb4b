// Coarsening by heavy-edge matching (Karypis and Kumar 1998), or by whole neighbourhoods,
// which does several levels of pairs in one pass, but leaves rougher separators.
import { Ints } from "../common/arrays";
import { Graph, makeGraph, scratch } from "./graph";

const NONE = -1;

/** The free neighbour that is most strongly tied to v for its weight, or NONE. */
function bestPartner(graph: Graph, v: i32, coarseOf: Ints, room: i32): i32 {
  const neighbours = graph.neighbours;
  const strengths = graph.strengths;
  const weights = graph.weights;
  let best = NONE;
  let bestStrength: i64 = 0;
  let bestWeight: i64 = 1;
  for (let k = graph.start[v], end = graph.start[v + 1]; k < end; k++) {
    const u = neighbours[k];
    if (coarseOf[u] !== NONE || weights[u] > room) continue;
    const strength: i64 = changetype<usize>(strengths) ? strengths[k] : 1;
    if (strength * bestWeight <= bestStrength * weights[u]) continue;
    best = u;
    bestStrength = strength;
    bestWeight = weights[u];
  }
  return best;
}

/** Lists the vertices cluster by cluster, notes the cluster of each, and returns the number of clusters. */
function cluster(graph: Graph, heaviest: i32, isPaired: bool, coarseOf: Ints, members: Ints): i32 {
  const neighbours = graph.neighbours;
  const weights = graph.weights;
  coarseOf.fill(NONE, graph.size);
  let size = 0;
  for (let v = 0, count = 0; v < graph.size; v++) {
    if (coarseOf[v] !== NONE) continue;
    const first = count;
    members[count++] = v;
    let room = heaviest - weights[v];
    if (isPaired) {
      const u = bestPartner(graph, v, coarseOf, room);
      if (u !== NONE) members[count++] = u;
    } else {
      for (let k = graph.start[v], end = graph.start[v + 1]; k < end; k++) {
        const u = neighbours[k];
        if (coarseOf[u] !== NONE || weights[u] > room) continue;
        room -= weights[u];
        members[count++] = u;
      }
    }
    for (let k = first; k < count; k++) coarseOf[members[k]] = size;
    size++;
  }
  return size;
}

/** Adds the edges of v to the last row of the coarse graph, which ends at `end`, and returns its new end. */
function mergeEdges(graph: Graph, v: i32, coarseOf: Ints, coarse: Graph, slots: Ints, end: i32): i32 {
  const neighbours = graph.neighbours;
  const strengths = graph.strengths;
  const coarseNeighbours = coarse.neighbours;
  const coarseStrengths = coarse.strengths;
  const own = coarseOf[v];
  const first = coarse.start[own];
  for (let k = graph.start[v], last = graph.start[v + 1]; k < last; k++) {
    const u = coarseOf[neighbours[k]];
    if (u === own) continue;
    const strength = changetype<usize>(strengths) ? strengths[k] : 1;
    if (slots[u] >= first) coarseStrengths[slots[u]] += strength;
    else {
      slots[u] = end;
      coarseNeighbours[end] = u;
      coarseStrengths[end++] = strength;
    }
  }
  return end;
}

/** Joins vertices in clusters no heavier than `heaviest`, and writes where each went. */
export function coarsen(graph: Graph, heaviest: i32, isPaired: bool, coarseOf: Ints): Graph {
  const members = scratch(graph.size);
  const size = cluster(graph, heaviest, isPaired, coarseOf, members);
  const coarse = makeGraph(size, scratch(size + 1), scratch(graph.edges), scratch(size).fill(0, size));
  coarse.strengths = scratch(graph.edges);
  const slots = scratch(size).fill(NONE, size);
  coarse.start[0] = 0;
  for (let k = 0, end = 0; k < graph.size; k++) {
    const v = members[k];
    coarse.weights[coarseOf[v]] += graph.weights[v];
    end = mergeEdges(graph, v, coarseOf, coarse, slots, end);
    coarse.start[coarseOf[v] + 1] = end;
  }
  return coarse;
}
