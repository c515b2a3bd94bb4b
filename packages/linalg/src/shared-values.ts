import type { GivenBlock } from "./parts.ts";

type Values = GivenBlock["re"];

/** Hashing an array costs more than all other work on so few values. */
const FEW_VALUES = 40;

const isLarge = (values: Values): boolean => typeof values === "function" || values.length > FEW_VALUES;

/** A map from the value arrays of blocks, which finds those that are shared. Of small ones it knows only the last. */
export class SharedValues<Known> {
  readonly #large = new Map<Values, Known>();
  #lastValues: Values | undefined;
  #last: Known | undefined;

  get(values: Values): Known | undefined {
    if (values === this.#lastValues) return this.#last;
    return isLarge(values) ? this.#large.get(values) : undefined;
  }

  set(values: Values, known: Known): void {
    this.#lastValues = values;
    this.#last = known;
    if (isLarge(values)) this.#large.set(values, known);
  }
}
