// Greedy ordering on a quotient graph, with the approximate degrees of Amestoy, Davis and Duff (1996) and the
// approximate mean fill of Rothberg and Eisenstat (1998) as the score.
//
// An eliminated vertex becomes an element: the clique of its neighbours. The list of a variable holds its elements,
// then its neighbouring variables; that of an element holds its variables.
import { Ints, NO_INTS } from "../common/arrays";
import { Graph, scratch } from "./graph";

const NONE = -1;

/** Vertices from here on are the halo: they count in degrees, but are not eliminated. */
let inner = 0;
let pool = NO_INTS;
let poolUsed = 0;
let poolSize = 0;
let listStart = NO_INTS;
let listLength = NO_INTS;
let elementCount = NO_INTS;
/** Of a variable: its weight, negated while it is in the new element, and 0 once it is gone. */
let weight = NO_INTS;
/** Of a variable: a bound on its neighbours' weight. Of an element: its variables' weight, or NONE once absorbed. */
let degree = NO_INTS;
/** Of an element that touches the new one: the weight outside the new one. Valid if `seenAt` is the pivot. */
let outside = NO_INTS;
let seenAt = NO_INTS;
/** A ring of the vertices that a variable stands for. */
let nextMember = NO_INTS;
/** The weight not yet eliminated. */
let remaining = 0;

/** Variables by score, in doubly linked buckets. */
let head = NO_INTS;
let next = NO_INTS;
let previous = NO_INTS;
let score = NO_INTS;
let leastScore = 0;

/** Variables of the new element by the hash of their lists, chained through `next`; the hash is in `score`. */
let hashHead = NO_INTS;
let hashMask = 0;
let stamps = NO_INTS;
let stamp = 0;

/** Queues a variable, `clique` of whose neighbours are known to be joined already. */
function enqueue(v: i32, clique: i32): void {
  const d = f64(degree[v]);
  const c = f64(clique);
  const key = i32(sqrt(max(0, d * d - c * c) / f64(weight[v])));
  score[v] = key;
  previous[v] = NONE;
  next[v] = head[key];
  if (head[key] !== NONE) previous[head[key]] = v;
  head[key] = v;
  leastScore = min(leastScore, key);
}

function dequeue(v: i32): void {
  if (next[v] !== NONE) previous[next[v]] = previous[v];
  if (previous[v] === NONE) head[score[v]] = next[v];
  else next[previous[v]] = next[v];
}

function prepare(graph: Graph, count: i32): void {
  const size = graph.size;
  inner = count;
  poolUsed = graph.edges;
  poolSize = 2 * poolUsed + 2 * size;
  pool = scratch(poolSize);
  pool.copy(graph.neighbours, poolUsed);
  listStart = graph.start;
  weight = graph.weights;
  remaining = graph.totalWeight();
  for (hashMask = 1; hashMask < min(size, 4096); ) hashMask = 2 * hashMask + 1;
  hashHead = scratch(hashMask + 1).fill(NONE, hashMask + 1);
  head = scratch(remaining + 1).fill(NONE, remaining + 1);
  listLength = scratch(10 * size);
  elementCount = listLength.from(size).fill(0, size);
  degree = elementCount.from(size);
  outside = degree.from(size);
  seenAt = outside.from(size).fill(NONE, size);
  nextMember = seenAt.from(size);
  next = nextMember.from(size);
  previous = next.from(size);
  score = previous.from(size);
  stamps = score.from(size).fill(0, size);
  stamp = 0;
  leastScore = 0;
  for (let v = 0; v < size; v++) {
    listLength[v] = listStart[v + 1] - listStart[v];
    nextMember[v] = v;
    let sum = 0;
    for (let k = listStart[v]; k < listStart[v + 1]; k++) sum += weight[pool[k]];
    degree[v] = sum;
    if (v < count) enqueue(v, 0);
  }
}

/** Appends to the pool those of the variables that are not yet in the new element. */
function collect(variables: Ints, count: i32): void {
  for (let k = 0; k < count; k++) {
    const v = variables[k];
    if (weight[v] <= 0) continue;
    weight[v] = -weight[v];
    pool[poolUsed++] = v;
    if (v < inner) dequeue(v);
  }
}

/** Turns the pivot into an element, which absorbs the elements that it touches. */
function formElement(pivot: i32): void {
  const list = pool.from(listStart[pivot]);
  const elements = elementCount[pivot];
  const first = poolUsed;
  for (let k = 0; k < elements; k++) {
    const e = list[k];
    if (degree[e] === NONE) continue;
    collect(pool.from(listStart[e]), listLength[e]);
    degree[e] = NONE;
  }
  collect(list.from(elements), listLength[pivot] - elements);
  listStart[pivot] = first;
  listLength[pivot] = poolUsed - first;
}

function measureOverlaps(pivot: i32, v: i32): void {
  const list = pool.from(listStart[v]);
  for (let k = 0, count = elementCount[v]; k < count; k++) {
    const e = list[k];
    outside[e] = (seenAt[e] === pivot ? outside[e] : degree[e]) + weight[v];
    seenAt[e] = pivot;
  }
}

/** Prunes a variable's list, adds the pivot to it, and returns the weight that it reaches outside the new element. */
function updateList(pivot: i32, v: i32): i32 {
  const list = pool.from(listStart[v]);
  const elements = elementCount[v];
  let reach: i64 = 0;
  let hash = 0;
  let kept = 0;
  for (let k = 0; k < elements; k++) {
    const e = list[k];
    if (outside[e] === 0) degree[e] = NONE;
    if (degree[e] === NONE) continue;
    reach += outside[e];
    hash += e;
    list[kept++] = e;
  }
  const keptElements = kept;
  for (let k = elements, length = listLength[v]; k < length; k++) {
    const u = list[k];
    if (weight[u] <= 0) continue;
    reach += weight[u];
    hash += u;
    list[kept++] = u;
  }
  // There is room: the list has lost the pivot, or an element that the pivot absorbed.
  list[kept] = list[keptElements];
  list[keptElements] = pivot;
  elementCount[v] = keptElements + 1;
  listLength[v] = kept + 1;
  score[v] = hash & hashMask;
  return i32(min(reach, i64(remaining)));
}

function hasStampedList(v: i32): bool {
  const list = pool.from(listStart[v]);
  for (let k = 0; k < listLength[v]; k++) if (stamps[list[k]] !== stamp) return false;
  return true;
}

/** Merges a variable into an earlier one of the new element that has the same list, or else files it by hash. */
function mergeIfAlike(v: i32): void {
  let isStamped = false;
  for (let u = hashHead[score[v]]; u !== NONE; u = next[u]) {
    if (listLength[u] !== listLength[v] || elementCount[u] !== elementCount[v]) continue;
    if (!isStamped) {
      stamp++;
      for (let k = 0; k < listLength[v]; k++) stamps[pool[listStart[v] + k]] = stamp;
      isStamped = true;
    }
    if (!hasStampedList(u)) continue;
    weight[u] += weight[v];
    weight[v] = 0;
    nextMember.swap(u, v);
    return;
  }
  next[v] = hashHead[score[v]];
  hashHead[score[v]] = v;
}

/** Drops the variables that are gone from the new element, and queues the others with their new scores. */
function finishElement(pivot: i32): void {
  const variables = pool.from(listStart[pivot]);
  let total = 0;
  let kept = 0;
  for (let k = 0; k < listLength[pivot]; k++) {
    const v = variables[k];
    if (weight[v] === 0) continue;
    weight[v] = -weight[v];
    total += weight[v];
    variables[kept++] = v;
  }
  listLength[pivot] = kept;
  poolUsed = listStart[pivot] + kept;
  degree[pivot] = total;
  for (let k = 0; k < kept; k++) {
    const v = variables[k];
    if (v >= inner) continue;
    hashHead[score[v]] = NONE;
    degree[v] = min(degree[v] + total, remaining) - weight[v];
    enqueue(v, total - weight[v]);
  }
}

/** Eliminates a variable, and with it those that have no other neighbours; they join its ring. */
function eliminate(pivot: i32): void {
  dequeue(pivot);
  remaining -= weight[pivot];
  weight[pivot] = 0;
  formElement(pivot);
  const variables = pool.from(listStart[pivot]);
  const count = listLength[pivot];
  for (let k = 0; k < count; k++) measureOverlaps(pivot, variables[k]);
  for (let k = 0; k < count; k++) {
    const v = variables[k];
    const reach = updateList(pivot, v);
    if (v >= inner) continue;
    degree[v] = min(degree[v], reach);
    if (reach > 0) {
      mergeIfAlike(v);
      continue;
    }
    remaining += weight[v];
    weight[v] = 0;
    nextMember.swap(pivot, v);
  }
  finishElement(pivot);
}

function makeRoom(count: i32): void {
  if (poolUsed + count <= poolSize) return;
  poolSize = 2 * poolSize;
  const larger = scratch(poolSize);
  larger.copy(pool, poolUsed);
  pool = larger;
}

/** Writes an elimination order of the first `count` vertices of a graph, and spoils the graph. */
export function minimumFill(graph: Graph, count: i32, order: Ints): void {
  prepare(graph, count);
  for (let done = 0; done < count; ) {
    while (head[leastScore] === NONE) leastScore++;
    const pivot = head[leastScore];
    makeRoom(graph.size);
    eliminate(pivot);
    let v = pivot;
    do {
      order[done++] = v;
      v = nextMember[v];
    } while (v !== pivot);
  }
}
