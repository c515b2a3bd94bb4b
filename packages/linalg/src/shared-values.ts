/** Hashing an array costs more than all other work on so few values. */
const FEW_VALUES = 40;

/** A map from the value arrays of blocks, which finds those that are shared. Of small ones it knows only the last. */
export class SharedValues<Known> {
  readonly #large = new Map<Float64Array, Known>();
  #lastValues: Float64Array | undefined;
  #last: Known | undefined;

  get(values: Float64Array): Known | undefined {
    if (values === this.#lastValues) return this.#last;
    return values.length > FEW_VALUES ? this.#large.get(values) : undefined;
  }

  set(values: Float64Array, known: Known): void {
    this.#lastValues = values;
    this.#last = known;
    if (values.length > FEW_VALUES) this.#large.set(values, known);
  }
}
