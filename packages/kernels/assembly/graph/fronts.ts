// Groups the nodes of an elimination tree into fronts: relaxed supernodes (Ashcraft and Grimes 1989).
import { Ints } from "../common/arrays";
import { Graph, release, scratch, scratchMark } from "./graph";
import { NONE, postorder, rowsBelow } from "./tree";

/** What things cost, in operations of the dense kernel: a stored zero, an entry passed to a parent, and a front. */
const ZERO_COST: f64 = 100;
const ENTRY_COST: f64 = 16;
const FRONT_COST: f64 = 8000;

/** Whether a child's pivots are better eliminated in its parent's front, which has `size` rows. */
function isWorthMerging(width: f64, below: f64, size: f64, turnsComplex: bool): bool {
  const zeros = width * (size - below);
  const imaginary = turnsComplex ? width * (size + width / 2) * (ZERO_COST + 2 * size + width) : 0;
  return zeros * (ZERO_COST + size + below + width) + imaginary < ENTRY_COST * below * below + FRONT_COST;
}

/** Writes the top node of each node's front, and at that node the front's number of pivots. */
function amalgamate(size: i32, parents: Ints, below: Ints, widths: Ints, isComplex: Ints, tops: Ints): void {
  // The children of each node in a list, the one with most rows below it first.
  const firstChild = scratch(size).fill(NONE, size);
  const sibling = scratch(size);
  for (let k = 0; k < size; k++) {
    tops[k] = k;
    for (let child = firstChild[k]; child !== NONE; child = sibling[child]) {
      if (!isWorthMerging(widths[child], below[child], widths[k] + below[k], isComplex[k] > isComplex[child])) continue;
      widths[k] += widths[child];
      tops[child] = k;
    }
    if (parents[k] === NONE) continue;
    isComplex[parents[k]] |= isComplex[k];
    const first = firstChild[parents[k]];
    if (first === NONE || below[k] >= below[first]) {
      sibling[k] = first;
      firstChild[parents[k]] = k;
    } else {
      sibling[k] = sibling[first];
      sibling[first] = k;
    }
  }
  for (let k = size - 1; k >= 0; k--) tops[k] = tops[tops[k]];
}

/**
 * Rearranges the order so that the pivots of each front are a run, and children come before parents. For each
 * front it writes the weight of its pivots, the weight of its other rows, its parent, and whether it is complex:
 * `complex` comes in by vertex, and goes out by front. Returns the number of fronts.
 */
export function findFronts(
  graph: Graph,
  order: Ints,
  frontWidths: Ints,
  frontBelow: Ints,
  frontParents: Ints,
  complex: Ints,
): i32 {
  const size = graph.size;
  const mark = scratchMark();
  const parents = scratch(size);
  postorder(graph, order, parents);
  const below = rowsBelow(graph, order, parents);
  const widths = scratch(size);
  const isComplex = scratch(size);
  for (let k = 0; k < size; k++) {
    widths[k] = graph.weights[order[k]];
    isComplex[k] = complex[order[k]];
  }
  const tops = scratch(size);
  amalgamate(size, parents, below, widths, isComplex, tops);

  const next = scratch(size).fill(0, size);
  for (let k = 0; k < size; k++) next[tops[k]] += 1;
  const frontOf = scratch(size);
  let count = 0;
  for (let k = 0, done = 0; k < size; k++) {
    if (tops[k] !== k) continue;
    done += next[k];
    next[k] = done - next[k];
    frontWidths[count] = widths[k];
    frontBelow[count] = below[k];
    frontParents[count] = parents[k];
    complex[count] = isComplex[k];
    frontOf[k] = count++;
  }
  for (let f = 0; f < count; f++) if (frontParents[f] !== NONE) frontParents[f] = frontOf[tops[frontParents[f]]];
  const before = scratch(size);
  before.copy(order, size);
  for (let k = 0; k < size; k++) {
    order[next[tops[k]]] = before[k];
    next[tops[k]] += 1;
  }
  release(mark);
  return count;
}
