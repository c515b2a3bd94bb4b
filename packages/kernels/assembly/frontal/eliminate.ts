// Eliminates the open front panel by panel, and keeps the panels in a chain.
import { allocate } from "../common/heap";
import { Front, forgetRoom } from "./front";
import { Panel, panelBytes, storePanel } from "./panel";
import { factorPanel } from "./pivot";
import { clearTally, Tally } from "./tally";
import { blockCount, packPanel, updateBlock } from "./update";

/** Small panels are stored in chunks, so that short-lived arrays do not scatter among them. */
const CHUNK: usize = 1 << 20;
let chunkNext: usize = 0;
let chunkEnd: usize = 0;

/** The ends of the open front's chain. */
let first: usize = 0;
let last: usize = 0;

/** Starts a thread afresh, in a workspace that is new or cleared. */
export function beginFactors(_thread: i32, _threads: i32): void {
  chunkNext = 0;
  chunkEnd = 0;
  first = 0;
  forgetRoom();
  clearTally();
}

function allocatePanel(bytes: usize): usize {
  if (chunkEnd - chunkNext < bytes) {
    if (bytes > CHUNK / 16) return allocate(f64(bytes));
    chunkNext = allocate(f64(CHUNK));
    chunkEnd = chunkNext + CHUNK;
  }
  chunkNext += bytes;
  return chunkNext - bytes;
}

/** Stores the panel, once it is packed, and counts it. */
export function keepPanel(): void {
  const address = allocatePanel(panelBytes());
  storePanel(changetype<Panel>(address));
  if (first) changetype<Panel>(last).next = address;
  else first = address;
  last = address;

  const width = f64(Front.done - Front.start);
  const rows = f64(Front.size - Front.start) - (width - 1) / 2;
  Tally.entries += Front.symmetric ? width * rows : width * (2 * rows - 1);
  Tally.flops += width * (rows * rows + (width * width) / 12) * (Front.imaginary ? 4 : 1) * (Front.symmetric ? 1 : 2);
  Tally.tallest = max(Tally.tallest, f64(Front.size));
}

/** The first panel of the open front, or 0. It ends the chain. */
export function takeChain(): usize {
  const chain = first;
  first = 0;
  return chain;
}

/** Eliminates one more panel on this thread alone, unless no pivot is acceptable. */
export function eliminatePanel(): bool {
  if (factorPanel() === 0) return false;
  packPanel(0, 1);
  for (let block = 0, count = blockCount(); block < count; block++) updateBlock(block);
  keepPanel();
  return true;
}

/** Eliminates all that `allowPivots` allows, and returns the number of pivots. */
export function eliminateFront(): i32 {
  while (eliminatePanel());
  return Front.done;
}
