// A large tile gets a kernel of its own, written at run time. It sets all of the tile's fields in one pass, has its
// offsets and weights as constants, and takes a difference that several fields need only once.
import { assemble, type Code, join, op, type Routine, repeat, TYPES } from "./assembler.ts";
import { entryOf, type IndexBox, stridesOf, volumeOf } from "./box.ts";
import type { Field, Memory } from "./expression.ts";
import type { Locate, SweepWork } from "./records.ts";
import { type Pair, pairUp, type Tile } from "./tiles.ts";

/** The parameters, of which the first three are the places that addresses are taken from. */
const [INPUT, OUTPUT, BASE, SCALE] = [0, 1, 2, 3];
const PARAMETERS = [TYPES.i32, TYPES.i32, TYPES.i32, TYPES.i32];

/** Compiling a kernel pays for so many nodes, and so many taps in all. */
const [FEWEST_NODES, FEWEST_TAPS] = [100, 2400];

/** Whether a tile is large enough for a kernel of its own. */
export function isWorthFusing({ box, stencils }: Tile): boolean {
  return volumeOf(box) >= FEWEST_NODES && volumeOf(box) * stencils.flat().length >= FEWEST_TAPS;
}

/** Values that are walked over with the tile: from an offset past a parameter, if they have one, by strides in bytes. */
interface Stream {
  readonly origin?: number;
  readonly offset: number;
  readonly strides: readonly number[];
}

/** Writes the kernel of one tile. */
class Writer {
  readonly #box: IndexBox;
  readonly #locate: Locate;
  readonly #weightsAt: (weights: Float64Array) => number;
  readonly #locals: number[] = [];
  /** What is computed before the loops. */
  readonly #prologue: Code[] = [];
  readonly #invariants = new Map<string, number>();
  /** Streams with one origin and equal strides share a pointer. */
  readonly #pointers = new Map<number, readonly number[]>();
  /** What the present pass over a node or two has computed. */
  #known = new Map<string, number>();
  #isSingle = false;

  constructor(box: IndexBox, locate: Locate, weightsAt: (weights: Float64Array) => number) {
    this.#box = box;
    this.#locate = locate;
    this.#weightsAt = weightsAt;
  }

  #local(type: number): number {
    return PARAMETERS.length + this.#locals.push(type) - 1;
  }

  #invariant(key: string, type: number, value: Code): number {
    const local = this.#invariants.get(key) ?? this.#local(type);
    if (!this.#invariants.has(key)) this.#prologue.push(value, op.set(local));
    this.#invariants.set(key, local);
    return local;
  }

  #once(key: string, value: () => Code): Code {
    const known = this.#known.get(key);
    if (known !== undefined) return op.get(known);
    const local = this.#local(TYPES.v128);
    this.#known.set(key, local);
    return join(value(), op.tee(local));
  }

  #times(factor: number, value: Code): Code {
    if (factor === 1) return value;
    return join(
      value,
      op.get(this.#invariant(`${factor}`, TYPES.v128, join(op.double(factor), op.splat))),
      op.multiply,
    );
  }

  #pointer({ origin, strides }: Stream): Code {
    const local = this.#invariant(
      `${origin} ${strides}`,
      TYPES.i32,
      origin === undefined ? op.integer(0) : op.get(origin),
    );
    this.#pointers.set(local, strides);
    return op.get(local);
  }

  #load(stream: Stream): Code {
    return join(
      this.#pointer(stream),
      (this.#isSingle || stream.strides[0] === 0 ? op.loadOne : op.load)(stream.offset),
    );
  }

  #streamOf(field: Field, shift: readonly number[] = []): Stream {
    const [place, start] = this.#locate(field);
    const node = this.#box.map(([first], axis) => first + (shift[axis] ?? 0));
    const strides = stridesOf(field.box).map((stride) => 8 * stride);
    return { origin: [undefined, INPUT, OUTPUT][place], offset: start + 8 * entryOf(field.box, node), strides };
  }

  /** A name for the value of a node, or of the difference of two. */
  #keyOf(pair: Pair): string {
    return pair
      .map((tap) => tap && this.#streamOf(tap.field, tap.shift))
      .map((stream) => `${stream?.origin} ${stream?.offset}`)
      .join();
  }

  #value(pair: Pair): Code {
    const [own, partner] = pair.map((tap) => tap && this.#load(this.#streamOf(tap.field, tap.shift)));
    return partner ? this.#once(this.#keyOf(pair), () => join(own ?? [], partner, op.subtract)) : (own ?? []);
  }

  /** Steady taps on one field: their first weight times a stencil that other fields may share. */
  #steadySum(pairs: readonly Pair[]): Code {
    const [lead] = pairs[0][0].weights;
    const ratios = pairs.map(([{ weights }]) => weights[0] / lead);
    const key = pairs.map((pair, at) => `${this.#keyOf(pair)} ${ratios[at].toPrecision(15)}`).join(";");
    return this.#times(
      lead,
      this.#once(key, () => sum(pairs.map((pair, at) => this.#times(ratios[at], this.#value(pair))))),
    );
  }

  #changingProduct(pair: Pair): Code {
    const [{ span, weights }] = pair;
    const strides = stridesOf(span).map((stride, axis) => (span[axis][1] > 1 ? 8 * stride : 0));
    return join(this.#value(pair), this.#load({ offset: this.#weightsAt(weights), strides }), op.multiply);
  }

  #assign(target: Field, pairs: readonly Pair[], hasBase: boolean): Code {
    const groups = new Map<string, Pair[]>();
    for (const pair of pairs.filter(([{ weights }]) => weights.length === 1)) {
      const key = `${this.#locate(pair[0].field)} ${pair[0].shift.map(Boolean)}`;
      groups.set(key, [...(groups.get(key) ?? []), pair]);
    }
    const steady = [...groups.values()].map((group) => this.#steadySum(group));
    const changing = pairs.filter(([{ weights }]) => weights.length > 1).map((pair) => this.#changingProduct(pair));
    const stream = this.#streamOf(target);
    const parts = [this.#pointer(stream), sum([...steady, ...changing])];
    if (stream.origin === OUTPUT) {
      parts.push(op.get(this.#invariant("scale", TYPES.v128, join(op.get(SCALE), op.loadOne(0)))), op.multiply);
      if (hasBase) parts.push(this.#load({ ...stream, origin: BASE }), op.add);
    }
    return join(...parts, (this.#isSingle ? op.storeOne : op.store)(stream.offset));
  }

  /** Moves every pointer by so many nodes along each axis. */
  #advance(nodes: readonly number[]): Code {
    const moves = [...this.#pointers].map(([local, strides]) => {
      const bytes = strides.reduce((total, stride, axis) => total + stride * (nodes[axis] ?? 0), 0);
      return bytes === 0 ? [] : join(op.get(local), op.integer(bytes), op.addIntegers, op.set(local));
    });
    return join(...moves);
  }

  routine(targets: readonly Field[], stencils: readonly (readonly Pair[])[], hasBase: boolean): Routine {
    const [length, rows = 1, planes = 1] = this.#box.map(([first, end]) => end - first);
    const [couple, single] = [length > 1, length % 2 === 1].map((isNeeded, at) => {
      this.#known = new Map();
      this.#isSingle = at === 1;
      return isNeeded ? join(...targets.map((target, index) => this.#assign(target, stencils[index], hasBase))) : [];
    });
    const couples = repeat(length >> 1, this.#local(TYPES.i32), join(couple, this.#advance([2])));
    const lines = repeat(rows, this.#local(TYPES.i32), join(couples, single, this.#advance([-2 * (length >> 1), 1])));
    const all = repeat(planes, this.#local(TYPES.i32), join(lines, this.#advance([0, -rows, 1])));
    return { locals: this.#locals, body: join(...this.#prologue, all) };
  }
}

function sum([first, ...rest]: readonly Code[]): Code {
  return join(first ?? join(op.double(0), op.splat), ...rest.map((part) => join(part, op.add)));
}

/** The work of some tiles, each of which has a stencil for each of the targets. No tile may read a target. */
export function fuse(memory: Memory, locate: Locate, targets: readonly Field[], tiles: readonly Tile[]): SweepWork {
  const addresses = new Map<Float64Array, number>();
  const weightsAt = (weights: Float64Array): number => {
    const address = addresses.get(weights) ?? memory.copy(weights);
    addresses.set(weights, address);
    return address;
  };
  const paired = tiles.map(({ stencils }) => stencils.map(pairUp));
  const [plain, based] = [false, true].map((hasBase) => {
    const routines = tiles.map(({ box }, at) =>
      new Writer(box, locate, weightsAt).routine(targets, paired[at], hasBase),
    );
    return assemble<SweepWork>(memory.memory, PARAMETERS, routines);
  });
  return (input, output, base, scale) => {
    const kernels = base === 0 ? plain : based;
    for (let index = 0; index < kernels.length; index++) kernels[index](input, output, base, scale);
  };
}
