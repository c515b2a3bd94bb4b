import type { SolverOptions } from "@anechoic/fem";
import { checkedTolerance } from "../scattering/search.ts";
import { bestEffort } from "../tolerance.ts";
import type { WaveguideProblem } from "../waveguide/problem.ts";
import { solveWaveguide } from "../waveguide/waveguide.ts";
import type { Attempt, Contest } from "./contest.ts";

/** Only ports give a scattering matrix, so they are measured alone. */
export function waveguideContest(problem: WaveguideProblem): Contest {
  const solve = async (
    changes: Partial<WaveguideProblem>,
    options: SolverOptions,
  ): Promise<Attempt & { errorEstimate: number }> => {
    const { result } = await bestEffort(solveWaveguide({ ...problem, ...changes }, options));
    return {
      ...result,
      values: [...result.scatteringMatrix.flat(), ...result.probes],
      description: result.discretization.boundary,
    };
  };
  return {
    tolerance: checkedTolerance(problem),
    reference: (tolerance, options) => solve({ tolerance, discretization: undefined }, options),
    entrants: [
      { name: "port", solve: (tolerance, steps, options) => solve({ tolerance: tolerance / 4 ** steps }, options) },
    ],
  };
}
