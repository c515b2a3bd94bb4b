import { type IndexBox, volumeOf } from "./box.ts";
import type { Clock, Expression, Field, Memory, NextField, Procedure, StateField, WorkField } from "./expression.ts";
import { fuse, isWorthFusing } from "./fused.ts";
import { type Locate, Sweep, type SweepWork } from "./records.ts";
import { tilesOf } from "./tiles.ts";

/** Sets a part of the output state: a whole field, or a box of it. */
export interface Assignment {
  readonly field: StateField;
  readonly box?: IndexBox;
  readonly value: Expression;
}

/** Compiled assignments: output = base + scale × value, for states at these addresses. A base of 0 is none. */
export type Program = (time: number, input: number, output: number, base: number, scale: number) => void;

/** The part of the output state that matches a part of the input state. */
export const nextOf = ({ box, offset }: StateField): NextField => ({ kind: "next", box, offset });

/** Orders the work, each work field just before its first use, and joins the stencils between procedures. */
class Compiler {
  readonly #memory: Memory;
  readonly #addresses = new Map<WorkField, number>();
  readonly #done = new Set<WorkField | Procedure>();
  readonly #stages: SweepWork[] = [];
  readonly #clock: Clock = { time: Number.NaN };
  #sweep: Sweep | undefined;

  constructor(memory: Memory) {
    this.#memory = memory;
  }

  readonly #addressOf = (field: WorkField): number => {
    const address = this.#addresses.get(field) ?? this.#memory.allocate(8 * volumeOf(field.box));
    this.#addresses.set(field, address);
    return address;
  };

  readonly #locate: Locate = (field) =>
    field.kind === "work" ? [0, this.#addressOf(field)] : [field.kind === "state" ? 1 : 2, 8 * field.offset];

  /** Sets some fields on one box. None of the values may read them. */
  assign(targets: readonly Field[], box: IndexBox, values: readonly Expression[]): void {
    const tiles = tilesOf(values, box);
    for (const { stencils } of tiles)
      for (const { field } of stencils.flat()) if (field.kind === "work") this.#compute(field);
    for (const tile of tiles.filter((other) => !isWorthFusing(other))) {
      this.#sweep ??= new Sweep(this.#locate);
      for (const [at, target] of targets.entries()) this.#sweep.add(target, tile.box, tile.stencils[at]);
    }
    const large = tiles.filter(isWorthFusing);
    if (large.length === 0) return;
    this.#endSweep();
    this.#stages.push(fuse(this.#memory, this.#locate, targets, large));
  }

  #compute(field: WorkField): void {
    if (this.#done.has(field)) return;
    this.#done.add(field);
    const { sum, procedure } = field;
    if (sum) this.assign([field], field.box, [sum]);
    if (!procedure || this.#done.has(procedure)) return;
    this.#done.add(procedure);
    for (const input of procedure.inputs) this.#compute(input);
    this.#endSweep();
    const run = procedure.prepare(this.#memory, this.#addressOf);
    this.#stages.push(() => run(this.#clock));
  }

  #endSweep(): void {
    if (this.#sweep) this.#stages.push(this.#sweep.write(this.#memory));
    this.#sweep = undefined;
  }

  /** Only addresses are handed to the stages, since a fraction would be copied to the heap at each call. */
  finish(): Program {
    this.#endSweep();
    const [stages, memory, clock] = [this.#stages, this.#memory, this.#clock];
    const scaleAt = memory.allocate(8);
    let slot = memory.doubles(scaleAt, 1);
    return (time, input, output, base, scale) => {
      // Views are emptied when the memory grows.
      if (slot.length === 0) slot = memory.doubles(scaleAt, 1);
      slot[0] = scale;
      clock.time = time;
      for (let index = 0; index < stages.length; index++) stages[index](input, output, base, scaleAt);
    };
  }
}

/** Compiles assignments, which run in their order. Running them allocates nothing. */
export function compile(memory: Memory, assignments: readonly Assignment[]): Program {
  const compiler = new Compiler(memory);
  for (const { field, box = field.box, value } of assignments) compiler.assign([nextOf(field)], box, [value]);
  return compiler.finish();
}

/** {@link compile} for whole fields whose values do not read the output: those on one box are set together. */
export function compileRates(memory: Memory, rates: readonly Assignment[]): Program {
  const compiler = new Compiler(memory);
  for (const box of new Map(rates.map(({ field }) => [field.box.join(), field.box])).values()) {
    const group = rates.filter(({ field }) => field.box.join() === box.join());
    compiler.assign(
      group.map(({ field }) => nextOf(field)),
      box,
      group.map(({ value }) => value),
    );
  }
  return compiler.finish();
}
