// The allocator of a workspace: first fit, under a spin lock. It is built into every family, and keeps its books in
// the memory, so that JavaScript and all threads share it.
import { notAllocated, outOfMemory } from "./host";

const PAGE: f64 = 65536;
const MOST_PAGES = 65535;

/** The books follow the first page, which is left to static data. They start as zeros. */
const LOCK: usize = 65536;
const USED = LOCK + 4;
/** A block of no size that heads the list of gaps, which is in rising order. */
const HEAD = LOCK + 8;
const BOTTOM = LOCK + 64;

const HEADER: usize = 16;
/** In place of `next`, while a block is allocated. */
const IN_USE: usize = 0xa110c8ed;

@unmanaged
class Block {
  /** With the header. */
  size: usize;
  next: usize;
}

function blockAt(address: usize): Block {
  return changetype<Block>(address);
}

function lock(): void {
  while (atomic.xchg<i32>(LOCK, 1) !== 0) while (atomic.load<i32>(LOCK) !== 0);
}

function unlock(): void {
  atomic.store<i32>(LOCK, 0);
}

/** The address above everything that is in use. */
export function heapTop(): usize {
  return BOTTOM + load<usize>(USED);
}

/** Frees everything at once. */
export function clearHeap(): void {
  store<usize>(USED, 0);
  blockAt(HEAD).next = 0;
}

/** Doubles the memory if it can: growing is slow, and pages cost nothing until they are touched. */
function reach(end: f64): bool {
  const needed = ceil(end / PAGE);
  if (needed <= f64(memory.size())) return true;
  if (needed > MOST_PAGES) return false;
  // Another thread may have grown it.
  const pages = memory.grow(0);
  const missing = i32(needed) - pages;
  return missing <= 0 || memory.grow(max(missing, min(pages, MOST_PAGES - pages))) >= 0 || memory.grow(missing) >= 0;
}

/** Takes the start of the first gap that is large enough, or returns 0. */
function takeGap(size: usize): usize {
  for (let before = blockAt(HEAD); before.next; before = blockAt(before.next)) {
    const address = before.next;
    const gap = blockAt(address);
    if (gap.size < size) continue;
    before.next = gap.size === size ? gap.next : address + size;
    if (gap.size > size) {
      blockAt(address + size).size = gap.size - size;
      blockAt(address + size).next = gap.next;
    }
    return address;
  }
  return 0;
}

/** Room for so many bytes, aligned to 16, with arbitrary contents. */
export function allocate(bytes: f64): usize {
  const size = 16 * ceil(bytes / 16) + f64(HEADER);
  lock();
  let address = size < MOST_PAGES * PAGE ? takeGap(usize(size)) : 0;
  const end = f64(heapTop()) + size;
  if (address === 0 && reach(end)) {
    address = heapTop();
    store<usize>(USED, usize(end) - BOTTOM);
  }
  unlock();
  if (address === 0) outOfMemory(end);
  blockAt(address).size = usize(size);
  blockAt(address).next = IN_USE;
  return address + HEADER;
}

/** Gives back what `allocate` returned. */
export function free(allocated: usize): void {
  let address = allocated - HEADER;
  if (allocated < BOTTOM || blockAt(address).next !== IN_USE) notAllocated(allocated);
  let size = blockAt(address).size;
  blockAt(address).next = 0;
  lock();
  // Find the last gap that ends below the block. The next one or two may touch it.
  let before = blockAt(HEAD);
  while (before.next && before.next + blockAt(before.next).size < address) before = blockAt(before.next);
  let after = before.next;
  while (after && after <= address + size) {
    address = min(address, after);
    size += blockAt(after).size;
    after = blockAt(after).next;
  }
  const isTop = address + size === heapTop();
  if (isTop) store<usize>(USED, address - BOTTOM);
  before.next = isTop ? 0 : address;
  blockAt(address).size = size;
  blockAt(address).next = after;
  unlock();
}
