import { InputError, type TaskOptions } from "@anechoic/core";
import { type Factorization, factor, type SolverOptions } from "@anechoic/linalg";
import { incidentOn } from "../axisymmetric/component.ts";
import type { Space } from "../space/space.ts";
import type { Term } from "../term.ts";
import { HarmonicAssembly } from "./assembly.ts";
import type { Incident } from "./incident.ts";
import { Solution } from "./solution.ts";

export type { SolverOptions };

/** The most numbers that the right-hand sides of one pass over the factors may hold. */
const BATCH_ENTRIES = 4e6;

/** A time-harmonic problem whose matrix is factored, so that each further incident wave costs little. */
export class FactoredProblem {
  readonly #assembly: HarmonicAssembly;
  readonly #factors: Factorization;

  /** @internal */
  constructor(assembly: HarmonicAssembly, factors: Factorization) {
    this.#assembly = assembly;
    this.#factors = factors;
  }

  /** The scattered field of an incident wave; without one, the field of the sources and boundary data alone. */
  async solve(incident?: Incident, options?: TaskOptions): Promise<Solution> {
    return (await this.solveAll([incident], options))[0];
  }

  /** The same for many waves, faster than one by one. */
  async solveAll(incidents: readonly (Incident | undefined)[], options?: TaskOptions): Promise<Solution[]> {
    const assembly = this.#assembly;
    const { system, space, gap } = assembly;
    if (gap && incidents.some(Boolean)) {
      throw new InputError(
        "no-condition",
        `${gap} Under an incident wave each side must be a wall or an open boundary.`,
      );
    }
    const solutions: Solution[] = [];
    const batchSize = Math.ceil(BATCH_ENTRIES / system.size);
    for (let first = 0; first < incidents.length; first += batchSize) {
      const batch = incidents.slice(first, first + batchSize);
      const waves = batch.map((incident) => incident && incidentOn(space, incident, assembly.wavenumber));
      const vectors = await this.#factors.solve(
        waves.map((wave) => system.rightSide(wave)),
        options,
      );
      solutions.push(...vectors.map((vector, index) => new Solution(assembly, batch[index], vector)));
    }
    return solutions;
  }

  /** Frees the factors. Solutions stay valid. */
  dispose(): void {
    this.#factors.dispose();
  }
}

/** The system `A u = b` of some terms, unsolved. */
export function assemble(space: Space, terms: readonly Term[]): HarmonicAssembly {
  return new HarmonicAssembly(space, terms);
}

/** Assembles and factors, for any number of incident waves. */
export async function factorize(
  space: Space,
  terms: readonly Term[],
  options: SolverOptions = {},
): Promise<FactoredProblem> {
  const { signal, onProgress, solver, threads } = options;
  onProgress?.({ stage: "assembling", fraction: 0 });
  const assembly = assemble(space, terms);
  const { matrix, fixed } = assembly.system;
  return new FactoredProblem(assembly, await factor(matrix, { fixed, signal, onProgress, solver, threads }));
}

/** Solves a time-harmonic problem: for the scattered field if there is an incident wave, else for the total one. */
export async function solve(
  space: Space,
  terms: readonly Term[],
  options: SolverOptions & { readonly incident?: Incident } = {},
): Promise<Solution> {
  const problem = await factorize(space, terms, options);
  try {
    return await problem.solve(options.incident, options);
  } finally {
    problem.dispose();
  }
}
