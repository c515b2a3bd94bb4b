// The list of a front's unknowns. A negative label stands for a row or column that is left out.
import { Ints, NO_INTS } from "../common/arrays";
import { allocate } from "../common/heap";

/** By label: the place in the list, or −1. */
export let places = NO_INTS;
export let listed = NO_INTS;
export let listLength = 0;
let spare = NO_INTS;

/** Makes room for the labels below `count`. */
export function prepareLabels(count: i32): void {
  places = changetype<Ints>(allocate(12 * f64(count))).fill(-1, count);
  listed = places.from(count);
  spare = listed.from(count);
  listLength = 0;
}

/** Lists a label, unless it is listed already. */
export function list(label: i32): void {
  if (label < 0 || places[label] >= 0) return;
  places[label] = listLength;
  listed[listLength++] = label;
}

export function listAll(labels: Ints, count: i32): void {
  for (let i = 0; i < count; i++) list(labels[i]);
}

/** Empties the list. The labels stay where they are, for the front to use. */
export function forgetList(): void {
  for (let i = 0; i < listLength; i++) places[listed[i]] = -1;
  listLength = 0;
}

function endOfRun(from: i32): i32 {
  const labels = listed;
  let end = from + 1;
  while (end < listLength && labels[end - 1] < labels[end]) end++;
  return end;
}

function mergeRuns(from: i32, middle: i32, to: i32): void {
  const labels = listed;
  const left = spare;
  const count = middle - from;
  for (let i = 0; i < count; i++) left[i] = labels[from + i];
  for (let i = 0, j = middle; i < count; from++) {
    labels[from] = j < to && labels[j] < left[i] ? labels[j++] : left[i++];
  }
}

/** Sorts the list from a place on. It is made of a few rising runs, which are merged in pairs. */
export function sortList(first: i32): void {
  for (let isMerged = true; isMerged; ) {
    isMerged = false;
    for (let from = first; from < listLength; ) {
      const middle = endOfRun(from);
      if (middle === listLength) break;
      const to = endOfRun(middle);
      mergeRuns(from, middle, to);
      isMerged = from > first || to < listLength;
      from = to;
    }
  }
  for (let i = first; i < listLength; i++) places[listed[i]] = i;
}
