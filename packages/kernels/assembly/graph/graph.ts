// Graphs in compressed rows, and the scratch memory that the orderings share.
import { Ints, NO_INTS } from "../common/arrays";
import { allocate, free } from "../common/heap";

/** The newest scratch array. Each is preceded by the address of the one before it. */
let newest: usize = 0;

/** Scratch integers with arbitrary contents, which last until `release`. */
export function scratch(count: i32): Ints {
  const address = allocate(16 + 4 * f64(count));
  store<usize>(address, newest);
  newest = address;
  return changetype<Ints>(address + 16);
}

/** A mark to which `release` can return. */
export function scratchMark(): usize {
  return newest;
}

/** Frees the scratch that was taken since `mark`. */
export function release(mark: usize): void {
  while (newest !== mark) {
    const address = newest;
    newest = load<usize>(address);
    free(address);
  }
}

/** An undirected graph without loops. A vertex weighs as much as the unknowns it stands for. */
@unmanaged
export class Graph {
  size: i32;
  start: Ints = NO_INTS;
  neighbours: Ints = NO_INTS;
  weights: Ints = NO_INTS;
  /** The weights of the edges; all are 1 if this is at address 0. */
  strengths: Ints = NO_INTS;

  get edges(): i32 {
    return this.start[this.size];
  }

  totalWeight(): i32 {
    let total = 0;
    for (let v = 0; v < this.size; v++) total += this.weights[v];
    return total;
  }
}

/** A graph on the given arrays. */
export function makeGraph(size: i32, start: Ints, neighbours: Ints, weights: Ints): Graph {
  const graph = changetype<Graph>(scratch(i32(offsetof<Graph>()) >> 2));
  graph.size = size;
  graph.start = start;
  graph.neighbours = neighbours;
  graph.weights = weights;
  graph.strengths = NO_INTS;
  return graph;
}

/** In a map from vertices to a subgraph: not in it; and never in any, not even in its halo. */
export const OUTSIDE = -1;
export const IGNORED = -2;

/** Adds the halo's edges, as the reverses of those that lead to it. */
function connectHalo(part: Graph, count: i32): void {
  const start = part.start;
  const neighbours = part.neighbours;
  const inner = start[count];
  const next = scratch(part.size - count)
    .fill(0, part.size - count)
    .from(-count);
  for (let k = 0; k < inner; k++) if (neighbours[k] >= count) next[neighbours[k]] += 1;
  for (let v = count; v < part.size; v++) {
    start[v + 1] = start[v] + next[v];
    next[v] = start[v];
  }
  for (let v = 0; v < count; v++) {
    for (let k = start[v], end = start[v + 1]; k < end; k++) {
      const u = neighbours[k];
      if (u < count) continue;
      neighbours[next[u]] = v;
      next[u] += 1;
    }
  }
}

/** The subgraph on some vertices, followed if asked by their halo of neighbours. It leaves `localOf` as it was. */
export function subgraph(graph: Graph, vertices: Ints, count: i32, localOf: Ints, withHalo: bool): Graph {
  const start = graph.start;
  const neighbours = graph.neighbours;
  let edges = 0;
  for (let i = 0; i < count; i++) {
    localOf[vertices[i]] = i;
    edges += start[vertices[i] + 1] - start[vertices[i]];
  }
  const most = withHalo ? min(graph.size, count + edges) : count;
  const members = scratch(most);
  members.copy(vertices, count);
  const partStart = scratch(most + 1);
  const partNeighbours = scratch(withHalo ? 2 * edges : edges);
  let size = count;
  edges = 0;
  for (let i = 0; i < count; i++) {
    partStart[i] = edges;
    for (let k = start[vertices[i]], end = start[vertices[i] + 1]; k < end; k++) {
      const u = neighbours[k];
      if (withHalo && localOf[u] === OUTSIDE) {
        members[size] = u;
        localOf[u] = size++;
      }
      if (localOf[u] >= 0) partNeighbours[edges++] = localOf[u];
    }
  }
  partStart[count] = edges;
  const part = makeGraph(size, partStart, partNeighbours, scratch(size));
  for (let i = 0; i < size; i++) {
    part.weights[i] = graph.weights[members[i]];
    localOf[members[i]] = OUTSIDE;
  }
  if (withHalo) connectHalo(part, count);
  return part;
}
