import type { Incident, Solution, SolverOptions } from "@anechoic/fem";
import { KeyError } from "../file/document.ts";
import type { LightingOptions } from "../scattering/lighting.ts";
import type { ScatteringProblem, ScatteringResult } from "../scattering/problem.ts";
import { scatter } from "../scattering/scatter.ts";
import { isSolid } from "../scattering/solid/problem.ts";
import { Factors } from "./factors.ts";

/** Plane waves at steps of the golden angle, which fall in with no symmetry of the obstacles. */
const WITNESSES = Array.from(
  { length: 6 },
  (_, index): Incident => ({ type: "plane", angle: index * Math.PI * (3 - Math.sqrt(5)) }),
);

/** A plane scattering problem whose discretization is settled and factored. */
export interface Scatterer {
  /** The result for a wave along x. Its error estimate is the greatest among waves from all round. */
  readonly result: ScatteringResult;
  /** The scattered field of the plane wave that travels at an angle, in radians. */
  solve(angle: number): Promise<Solution>;
  /** Frees the factors. Fields stay valid. */
  dispose(): void;
}

/** Meets the tolerance for plane waves from any side, and keeps the factors, so that each further angle costs little. */
export async function factorizeScattering(
  problem: Omit<ScatteringProblem, "incident">,
  options: SolverOptions = {},
): Promise<Scatterer> {
  if (isSolid(problem))
    throw new KeyError([], "wrong-dimension", "Only a plane problem can keep its factors. In space, sweep the angles.");
  const factors = new Factors();
  const lighting: LightingOptions = {
    ...options,
    light: (space, terms, own) => factors.light(space, terms, WITNESSES, own),
  };
  try {
    const result = await scatter({ ...problem, incident: WITNESSES[0] }, lighting);
    const { problem: factored } = (await factors.of(result.field, options)) as NonNullable<
      Awaited<ReturnType<Factors["of"]>>
    >;
    return { result, solve: (angle) => factored.solve({ type: "plane", angle }), dispose: () => factors.dispose() };
  } catch (error) {
    factors.dispose();
    throw error;
  }
}
