import { type Box, volumeOf } from "./box.ts";
import type { Expression, Field, Memory, NextField, Procedure, StateField, WorkField } from "./expression.ts";
import { type Locate, Sweep } from "./records.ts";
import { tilesOf } from "./tiles.ts";

/** Sets a part of the output state: a whole field, or a box of it. */
export interface Assignment {
  readonly field: StateField;
  readonly box?: Box;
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
  readonly #stages: Program[] = [];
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

  assign(target: Field, box: Box, value: Expression): void {
    const tiles = tilesOf(value, box);
    for (const { taps } of tiles) for (const { field } of taps) if (field.kind === "work") this.#compute(field);
    this.#sweep ??= new Sweep(this.#locate);
    for (const tile of tiles) this.#sweep.add(target, tile);
  }

  #compute(field: WorkField): void {
    if (this.#done.has(field)) return;
    this.#done.add(field);
    const { sum, procedure } = field;
    if (sum) this.assign(field, field.box, sum);
    if (!procedure || this.#done.has(procedure)) return;
    this.#done.add(procedure);
    for (const input of procedure.inputs) this.#compute(input);
    this.#endSweep();
    this.#stages.push(procedure.prepare(this.#memory, this.#addressOf));
  }

  #endSweep(): void {
    const sweep = this.#sweep?.write(this.#memory);
    if (sweep) this.#stages.push((_, input, output, base, scale) => sweep(input, output, base, scale));
    this.#sweep = undefined;
  }

  finish(): Program {
    this.#endSweep();
    const stages = this.#stages;
    return (time, input, output, base, scale) => {
      for (let index = 0; index < stages.length; index++) stages[index](time, input, output, base, scale);
    };
  }
}

/** Compiles assignments, which run in their order. Running them allocates nothing. */
export function compile(memory: Memory, assignments: readonly Assignment[]): Program {
  const compiler = new Compiler(memory);
  for (const { field, box = field.box, value } of assignments) compiler.assign(nextOf(field), box, value);
  return compiler.finish();
}
