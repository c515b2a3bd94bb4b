// Nested dissection, in rounds: each part of the order is either cut in two, or ordered greedily.
import { Ints } from "../common/arrays";
import { takeNext } from "../common/threads";
import { Graph, release, scratch, scratchMark, subgraph } from "./graph";
import { minimumFill } from "./minimum-fill";
import { SEPARATOR, separate } from "./separator";

/** Parts with fewer vertices are ordered greedily. */
const LEAST_PART = 1000;
/** A part is cut only if the cube of its separator, a measure of the work at stake, is this many times its edges. */
const WORTH_CUTTING: f64 = 50;
/** In place of a separator's weight: the part could not be cut. */
const UNCUTTABLE = -1;

/** A run of the order that is still to be arranged, and the weight of the separator that cut it out. */
@unmanaged
class Part {
  from: i32;
  count: i32;
  separator: i32;

  set(from: i32, count: i32, separator: i32): void {
    this.from = from;
    this.count = count;
    this.separator = separator;
  }
}

/** A part that holds more than one quota is cut too: a greedy order may be a chain whose fronts all carry a border. */
function isWorthCutting(graph: Graph, vertices: Ints, part: Part, quota: Ints): bool {
  if (part.separator === UNCUTTABLE || part.count < 3) return false;
  let edges: f64 = 0;
  let quotas: f64 = 0;
  for (let k = 0; k < part.count; k++) {
    const v = vertices[k];
    edges += graph.start[v + 1] - graph.start[v];
    if (changetype<usize>(quota) && quota[v] > 0) quotas += f64(graph.weights[v]) / quota[v];
  }
  const separator = f64(part.separator);
  return quotas > 1 || (part.count >= LEAST_PART && separator * separator * separator > WORTH_CUTTING * edges);
}

/** Arranges the vertices as one side, the other side, and their separator. `part` and `other` become the sides. */
function bisect(graph: Graph, vertices: Ints, part: Part, other: Part, localOf: Ints): void {
  const count = part.count;
  const sides = scratch(count);
  const before = scratch(count);
  const counts = scratch(3).fill(0, 3);
  before.copy(vertices, count);
  // The first part is in the graph's own order.
  separate(count === graph.size ? graph : subgraph(graph, vertices, count, localOf, false), sides);
  let weight = 0;
  for (let side = 0, done = 0; side <= SEPARATOR; side++) {
    for (let i = 0; i < count; i++) {
      if (sides[i] !== side) continue;
      vertices[done++] = before[i];
      counts[side] += 1;
      if (side === SEPARATOR) weight += graph.weights[before[i]];
    }
  }
  const smaller = min(counts[0], counts[1]);
  if (smaller === 0) {
    part.separator = UNCUTTABLE;
    return;
  }
  // Parts that fall apart by themselves say nothing of the work within them.
  const fallsApart = 16 * f64(weight) * weight < count && count / 20 < smaller;
  const separator = fallsApart ? part.separator / 2 : weight;
  other.set(part.from + counts[0], counts[1], separator);
  part.set(part.from, counts[0], separator);
}

/** Arranges the vertices greedily, taking account of their neighbours, which are eliminated later. */
function orderLeaf(graph: Graph, vertices: Ints, part: Part, localOf: Ints): void {
  const count = part.count;
  const order = scratch(count);
  minimumFill(subgraph(graph, vertices, count, localOf, true), count, order);
  for (let i = 0; i < count; i++) order[i] = vertices[order[i]];
  vertices.copy(order, count);
  part.count = 0;
}

/**
 * Does one round. `round` holds a counter that starts at 0, the number of parts, and each part followed by an empty
 * one; it is left with the parts that remain. `localOf` has a map for each thread, as `subgraph` takes it.
 */
export function dissect(
  thread: i32,
  _threads: i32,
  graph: Graph,
  order: Ints,
  quota: Ints,
  localOf: Ints,
  round: Ints,
): void {
  const map = localOf.from(thread * graph.size);
  for (let k = takeNext(changetype<usize>(round)); k < round[1]; k = takeNext(changetype<usize>(round))) {
    const mark = scratchMark();
    const part = changetype<Part>(round.from(2 + 6 * k));
    const vertices = order.from(part.from);
    if (isWorthCutting(graph, vertices, part, quota)) {
      bisect(graph, vertices, part, changetype<Part>(round.from(5 + 6 * k)), map);
    } else orderLeaf(graph, vertices, part, map);
    release(mark);
  }
}
