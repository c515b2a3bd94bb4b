import { type Incident, type Solution, type SolverOptions, type Space, solve, type Term } from "@anechoic/fem";
import type { Readings } from "./readings.ts";
import { labelled } from "./search.ts";

/** The options of a search whose estimate may have to hold for more waves than the problem's own. */
export interface LightingOptions extends SolverOptions {
  /** Solves one discretization for the problem's wave, and then for the others. */
  readonly light?: (space: Space, terms: readonly Term[], options: SolverOptions) => Promise<Solution[]>;
}

/** The field of the problem's wave on one discretization, and those of any others. */
export async function illuminate(
  space: Space,
  terms: readonly Term[],
  incident: Incident,
  options: LightingOptions,
): Promise<{ field: Solution; others: Solution[] }> {
  const { light = async () => [await solve(space, terms, { ...labelled(options, space), incident })] } = options;
  const [field, ...others] = await light(space, terms, labelled(options, space));
  return { field, others };
}

/** The readings of a field, guarded by all those of some others. */
export function readAll<Field>(
  reader: { read(field: Field): Readings },
  field: Field,
  others: readonly Field[] = [],
): Readings {
  const own = reader.read(field);
  return { ...own, guards: [...own.guards, ...others.flatMap((other) => Object.values(reader.read(other)).flat())] };
}
