import { InputError } from "@anechoic/core";
import type { Snapshot, Snapshots } from "./march.ts";
import type { Soon } from "./stepper.ts";

// The layout, all little-endian: the 8 letters "ANECHOIC"; as 32-bit words the format version, a checksum of all that
// follows it, and the length of a JSON header; that header, padded with spaces to end on 8 bytes; and then the arrays.

const MAGIC = "ANECHOIC";
const VERSION = 1;
const PLACE = { version: 8, checksum: 12, headerLength: 16, header: 20 } as const;

/** A run that can be stored as bytes. */
export interface Checkpoint extends Snapshot {
  /** Plain JSON values of the caller's own, such as the stage of a refinement. */
  readonly notes?: unknown;
}

/** How a run is saved as bytes, and resumed from them. */
export interface CheckpointOptions {
  /** What an earlier run of the same problem saved. */
  readonly resume?: Uint8Array;
  /** Is called every so many `seconds`, by default 60, and when the run is cancelled. */
  readonly save?: (bytes: Uint8Array) => Soon<void>;
  readonly seconds?: number;
}

/** A multiplicative hash, which any change within one byte alters. */
function checksumOf(bytes: Uint8Array, seed = 0x811c9dc5): number {
  let hash = seed;
  for (let at = 0; at < bytes.length; at++) {
    hash = Math.imul(hash ^ bytes[at], 0x01000193);
    hash ^= hash >>> 15;
  }
  return hash >>> 0;
}

function digestOf(identity: string): string {
  const bytes = new TextEncoder().encode(identity);
  return [1, 2].map((seed) => checksumOf(bytes, seed).toString(16).padStart(8, "0")).join("");
}

/** The bytes of a checkpoint. `identity` is any text that tells its problem from all others. */
export function writeCheckpoint({ step, arrays, notes }: Checkpoint, identity: string): Uint8Array {
  const lengths = arrays.map((array) => array.length);
  const header = new TextEncoder().encode(JSON.stringify({ problem: digestOf(identity), step, lengths, notes }));
  let at = 8 * Math.ceil((PLACE.header + header.length) / 8);
  const bytes = new Uint8Array(arrays.reduce((sum, array) => sum + array.byteLength, at));
  const view = new DataView(bytes.buffer);
  bytes.fill(32, 0, at).set(new TextEncoder().encode(MAGIC));
  bytes.set(header, PLACE.header);
  view.setUint32(PLACE.version, VERSION, true);
  view.setUint32(PLACE.headerLength, at - PLACE.header, true);
  for (const array of arrays) {
    new Float64Array(bytes.buffer, at, array.length).set(array);
    at += array.byteLength;
  }
  view.setUint32(PLACE.checksum, checksumOf(bytes.subarray(PLACE.headerLength)), true);
  return bytes;
}

/** The refusal of bytes that are not a whole checkpoint. */
export function damagedCheckpoint(fault: string): InputError {
  return new InputError("bad-checkpoint", `The checkpoint cannot be used: ${fault}. Start the run afresh.`);
}

const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;

function parseHeader(bytes: Uint8Array): { problem: unknown; step: number; lengths: number[]; notes: unknown } {
  try {
    const { problem, step, lengths, notes } = JSON.parse(new TextDecoder().decode(bytes));
    if (isCount(step) && Array.isArray(lengths) && lengths.every(isCount)) return { problem, step, lengths, notes };
  } catch {
    // Text that is not JSON is refused below, as is JSON of the wrong shape.
  }
  throw damagedCheckpoint("its header is damaged");
}

/** Reads a checkpoint. One that is damaged, of a newer format or of another problem is refused. */
export function readCheckpoint(bytes: Uint8Array, identity: string): Checkpoint {
  if (bytes.length < PLACE.header || new TextDecoder().decode(bytes.subarray(0, MAGIC.length)) !== MAGIC) {
    throw damagedCheckpoint("it is some other kind of file");
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const version = view.getUint32(PLACE.version, true);
  if (version !== VERSION) throw damagedCheckpoint(`it has format ${version}, and only format ${VERSION} is known`);
  if (view.getUint32(PLACE.checksum, true) !== checksumOf(bytes.subarray(PLACE.headerLength))) {
    throw damagedCheckpoint("it is damaged or cut short");
  }
  let at = PLACE.header + view.getUint32(PLACE.headerLength, true);
  const { problem, step, lengths, notes } = parseHeader(bytes.subarray(PLACE.header, at));
  if (lengths.reduce((sum, length) => sum + 8 * length, at) !== bytes.length) {
    throw damagedCheckpoint("its size is not that which its header states");
  }
  if (problem !== digestOf(identity)) {
    throw new InputError("foreign-checkpoint", "The checkpoint is of another problem. Start the run afresh.");
  }
  const arrays = lengths.map((length) => {
    const array = new Float64Array(length);
    new Uint8Array(array.buffer).set(bytes.subarray(at, at + array.byteLength));
    at += array.byteLength;
    return array;
  });
  return { step, arrays, notes };
}

/** The `snapshots` with which one run of `march` is saved as bytes and resumed. */
export function checkpointing({ resume, save, seconds }: CheckpointOptions, identity: string): Snapshots {
  return {
    seconds,
    from: resume && readCheckpoint(resume, identity),
    save: save && ((snapshot) => save(writeCheckpoint(snapshot, identity))),
  };
}
