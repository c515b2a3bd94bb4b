// A tile is a box of nodes of one field, each of which gets the same weighted sum of neighbours: its taps.
// Its directions i, j, k are the grid's axes in any order. Strides are in bytes, and records in 32-bit words.
//
// A walk, 5 words: a place, an offset from it, and 3 strides. A place is 0 for a fixed address, 1 for the input
//   state and 2 for the output state.
// A tile, 14 words: the target's walk, 3 counts of nodes, the address of the taps, the running counts of four groups
//   of them, and whether everything is contiguous along i. The groups are differences of two nodes and single nodes
//   whose weights are steady along i, then the same with weights that change along i.
// A tap, 11 words: the source's walk, the weight's walk, and the distance to the node that is subtracted.
import { gather1, gather4, sum2, sum4, sum8 } from "./generated";

const TILE_BYTES: usize = 56;
const TAP_BYTES: usize = 44;
const ENTRY_BYTES: usize = 20;

function word(record: usize, index: usize): usize {
  return load<usize>(record + 4 * index);
}

function lineStart(walk: usize, input: usize, output: usize, j: usize, k: usize): usize {
  const place = word(walk, 0);
  return (place === 1 ? input : place === 2 ? output : 0) + word(walk, 1) + j * word(walk, 3) + k * word(walk, 4);
}

/** Writes the taps of one line as the blocks read them: source, partner, weight, and the strides of the first and last. */
function resolveTaps(tile: usize, input: usize, output: usize, j: usize, k: usize, room: usize): void {
  const end = room + ENTRY_BYTES * word(tile, 12);
  for (let entry = room, tap = word(tile, 8); entry < end; entry += ENTRY_BYTES, tap += TAP_BYTES) {
    const source = lineStart(tap, input, output, j, k);
    store<usize>(entry, source);
    store<usize>(entry, source + word(tap, 10), 4);
    store<usize>(entry, lineStart(tap + 20, 0, 0, j, k), 8);
    store<usize>(entry, word(tap, 2), 12);
    store<usize>(entry, word(tap, 7), 16);
  }
}

function sweepLine(tile: usize, room: usize, line: usize, baseLine: usize, scale: f64): void {
  const pairs = room + ENTRY_BYTES * word(tile, 9);
  const singles = room + ENTRY_BYTES * word(tile, 10);
  const varying = room + ENTRY_BYTES * word(tile, 11);
  const end = room + ENTRY_BYTES * word(tile, 12);
  const step = word(tile, 2);
  const length = word(tile, 5);
  const isContiguous = word(tile, 13) !== 0;
  for (let i: usize = 0; i < length; ) {
    const left = length - i;
    let size: usize = left < 4 ? 1 : 4;
    if (isContiguous) size = min<usize>(8, usize(1) << (31 - clz<usize>(left)));
    const target = line + i * step;
    const base = baseLine ? baseLine + i * step : 0;
    if (size === 8) sum8(room, pairs, singles, varying, end, i, target, base, scale);
    else if (size === 2) sum2(room, pairs, singles, varying, end, i, target, base, scale);
    else if (size === 1) gather1(room, pairs, singles, varying, end, i, target, base, scale, step);
    else if (isContiguous) sum4(room, pairs, singles, varying, end, i, target, base, scale);
    else gather4(room, pairs, singles, varying, end, i, target, base, scale, step);
    i += size;
  }
}

/**
 * Sets each tile's nodes to their sums, or in the output state to base + scale × sum, where a base of 0 stands for
 * zeros. No tile may read the nodes that it writes. `room` holds 20 bytes for each tap of the largest tile.
 */
export function sweepTiles(
  tiles: usize,
  count: usize,
  room: usize,
  input: usize,
  output: usize,
  base: usize,
  scaleAt: usize,
): void {
  const scale = load<f64>(scaleAt);
  for (let tile = tiles; tile < tiles + count * TILE_BYTES; tile += TILE_BYTES) {
    const isOutput = word(tile, 0) === 2;
    for (let k: usize = 0; k < word(tile, 7); k++) {
      for (let j: usize = 0; j < word(tile, 6); j++) {
        resolveTaps(tile, input, output, j, k, room);
        const line = lineStart(tile, input, output, j, k);
        sweepLine(tile, room, line, isOutput && base ? line - output + base : 0, isOutput ? scale : 1);
      }
    }
  }
}
