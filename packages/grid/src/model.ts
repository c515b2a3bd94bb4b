import { InputError, type Warning } from "@anechoic/core";
import { suggestName } from "@anechoic/core/internal";
import { Band } from "./algebra/band.ts";
import { type IndexBox, volumeOf } from "./algebra/box.ts";
import { Expression, type Matrix, type StateField } from "./algebra/expression.ts";
import type { Assignment } from "./algebra/program.ts";
import { Calculus } from "./calculus.ts";
import type { Differences } from "./differences/differences.ts";
import type { Side } from "./grid.ts";
import type { Layout } from "./layout.ts";
import { incomingPart } from "./matrices.ts";
import type { GridScheme } from "./run/steppers.ts";
import type { Dynamics } from "./terms.ts";

/** A jump in a field, at the end of the first step that reaches a time. */
export interface Jump {
  readonly time: number;
  readonly field: StateField;
  readonly values: Float64Array;
}

/** The state of a run and its rates, while the terms write them. */
export class Model extends Calculus {
  readonly dynamics: Dynamics;
  readonly differences: readonly Differences[];
  readonly scheme: GridScheme;
  readonly endTime: number;
  /** The equation's own fields, which come first in the state. */
  readonly primary: readonly StateField[];
  /** Their values. */
  readonly values: readonly Expression[];
  /** For each axis, what transport along it adds to their rates. Boundaries may replace it. */
  readonly transport: (readonly Expression[])[];
  /** Boundary conditions that are differences in time: given the step, they set parts of the next state. */
  readonly updates: ((timeStep: number) => readonly Assignment[])[] = [];
  /** The fields that are held at zero on a side. */
  readonly pins: { readonly field: StateField; readonly side: Side }[] = [];
  readonly jumps: Jump[] = [];
  readonly warnings: Warning[] = [];
  /** Whether anything but the state enters the rates. */
  isForced = false;
  /** The size of the matrix of a step, once an implicit one is made. */
  matrix: { readonly rows: number; readonly entries: number } | undefined;
  /** The length of the state. */
  size = 0;
  readonly #rates = new Map<StateField, Expression>();

  constructor(layout: Layout, endTime: number) {
    super(layout);
    this.dynamics = layout.dynamics;
    this.differences = layout.differences;
    this.scheme = layout.scheme;
    this.endTime = endTime;
    this.primary = layout.dynamics.fields.map(() => this.addField(this.box));
    this.values = this.primary.map(Expression.of);
    this.transport = this.box.map(() => this.values.map(() => Expression.zero));
  }

  /** The place of a field among the equation's, or a refusal if it has none of that name. */
  indexOf(name: string): number {
    return fieldIndex(this.dynamics.fields, name);
  }

  /** An auxiliary field, on an edge or in a layer. It starts at zero. */
  addField(box: IndexBox): StateField {
    const field: StateField = { kind: "state", box, offset: this.size };
    this.size += volumeOf(box);
    this.#rates.set(field, Expression.zero);
    return field;
  }

  /** Adds to the rates of some fields, one value to each. */
  addRates(fields: readonly StateField[], rates: readonly Expression[]): void {
    for (const [at, field] of fields.entries())
      this.#rates.set(field, rates[at].plus(this.#rates.get(field) ?? Expression.zero));
  }

  /** Values, but zero where a field is pinned. */
  unpinned(field: StateField, values: Expression): Expression {
    return this.pins
      .filter((pin) => pin.field === field)
      .reduce((rest, { side }) => {
        const { size } = this.lines[side.axis];
        return rest.along(side.axis, Band.window(side.outward < 0 ? [1, size] : [0, size - 1]));
      }, values);
  }

  /** The rate of a field, as it stands. */
  rateOf(field: StateField): Expression {
    const index = this.primary.indexOf(field);
    const transport = index < 0 ? [] : this.transport.map((along) => along[index]);
    return this.unpinned(field, Expression.sum([...transport, this.#rates.get(field) ?? Expression.zero]));
  }

  /** The rates of the whole state. */
  rates(): Assignment[] {
    return [...this.#rates.keys()].map((field) => ({ field, value: this.rateOf(field) }));
  }

  /** The derivative along an axis of a flux for each of the equation's fields, less what the ends do not let pass. */
  divergence(axis: number, fluxes: readonly Expression[]): Expression[] {
    const stopped = this.endsOf(axis)
      .filter((side) => this.parityAt(side, 0) === 0)
      .map((side) => Expression.mix(this.#blocked(side), fluxes).map((flux) => this.outflow(side, flux)));
    return fluxes.map((flux, at) =>
      stopped.reduce((sum, side) => sum.plus(side[at] ?? Expression.zero, -1), this.derivative(axis, flux, at)),
    );
  }

  /** The matrix of a side's condition, which has no rows if all flux passes. */
  #blocked(side: Side): Matrix {
    const plan = this.edges.find((edge) => edge.side.name === side.name)?.plan;
    const { system } = this.dynamics;
    if (plan?.blocked) return plan.blocked(side);
    return plan?.layer && system ? incomingPart(system.fluxes[side.axis], side.outward) : [];
  }
}

/** The place of a name among some fields, or a refusal. */
export function fieldIndex(fields: readonly string[], name: string): number {
  const index = fields.indexOf(name);
  if (index >= 0) return index;
  throw new InputError("unknown-field", `The equation has no field "${name}". ${suggestName(name, fields)}`);
}
