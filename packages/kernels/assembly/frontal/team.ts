// The stages of one large front on all threads. The first thread opens it and pivots, and posts a note for the others.
import { allocate } from "../common/heap";
import { takeNext } from "../common/threads";
import { keepPanel } from "./eliminate";
import { Front, layOut } from "./front";
import { passOn, sumChildren } from "./tree";
import { blockCount, packPanel, updateBlock } from "./update";

@unmanaged
class Note {
  /** The next block of the update. */
  block: i32;
  address: usize;
  size: i32;
  start: i32;
  done: i32;
  complex: bool;
  symmetric: bool;
}

export function allocateNote(): usize {
  return allocate(offsetof<Note>());
}

/** Describes the open front as it is now. */
export function postNote(note: Note): void {
  note.block = 0;
  note.address = Front.inverses;
  note.size = Front.size;
  note.start = Front.start;
  note.done = Front.done;
  note.complex = Front.imaginary !== 0;
  note.symmetric = Front.symmetric;
}

function join(note: Note): void {
  layOut(note.address, note.size, note.complex, note.symmetric);
  Front.start = note.start;
  Front.done = note.done;
}

export function sumTogether(thread: i32, threads: i32, note: Note, front: i32): void {
  join(note);
  sumChildren(front, thread, threads);
}

export function packTogether(thread: i32, threads: i32, note: Note): void {
  join(note);
  packPanel(thread, threads);
}

export function updateTogether(thread: i32, _threads: i32, note: Note): void {
  if (thread === 0) keepPanel();
  const counter = changetype<usize>(note) + offsetof<Note>("block");
  for (let block = takeNext(counter); block < blockCount(); block = takeNext(counter)) updateBlock(block);
}

export function passOnTogether(thread: i32, threads: i32, note: Note, front: i32): void {
  join(note);
  passOn(front, thread, threads);
}
