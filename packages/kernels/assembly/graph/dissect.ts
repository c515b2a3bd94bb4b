// The two steps of nested dissection. Each rearranges a run of vertices of the order.
// `localOf` is by vertex: −1, or −2 for a vertex that the ordering should not see.
import { Ints } from "../common/arrays";
import { Graph, release, scratch, scratchMark, subgraph } from "./graph";
import { minimumFill } from "./minimum-fill";
import { SEPARATOR, separate } from "./separator";

/** Arranges the vertices as one side, the other side, and their separator; writes the three counts. */
export function bisect(graph: Graph, vertices: Ints, count: i32, localOf: Ints, counts: Ints): void {
  const mark = scratchMark();
  const sides = scratch(count);
  const before = scratch(count);
  before.copy(vertices, count);
  separate(subgraph(graph, vertices, count, localOf, false), sides);
  for (let side = 0, done = 0; side <= SEPARATOR; side++) {
    const first = done;
    for (let i = 0; i < count; i++) if (sides[i] === side) vertices[done++] = before[i];
    counts[side] = done - first;
  }
  release(mark);
}

/** Arranges the vertices greedily, taking account of their neighbours, which are eliminated later. */
export function orderLeaf(graph: Graph, vertices: Ints, count: i32, localOf: Ints): void {
  const mark = scratchMark();
  const order = scratch(count);
  minimumFill(subgraph(graph, vertices, count, localOf, true), count, order);
  for (let i = 0; i < count; i++) order[i] = vertices[order[i]];
  vertices.copy(order, count);
  release(mark);
}
