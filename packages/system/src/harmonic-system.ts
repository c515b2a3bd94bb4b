import { BlockMatrix } from "@anechoic/linalg";
import { type ComplexArray, complexArray } from "@anechoic/math";
import { appendField, unknownsOf } from "./fields.ts";

/** `A u = b`, as terms build it. One matrix serves many right-hand sides, one for each `Case`. */
export class HarmonicSystem<Case> {
  readonly matrix: BlockMatrix;
  readonly #fields = new Map<string, Int32Array>();
  readonly #loads: ((load: ComplexArray, loadCase: Case) => void)[] = [];
  readonly #constraints: { unknowns: Int32Array; values: (loadCase: Case) => ComplexArray }[] = [];

  /** Starts with the unknowns of the main field. */
  constructor(size: number) {
    this.matrix = new BlockMatrix(size);
  }

  get size(): number {
    return this.matrix.size;
  }

  /** The unknowns of each auxiliary field. */
  get fields(): ReadonlyMap<string, Int32Array> {
    return this.#fields;
  }

  /** The unknowns whose values are prescribed. */
  get fixed(): Int32Array {
    return unknownsOf(this.#constraints);
  }

  /** Appends an auxiliary field, and returns its unknowns. */
  addField(name: string, count: number): Int32Array {
    return appendField(this.#fields, [this.matrix], name, count);
  }

  /** Registers a function that adds to the right-hand side of each case. */
  addLoad(add: (load: ComplexArray, loadCase: Case) => void): void {
    this.#loads.push(add);
  }

  /** Prescribes some unknowns. Where two calls overlap, the later holds. */
  fix(unknowns: Int32Array, values: (loadCase: Case) => ComplexArray): void {
    this.#constraints.push({ unknowns, values });
  }

  /** The loads of one case, with the prescribed values in the places of the {@link fixed} unknowns. */
  rightSide(loadCase: Case): ComplexArray {
    const load = complexArray(this.size);
    for (const add of this.#loads) add(load, loadCase);
    for (const { unknowns, values } of this.#constraints) {
      const { re, im } = values(loadCase);
      unknowns.forEach((unknown, index) => {
        load.re[unknown] = re[index];
        load.im[unknown] = im[index];
      });
    }
    return load;
  }
}
