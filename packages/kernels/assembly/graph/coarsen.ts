// Coarsening by heavy-edge matching (Karypis and Kumar 1998).
import { Ints } from "../common/arrays";
import { Graph, makeGraph, scratch } from "./graph";

const NONE = -1;

/** The free neighbour that is most strongly tied to v for its weight, or v itself. */
function bestPartner(graph: Graph, v: i32, partner: Ints, heaviest: i32): i32 {
  const neighbours = graph.neighbours;
  const strengths = graph.strengths;
  const weights = graph.weights;
  const room = heaviest - weights[v];
  let best = v;
  let bestStrength: i64 = 0;
  let bestWeight: i64 = 1;
  for (let k = graph.start[v], end = graph.start[v + 1]; k < end; k++) {
    const u = neighbours[k];
    if (partner[u] !== NONE || weights[u] > room) continue;
    const strength: i64 = changetype<usize>(strengths) ? strengths[k] : 1;
    if (strength * bestWeight <= bestStrength * weights[u]) continue;
    best = u;
    bestStrength = strength;
    bestWeight = weights[u];
  }
  return best;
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

/** Joins vertices in pairs no heavier than `heaviest`, and writes where each went. */
export function coarsen(graph: Graph, heaviest: i32, coarseOf: Ints): Graph {
  const partner = scratch(graph.size).fill(NONE, graph.size);
  let size = 0;
  for (let v = 0; v < graph.size; v++) {
    if (partner[v] !== NONE) continue;
    const u = bestPartner(graph, v, partner, heaviest);
    partner[v] = u;
    partner[u] = v;
    coarseOf[v] = size;
    coarseOf[u] = size++;
  }
  const coarse = makeGraph(size, scratch(size + 1), scratch(graph.edges), scratch(size));
  coarse.strengths = scratch(graph.edges);
  const slots = scratch(size).fill(NONE, size);
  let end = 0;
  for (let v = 0; v < graph.size; v++) {
    const u = partner[v];
    if (u < v) continue;
    coarse.start[coarseOf[v]] = end;
    coarse.weights[coarseOf[v]] = graph.weights[v] + (u === v ? 0 : graph.weights[u]);
    end = mergeEdges(graph, v, coarseOf, coarse, slots, end);
    if (u !== v) end = mergeEdges(graph, u, coarseOf, coarse, slots, end);
  }
  coarse.start[size] = end;
  return coarse;
}
