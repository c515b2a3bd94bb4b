// The multifrontal method on a tree in postorder: the stages of one front, and whole subtrees on one thread.
import { Ints, NO_INTS } from "../common/arrays";
import { free } from "../common/heap";
import { takeNext } from "../common/threads";
import { addContribution, allocateContribution, Contribution, storeContribution } from "./contribution";
import { eliminatePanel, takeChain } from "./eliminate";
import { clearFront, Front, openFront, releaseRoom } from "./front";
import { forgetList, list, listAll, listed, listLength, places, prepareLabels, sortList } from "./labels";
import { addOriginals, listOriginals } from "./originals";
import { allowPivots } from "./pivot";
import { Tally } from "./tally";

/** What all threads know of the tree. The arrays are by front. */
@unmanaged
class Tree {
  /** A front's pivots are the labels from its `firstLabel` up to that of the next front. */
  firstLabel: Ints = NO_INTS;
  /** The first front of its subtree. */
  firstBelow: Ints = NO_INTS;
  isComplex: Ints = NO_INTS;
  /** Addresses, all 0 at first: of its contribution, and in the table of steps of its panels. */
  contributions: Ints = NO_INTS;
  steps: Ints = NO_INTS;
  symmetric: i32;
  labels: i32;
}

/** The words of a schedule, which the roots of its subtrees follow. */
const TAKEN = 0;
const FINISHED = 1;
const PAUSED = 2;
const SUBTREES = 3;
const ROOTS = 4;

let tree = changetype<Tree>(0);
let threshold: f64 = 0;
let leastPivot: f64 = 0;
/** The number of fully summed columns in the open front. */
let summed = 0;

/** The subtree that this thread has taken: the front that is open or next, and the root. */
let current = 0;
let root = -1;
let isOpen = false;

/** Sets the tree, and the tests of `allowPivots`. */
export function useTree(_thread: i32, _threads: i32, shared: Tree, relative: f64, least: f64): void {
  tree = shared;
  threshold = relative;
  leastPivot = least;
  root = -1;
  current = 0;
  isOpen = false;
  prepareLabels(tree.labels);
}

/** The child that comes before `child`, which may be the front itself; or −1. Those that left nothing are skipped. */
function childBefore(front: i32, child: i32): i32 {
  do child = (child === front ? front : tree.firstBelow[child]) - 1;
  while (child >= tree.firstBelow[front] && tree.contributions[child] === 0);
  return child < tree.firstBelow[front] ? -1 : child;
}

function contributionOf(front: i32): Contribution {
  return changetype<Contribution>(tree.contributions[front]);
}

/** The rows of a front are the pivots that its children delayed, its own pivots, and the rest in rising order. */
export function listFront(front: i32): void {
  const from = tree.firstLabel[front];
  const to = tree.firstLabel[front + 1];
  for (let child = childBefore(front, front); child >= 0; child = childBefore(front, child)) {
    const labels = contributionOf(child).labels;
    for (let i = 0; i < contributionOf(child).size && labels[i] < from; i++) list(labels[i]);
  }
  for (let label = from; label < to; label++) list(label);
  summed = listLength;
  for (let child = childBefore(front, front); child >= 0; child = childBefore(front, child)) {
    listAll(contributionOf(child).labels, contributionOf(child).size);
  }
  listOriginals(front, from, to);
  sortList(summed);
  for (let child = childBefore(front, front); child >= 0; child = childBefore(front, child)) {
    const labels = contributionOf(child).labels;
    for (let i = 0; i < contributionOf(child).size; i++) labels[i] = places[labels[i]] << 3;
  }
  openFront(listLength, listed, tree.isComplex[front] !== 0, tree.symmetric !== 0);
}

/** Sets a thread's columns to the sum of the children's contributions. */
export function sumChildren(front: i32, thread: i32, threads: i32): void {
  clearFront(thread, threads);
  for (let child = childBefore(front, front); child >= 0; child = childBefore(front, child)) {
    addContribution(contributionOf(child), thread, threads);
  }
}

/** Adds the front's own entries, after which it can be eliminated. */
export function completeFront(front: i32): void {
  for (let child = childBefore(front, front); child >= 0; child = childBefore(front, child)) {
    free(tree.contributions[child]);
  }
  addOriginals(front, tree.firstLabel[front], tree.firstLabel[front + 1]);
  forgetList();
  allowPivots(summed, threshold, leastPivot);
}

/** Notes the front's panels, and makes room for what is left of it. At a root, only a singular matrix leaves any. */
export function closeFront(front: i32): void {
  tree.steps[2 * front] = i32(takeChain());
  Tally.delayedPivots += summed - Front.done;
  if (Front.done < Front.size) tree.contributions[front] = changetype<i32>(allocateContribution());
}

/** Stores a thread's columns of what is left. */
export function passOn(front: i32, thread: i32, threads: i32): void {
  if (tree.contributions[front]) storeContribution(contributionOf(front), thread, threads);
}

/** Works for one panel's time on the thread's subtree. */
function advance(): void {
  if (!isOpen) {
    listFront(current);
    sumChildren(current, 0, 1);
    completeFront(current);
  }
  isOpen = eliminatePanel();
  if (isOpen) return;
  closeFront(current);
  passOn(current++, 0, 1);
}

/** Takes subtrees until none is left, or until any thread has spent `budget` operations. The next call goes on. */
export function factorSubtrees(_thread: i32, _threads: i32, schedule: Ints, budget: f64): void {
  const words = changetype<usize>(schedule);
  const limit = Tally.flops + budget;
  while (atomic.load<i32>(words, 4 * PAUSED) === 0) {
    if (current > root) {
      const taken = takeNext(words + 4 * TAKEN);
      if (taken >= schedule[SUBTREES]) {
        releaseRoom();
        return;
      }
      root = schedule[ROOTS + taken];
      current = tree.firstBelow[root];
    }
    advance();
    if (current > root) takeNext(words + 4 * FINISHED);
    if (Tally.flops > limit) atomic.store<i32>(words, 1, 4 * PAUSED);
  }
}
