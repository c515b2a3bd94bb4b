// A binary heap of vertices, with the largest gain on top. Among equal gains the latest comes first.
import { NO_INTS } from "../common/arrays";
import { scratch } from "./graph";

let vertices = NO_INTS;
let gains = NO_INTS;
/** By vertex: its slot, valid while it is queued. */
let slots = NO_INTS;
let length = 0;

/** Makes room for the vertices below `size`. */
export function prepareQueue(size: i32): void {
  vertices = scratch(3 * size);
  gains = vertices.from(size);
  slots = gains.from(size);
}

export function clearQueue(): void {
  length = 0;
}

export function isQueueEmpty(): bool {
  return length === 0;
}

function put(slot: i32, v: i32, gain: i32): void {
  vertices[slot] = v;
  gains[slot] = gain;
  slots[v] = slot;
}

function rise(slot: i32, v: i32, gain: i32): void {
  while (slot > 0) {
    const parent = (slot - 1) >> 1;
    if (gains[parent] > gain) break;
    put(slot, vertices[parent], gains[parent]);
    slot = parent;
  }
  put(slot, v, gain);
}

export function push(v: i32, gain: i32): void {
  rise(length++, v, gain);
}

/** Adds to the gain of a queued vertex. */
export function raise(v: i32, increase: i32): void {
  rise(slots[v], v, gains[slots[v]] + increase);
}

export function pop(): i32 {
  const top = vertices[0];
  const gain = gains[--length];
  let slot = 0;
  for (let child = 1; child < length; child = 2 * slot + 1) {
    if (child + 1 < length && gains[child + 1] > gains[child]) child++;
    if (gains[child] < gain) break;
    put(slot, vertices[child], gains[child]);
    slot = child;
  }
  put(slot, vertices[length], gain);
  return top;
}
