// Equations, layers and edge conditions are all written in one small algebra: sums of fields under matrices that act
// along single axes. program.ts turns such sums into work for the stencil kernels.
import type { StencilKernels, Workspace } from "@anechoic/kernels";
import { Band } from "./band.ts";
import type { IndexBox, Range } from "./box.ts";

/** The memory in which a run's fields live. */
export type Memory = Workspace<StencilKernels>;

/** Values on a box of nodes. Outside the box they count as zero. */
export type Field = StateField | NextField | WorkField;

/** A part of the state that is stepped in time. */
export interface StateField {
  readonly kind: "state";
  readonly box: IndexBox;
  /** Where it starts in the state. */
  readonly offset: number;
}

/** The same part of the state that a step is making. */
export interface NextField extends Omit<StateField, "kind"> {
  readonly kind: "next";
}

/** Values that are computed on the way: a sum, and then whatever a procedure makes of it. */
export interface WorkField {
  readonly kind: "work";
  readonly box: IndexBox;
  readonly sum?: Expression;
  readonly procedure?: Procedure;
}

/** The time of a program's run. As an argument by itself, it would be copied to the heap at each call. */
export interface Clock {
  time: number;
}

/** Work that is no stencil, such as a tridiagonal solve, a Fourier transform or a nonlinear flux. */
export interface Procedure {
  /** What it reads, beside the fields that it fills. */
  readonly inputs: readonly WorkField[];
  /** Allocates what it needs, and returns the work. */
  prepare(memory: Memory, addressOf: (field: WorkField) => number): (clock: Clock) => void;
}

/** scale × (bands along each axis) × field. An axis without a band is left alone. */
export interface Product {
  readonly field: Field;
  readonly scale: number;
  readonly bands: readonly (Band | undefined)[];
}

/** A small matrix, by rows. */
export type Matrix = readonly (readonly number[])[];

/** A linear function of fields, with a value at each node. Nothing is computed until a run needs it. */
export class Expression {
  static readonly zero: Expression = new Expression([]);

  readonly products: readonly Product[];

  constructor(products: readonly Product[]) {
    this.products = products;
  }

  static of(field: Field): Expression {
    return new Expression([{ field, scale: 1, bands: field.box.map(() => undefined) }]);
  }

  static sum(parts: readonly Expression[]): Expression {
    const byField = new Map<Field, Product[]>();
    for (const product of parts.flatMap((part) => part.products)) {
      const kin = byField.get(product.field) ?? [];
      const twin = kin.findIndex(({ bands }) => bands.every((band, axis) => band === product.bands[axis]));
      if (twin < 0) kin.push(product);
      else kin[twin] = { ...product, scale: kin[twin].scale + product.scale };
      byField.set(product.field, kin);
    }
    return new Expression([...byField.values()].flat().filter(({ scale }) => scale !== 0));
  }

  /** matrix × vector, at each node. */
  static mix(matrix: Matrix, vector: readonly Expression[]): Expression[] {
    return matrix.map((row) => Expression.sum(row.map((weight, column) => vector[column].times(weight))));
  }

  get isZero(): boolean {
    return this.products.length === 0;
  }

  /** This + factor × other. */
  plus(other: Expression, factor = 1): Expression {
    return Expression.sum([this, other.times(factor)]);
  }

  times(factor: number): Expression {
    if (factor === 0) return Expression.zero;
    return new Expression(this.products.map((product) => ({ ...product, scale: factor * product.scale })));
  }

  /** A band applied along an axis. */
  along(axis: number, band: Band): Expression {
    return new Expression(
      this.products.map((product) => {
        const first = product.bands[axis];
        return { ...product, bands: product.bands.with(axis, first ? band.times(first) : band) };
      }),
    );
  }

  /** This inside a box, and zero outside. */
  within(box: IndexBox): Expression {
    return box.reduce((part: Expression, range, axis) => part.along(axis, Band.window(range)), this);
  }

  /** The same operators on other fields. Products for which there is none are dropped. */
  substitute(replace: (field: Field) => Field | undefined): Expression {
    return new Expression(
      this.products.flatMap((product) => {
        const field = replace(product.field);
        return field ? [{ ...product, field }] : [];
      }),
    );
  }

  /** The same values, computed once and kept: on a box, or wherever they are not zero. */
  stored(box: IndexBox | undefined = this.support()): Expression {
    return box && !this.isZero ? Expression.of({ kind: "work", box, sum: this }) : Expression.zero;
  }

  /** The smallest box outside which this is zero, unless it is zero everywhere. */
  support(): IndexBox | undefined {
    const boxes = this.products
      .map(({ field, bands }) => bands.map((band, axis) => reachOf(band, field.box[axis])))
      .filter((box) => box.every(([first, end]) => first < end));
    return boxes[0]?.map((_, axis) => [
      Math.min(...boxes.map((box) => box[axis][0])),
      Math.max(...boxes.map((box) => box[axis][1])),
    ]);
  }
}

/** The rows of a band that read a range. */
function reachOf(band: Band | undefined, [first, end]: Range): Range {
  if (!band) return [first, end];
  const reads = band.rows.map((row) => row.some(([column]) => column >= first && column < end));
  return [reads.indexOf(true), reads.includes(true) ? reads.lastIndexOf(true) + 1 : -1];
}
