import {
  type FactoredProblem,
  factorize,
  type Incident,
  type Solution,
  type SolverOptions,
  type Space,
  type Term,
} from "@anechoic/fem";

/** Keeps the terms of each discretization of a search, and the factors of the latest. */
export class Factors {
  readonly #terms = new WeakMap<object, { space: Space; terms: readonly Term[] }>();
  #latest: { space: Space; problem: FactoredProblem } | undefined;

  /** The fields of some waves on a new discretization. */
  async light(
    space: Space,
    terms: readonly Term[],
    waves: readonly Incident[],
    options: SolverOptions,
  ): Promise<Solution[]> {
    const fields = await (await this.#factor(space, terms, options)).solveAll(waves, options);
    this.#terms.set(fields[0], { space, terms });
    return fields;
  }

  /** The factors that gave a field, unless its matrix depends on the wave, as that of a meridian does. */
  async of(field: object, options: SolverOptions): Promise<{ space: Space; problem: FactoredProblem } | undefined> {
    const known = this.#terms.get(field);
    if (known && known.space !== this.#latest?.space) await this.#factor(known.space, known.terms, options);
    return known && this.#latest;
  }

  dispose(): void {
    this.#latest?.problem.dispose();
    this.#latest = undefined;
  }

  async #factor(space: Space, terms: readonly Term[], options: SolverOptions): Promise<FactoredProblem> {
    this.dispose();
    this.#latest = { space, problem: await factorize(space, terms, options) };
    return this.#latest.problem;
  }
}
