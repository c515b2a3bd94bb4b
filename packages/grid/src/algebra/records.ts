// Writes tiles as the kernel `sweepTiles` reads them. Its source describes the records.
import { entryOf, forEachNode, type IndexBox, stridesOf } from "./box.ts";
import type { Field, Memory } from "./expression.ts";
import { pairUp, type Tap } from "./tiles.ts";

/** Where a field's values start: a place (0 fixed, 1 the input state, 2 the output state) and an offset in bytes. */
export type Locate = (field: Field) => readonly [place: number, offset: number];

/** Sets output = base + scale × sums. All four are given by their addresses, and a base of 0 is none. */
export type SweepWork = (input: number, output: number, base: number, scale: number) => void;

/** The length of each kind of record, and which of its words is an address among the taps or the weights. */
const TILE = { words: 14, link: 8 };
const TAP = { words: 11, link: 6 };

/** Records, with the start of what they refer to added to their links. */
function linked(records: readonly number[], { words, link }: typeof TILE, start: number): Int32Array {
  const copy = new Int32Array(records);
  for (let at = link; at < copy.length; at += words) copy[at] += start;
  return copy;
}

/** A tile that is thinner than this along x is walked along its longest axis. */
const SHORTEST_LINE = 4;

/** The axes that a tile's directions i, j and k follow. */
function directionsOf(box: IndexBox): number[] {
  const lengths = box.map(([first, end]) => end - first);
  const inner = lengths[0] >= SHORTEST_LINE ? 0 : lengths.indexOf(Math.max(...lengths));
  return [inner, ...[0, 1, 2].filter((axis) => axis !== inner)];
}

/** Gathers tiles, and then writes them to memory as one sweep. */
export class Sweep {
  readonly #locate: Locate;
  readonly #tiles: number[] = [];
  readonly #taps: number[] = [];
  readonly #weights: number[] = [];
  #mostTaps = 1;

  constructor(locate: Locate) {
    this.#locate = locate;
  }

  add(target: Field, box: IndexBox, taps: readonly Tap[]): void {
    const directions = directionsOf(box);
    const corner = box.map(([first]) => first);
    const walk = (field: Field, shift: readonly number[]): number[] => {
      const [place, offset] = this.#locate(field);
      const strides = stridesOf(field.box);
      const node = corner.map((first, axis) => first + (shift[axis] ?? 0));
      return [place, offset + 8 * entryOf(field.box, node), ...directions.map((axis) => 8 * (strides[axis] ?? 0))];
    };
    const groups: number[][][] = [[], [], [], []];
    for (const [tap, partner] of pairUp(taps)) {
      const source = walk(tap.field, tap.shift);
      const weight = this.#addWeights(tap, directions);
      const distance = partner ? walk(partner.field, partner.shift)[1] - source[1] : 0;
      groups[(weight[2] === 0 ? 0 : 2) + (partner ? 0 : 1)].push([...source, ...weight, distance]);
    }
    const records = groups.flat();
    const own = walk(target, []);
    const counts = directions.map((axis) => (axis < box.length ? box[axis][1] - box[axis][0] : 1));
    const ends = groups.map((_, group) => groups.slice(0, group + 1).flat().length);
    const isContiguous = [own, ...records].every((record) => record[2] === 8);
    this.#tiles.push(...own, ...counts, 4 * this.#taps.length, ...ends, Number(isContiguous));
    for (const record of records) this.#taps.push(...record);
    this.#mostTaps = Math.max(this.#mostTaps, records.length);
  }

  /** Lists a tap's weights in the order of the directions, and returns their walk from the start of all weights. */
  #addWeights({ span, weights }: Tap, directions: readonly number[]): number[] {
    const start = 8 * this.#weights.length;
    if (weights.length === 1) {
      this.#weights.push(weights[0]);
      return [0, start, 0, 0, 0];
    }
    const turned: IndexBox = directions.map((axis) => span[axis] ?? [0, 1]);
    const strides = stridesOf(span);
    forEachNode(turned, (node) => {
      this.#weights.push(weights[directions.reduce((sum, axis, at) => sum + node[at] * (strides[axis] ?? 0), 0)]);
    });
    return [0, start, ...stridesOf(turned).map((stride, at) => (turned[at][1] > 1 ? 8 * stride : 0))];
  }

  write(memory: Memory): SweepWork {
    const weights = memory.copy(new Float64Array(this.#weights));
    const taps = memory.copy(linked(this.#taps, TAP, weights));
    const tiles = memory.copy(linked(this.#tiles, TILE, taps));
    const room = memory.allocate(20 * this.#mostTaps);
    const count = this.#tiles.length / TILE.words;
    const { sweepTiles } = memory.kernels;
    return (input, output, base, scale) => sweepTiles(tiles, count, room, input, output, base, scale);
  }
}
