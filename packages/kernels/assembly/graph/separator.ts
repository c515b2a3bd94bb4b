// Multilevel vertex separators, refined by one-sided Fiduccia-Mattheyses passes (Ashcraft and Liu 1994).
import { Ints, NO_INTS } from "../common/arrays";
import { coarsen } from "./coarsen";
import { Graph, release, scratch, scratchMark } from "./graph";
import { clearQueue, isQueueEmpty, pop, prepareQueue, push, raise } from "./queue";

/** The side of a vertex is 0, 1 or this. */
export const SEPARATOR = 2;
const COARSEST = 120;
const MOST_SEEDS = 8;
const MOST_PASSES = 12;
/** A graph with more vertices is coarsened by neighbourhoods. */
const MOST_PAIRED = 5000;
/** Pairs alone are tried as well if the cube of the separator, the work at stake, is this many times the edges. */
const WORTH_RETRYING: f64 = 400;

/** The tries on the coarsest graph: few, unless the finest is large enough to pay for them. */
let seeds = 0;
/** The weight of each side, and of the separator. */
let sums = NO_INTS;
/** The separator's vertices; during a pass, those that were in it at any time. */
let members = NO_INTS;
let memberCount = 0;
/** The vertices that this pass has moved out of the separator. */
let moved = NO_INTS;

/** The separator's weight, with a penalty for unequal sides. */
function cost(): f64 {
  const total = f64(sums[0] + sums[1] + sums[SEPARATOR]);
  const imbalance = (total * total) / (4 * (f64(sums[0]) + 0.01) * (f64(sums[1]) + 0.01));
  return f64(sums[SEPARATOR] + 1) * imbalance * sqrt(imbalance);
}

function setSide(graph: Graph, sides: Ints, v: i32, side: i32): void {
  sums[sides[v]] -= graph.weights[v];
  sums[side] += graph.weights[v];
  sides[v] = side;
}

/** Queues a vertex of the separator by what leaving it would gain, if its neighbours on side `from` came in. */
function offer(graph: Graph, sides: Ints, v: i32, from: i32, isNew: bool): void {
  const neighbours = graph.neighbours;
  const weights = graph.weights;
  let gain = weights[v];
  for (let k = graph.start[v], end = graph.start[v + 1]; k < end; k++) {
    const u = neighbours[k];
    if (sides[u] === from) gain -= weights[u];
    else if (isNew && sides[u] === SEPARATOR) raise(u, weights[v]);
  }
  push(v, gain);
}

function pullIn(graph: Graph, sides: Ints, v: i32, from: i32): void {
  setSide(graph, sides, v, SEPARATOR);
  members[memberCount++] = v;
  offer(graph, sides, v, from, true);
}

function moveOut(graph: Graph, sides: Ints, v: i32, to: i32): void {
  setSide(graph, sides, v, to);
  for (let k = graph.start[v], end = graph.start[v + 1]; k < end; k++) {
    if (sides[graph.neighbours[k]] === 1 - to) pullIn(graph, sides, graph.neighbours[k], 1 - to);
  }
}

/** Takes back all but the first moves and the first members. */
function rewind(graph: Graph, sides: Ints, from: i32, moves: i32, keptMoves: i32, keptMembers: i32): void {
  for (let k = keptMoves; k < moves; k++) setSide(graph, sides, moved[k], SEPARATOR);
  for (let k = keptMembers; k < memberCount; k++) setSide(graph, sides, members[k], from);
  memberCount = 0;
  for (let k = 0; k < keptMembers; k++) if (sides[members[k]] === SEPARATOR) members[memberCount++] = members[k];
}

/** Grows side `to` until `patience` moves bring no gain, keeps the best state seen, and tells whether it is new. */
function sweep(graph: Graph, sides: Ints, to: i32, patience: i32): bool {
  clearQueue();
  for (let k = 0; k < memberCount; k++) offer(graph, sides, members[k], 1 - to, false);
  let best = cost();
  let bestMoves = 0;
  let bestMembers = memberCount;
  let moves = 0;
  let unvisited = 0;
  while (moves - bestMoves < patience && 4 * i64(sums[1 - to]) > i64(sums[to])) {
    if (isQueueEmpty()) {
      // A component is used up: go on to another.
      while (sides[unvisited] !== 1 - to) unvisited++;
      pullIn(graph, sides, unvisited, 1 - to);
    }
    const v = pop();
    moved[moves++] = v;
    moveOut(graph, sides, v, to);
    const now = cost();
    if (now >= best) continue;
    best = now;
    bestMoves = moves;
    bestMembers = memberCount;
  }
  rewind(graph, sides, 1 - to, moves, bestMoves, bestMembers);
  return bestMoves > 0;
}

function takeStock(graph: Graph, sides: Ints): void {
  sums.fill(0, 3);
  memberCount = 0;
  for (let v = 0; v < graph.size; v++) {
    sums[sides[v]] += graph.weights[v];
    if (sides[v] === SEPARATOR) members[memberCount++] = v;
  }
}

function refine(graph: Graph, sides: Ints): void {
  let to = sums[0] < sums[1] ? 0 : 1;
  for (let pass = 0, failures = 0; pass < MOST_PASSES && failures < 2; pass++, to = 1 - to) {
    failures = sweep(graph, sides, to, 20 + 3 * memberCount) ? 0 : failures + 1;
  }
}

/** Keeps the best of the separators that are grown from a few seeds. */
function growSeparator(graph: Graph, sides: Ints): void {
  const trial = scratch(graph.size);
  let best = Infinity;
  for (let seed = 0; seed < seeds; seed++) {
    trial.fill(1, graph.size);
    trial[i32((i64(graph.size) * seed) / seeds)] = SEPARATOR;
    takeStock(graph, trial);
    sweep(graph, trial, 0, graph.size);
    refine(graph, trial);
    if (cost() >= best) continue;
    best = cost();
    sides.copy(trial, graph.size);
  }
}

function separateLevel(graph: Graph, sides: Ints, heaviest: i32, mostPaired: i32): void {
  const mark = scratchMark();
  const coarseOf = scratch(graph.size);
  const coarse = graph.size > COARSEST ? coarsen(graph, heaviest, graph.size <= mostPaired, coarseOf) : graph;
  if (f64(coarse.size) > 0.9 * f64(graph.size)) growSeparator(graph, sides);
  else {
    const coarseSides = scratch(coarse.size);
    separateLevel(coarse, coarseSides, heaviest, mostPaired);
    for (let v = 0; v < graph.size; v++) sides[v] = coarseSides[coarseOf[v]];
    takeStock(graph, sides);
    refine(graph, sides);
  }
  release(mark);
}

/** Writes the side of each vertex, such that no edge joins side 0 to side 1. */
export function separate(graph: Graph, sides: Ints): void {
  seeds = min(MOST_SEEDS, 2 + graph.size / 1000);
  sums = scratch(3);
  members = scratch(graph.size);
  moved = scratch(graph.size);
  prepareQueue(graph.size);
  const heaviest = max(2, 2 * (graph.totalWeight() / COARSEST));
  separateLevel(graph, sides, heaviest, MOST_PAIRED);
  takeStock(graph, sides);
  const weight = f64(sums[SEPARATOR]);
  if (graph.size <= MOST_PAIRED || weight * weight * weight < WORTH_RETRYING * graph.edges) return;
  const first = cost();
  const second = scratch(graph.size);
  separateLevel(graph, second, heaviest, graph.size);
  takeStock(graph, second);
  if (cost() < first) sides.copy(second, graph.size);
}
