// What is left of a front, and how it is added to its parent.
import { Ints } from "../common/arrays";
import { allocate } from "../common/heap";
import { entry, Front, owns } from "./front";
import { copyDoubles } from "./panel";

/** This header, the labels, then the columns without padding; each from the diagonal down if it is symmetric. */
@unmanaged
export class Contribution {
  size: i32;
  /** 1 if it is real, and 2 if it is complex. */
  parts: i32;

  get labels(): Ints {
    return changetype<Ints>(changetype<usize>(this) + 8);
  }

  get values(): usize {
    return changetype<usize>(this) + 8 + (usize((this.size + 1) >> 1) << 3);
  }
}

/** Room for the Schur complement of the open front, with its labels. */
export function allocateContribution(): Contribution {
  const size = Front.size - Front.done;
  const parts = Front.imaginary ? 2 : 1;
  const entries = f64(size) * (Front.symmetric ? f64(size + 1) / 2 : f64(size));
  const contribution = changetype<Contribution>(allocate(16 + 4 * f64(size) + 8 * entries * parts));
  contribution.size = size;
  contribution.parts = parts;
  contribution.labels.copy(Front.labels.from(Front.done), size);
  return contribution;
}

/** Stores a thread's columns of the Schur complement. */
export function storeContribution(contribution: Contribution, thread: i32, threads: i32): void {
  let target = contribution.values;
  for (let j = Front.done; j < Front.size; j++) {
    const first = Front.symmetric ? j : Front.done;
    const bytes = usize(Front.size - first) << 3;
    for (let part = 0; part < contribution.parts; part++, target += bytes) {
      if (owns(j, thread, threads)) copyDoubles(target, entry(first, j) + usize(part) * Front.imaginary, bytes);
    }
  }
}

function addPair(target: usize, source: usize): void {
  v128.store(target, f64x2.add(v128.load(target), v128.load(source)));
}

function addOne(target: usize, source: usize): void {
  store<f64>(target, load<f64>(target) + load<f64>(source));
}

/** The offsets rise, and mostly by one entry at a time. */
function scatterColumn(target: usize, offsets: Ints, source: usize, length: i32): void {
  let i = 0;
  for (; i + 4 <= length; i += 4, source += 32) {
    const first = offsets[i];
    const last = offsets[i + 3];
    if (last - first === 24) {
      addPair(target + first, source);
      addPair(target + first + 16, source + 16);
      continue;
    }
    addOne(target + first, source);
    addOne(target + offsets[i + 1], source + 8);
    addOne(target + offsets[i + 2], source + 16);
    addOne(target + last, source + 24);
  }
  for (; i < length; i++, source += 8) addOne(target + offsets[i], source);
}

/** Adds to a thread's columns a contribution whose labels have been replaced by their rows' offsets in bytes. */
export function addContribution(contribution: Contribution, thread: i32, threads: i32): void {
  const size = contribution.size;
  const offsets = contribution.labels;
  let source = contribution.values;
  for (let j = 0; j < size; j++) {
    const column = offsets[j] >> 3;
    const first = Front.symmetric ? j : 0;
    for (let part = 0; part < contribution.parts; part++, source += usize(size - first) << 3) {
      if (!owns(column, thread, threads)) continue;
      scatterColumn(entry(0, column) + usize(part) * Front.imaginary, offsets.from(first), source, size - first);
    }
  }
}
