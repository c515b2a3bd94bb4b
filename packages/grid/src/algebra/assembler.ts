// Just enough of WebAssembly's binary format to write loops of SIMD arithmetic at run time.

/** Instructions, as bytes. */
export type Code = readonly number[];

function unsigned(value: number): Code {
  return value < 128 ? [value] : [(value % 128) + 128, ...unsigned(Math.floor(value / 128))];
}

function signed(value: number): Code {
  return value >= -64 && value < 64 ? [value & 127] : [(value & 127) + 128, ...signed(value >> 7)];
}

const counted = (items: readonly Code[]): Code => unsigned(items.length).concat(...items);
const sized = (bytes: Code): Code => unsigned(bytes.length).concat(bytes);
const name = (text: string): Code => sized([...new TextEncoder().encode(text)]);
const simd = (opcode: number): Code => [0xfd, ...unsigned(opcode)];
const access = (opcode: number, offset: number): Code => [...simd(opcode), 3, ...unsigned(offset)];

/** The types of values. */
export const TYPES = { i32: 0x7f, v128: 0x7b } as const;

/** The instructions. Vectors are pairs of doubles, and an access takes its address from the stack. */
export const op = {
  get: (local: number): Code => [0x20, ...unsigned(local)],
  set: (local: number): Code => [0x21, ...unsigned(local)],
  tee: (local: number): Code => [0x22, ...unsigned(local)],
  integer: (value: number): Code => [0x41, ...signed(value | 0)],
  double: (value: number): Code => [0x44, ...new Uint8Array(Float64Array.of(value).buffer)],
  addIntegers: [0x6a],
  splat: simd(0x14),
  add: simd(0xf0),
  subtract: simd(0xf1),
  multiply: simd(0xf2),
  load: (offset: number): Code => access(0x00, offset),
  /** One double, into both lanes. */
  loadOne: (offset: number): Code => access(0x0a, offset),
  store: (offset: number): Code => access(0x0b, offset),
  storeOne: (offset: number): Code => [...access(0x5b, offset), 0],
} as const;

/** Instructions one after the other. */
export const join = (...parts: readonly Code[]): Code => ([] as number[]).concat(...parts);

/** Runs a body so many times, counting down in a local. */
export function repeat(times: number, counter: number, body: Code): Code {
  if (times < 2) return times === 1 ? body : [];
  const countDown = join(op.get(counter), op.integer(-1), op.addIntegers, op.tee(counter));
  return join(op.integer(times), op.set(counter), [0x03, 0x40], body, countDown, [0x0d, 0, 0x0b]);
}

/** The locals of a function after its parameters, by type, and its instructions. */
export interface Routine {
  readonly locals: readonly number[];
  readonly body: Code;
}

/** Compiles functions that have the same parameters and no result, to work on a memory. */
export function assemble<Signature>(
  memory: WebAssembly.Memory,
  parameters: readonly number[],
  routines: readonly Routine[],
): Signature[] {
  const sections: [id: number, items: Code[]][] = [
    [1, [join([0x60], sized(parameters), [0])]],
    [2, [join(name("env"), name("memory"), [2, 0, 0])]],
    [3, routines.map(() => [0])],
    [7, routines.map((_, index) => join(name(`${index}`), [0], unsigned(index)))],
    [10, routines.map(({ locals, body }) => sized(join(counted(locals.map((type) => [1, type])), body, [0x0b])))],
  ];
  const bytes = join(
    [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    ...sections.map(([id, items]) => join([id], sized(counted(items)))),
  );
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(Uint8Array.from(bytes)), { env: { memory } });
  return routines.map((_, index) => exports[index] as Signature);
}
