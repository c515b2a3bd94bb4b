import type { SolverOptions } from "@anechoic/fem";
import { higherOrder } from "../scattering/level.ts";
import { isOpen, type ScatteringOpenBoundary } from "../scattering/open-boundary.ts";
import { type ScatteringProblem, type ScatteringWall, type Shorthand, spelledOut } from "../scattering/problem.ts";
import { ladderOf, scatter } from "../scattering/scatter.ts";
import { checkedTolerance, checkedWavenumber } from "../scattering/search.ts";
import { setUp } from "../scattering/set-up.ts";
import { isSolid } from "../scattering/solid/problem.ts";
import { bestEffort } from "../tolerance.ts";
import type { Attempt, Contest } from "./contest.ts";
import { lineUp, nameOf, reopened } from "./entries.ts";

/** Without outputs, the far field is compared at so many angles. */
const ANGLES = 24;

function usualBoundaries(problem: ScatteringProblem): Shorthand<ScatteringOpenBoundary>[] {
  const count = problem.obstacles?.length ?? 0;
  if (isSolid(problem)) {
    const maps = (["sphere", "spheroid"] as const).map((shape) => ({ type: "dtn" as const, shape }));
    // On a user's solid cells, each further boundary would cost minutes.
    return problem.mesh ? maps : [...maps, "ahoc", "pml", "sommerfeld"];
  }
  const exact: Shorthand<ScatteringOpenBoundary>[] =
    count === 0 ? [] : [{ type: "dtn", shape: "ellipse" }, count > 1 ? "multiple-dtn" : "perturbed-dtn"];
  return ["dtn", ...exact, "ahoc", "pml", "bayliss-turkel", "sommerfeld"];
}

function withOutputs(problem: ScatteringProblem): ScatteringProblem {
  const { probes = [], farField = [] } = problem.output ?? {};
  if (probes.length + farField.length > 0) return problem;
  const angles = Array.from({ length: ANGLES }, (_, index) => (2 * Math.PI * index) / ANGLES);
  const directions = isSolid(problem)
    ? angles.map((angle) => [Math.cos(angle), 0.6 * Math.sin(angle), 0.8 * Math.sin(angle)])
    : angles;
  return { ...problem, output: { farField: directions } };
}

/** A whole search, with the error estimate that it makes. */
async function searched(
  problem: ScatteringProblem,
  options: SolverOptions,
): Promise<Attempt & { errorEstimate: number }> {
  const { probes, farField, unknowns, errorEstimate, discretization } = (await bestEffort(scatter(problem, options)))
    .result;
  return { values: [...probes, ...farField], unknowns, errorEstimate, description: discretization.boundary };
}

async function solvedOnce(
  problem: ScatteringProblem,
  tolerance: number,
  steps: number,
  options: SolverOptions,
): Promise<Attempt> {
  if (isSolid(problem)) return searched({ ...problem, tolerance: tolerance / 4 ** steps }, options);
  const { domain, reader, firstLevel } = await setUp(problem, checkedWavenumber(problem), tolerance);
  const level = firstLevel({ tolerance, ...problem.discretization });
  const { field, readings, boundary } = await ladderOf(problem, domain, reader, domain.open, options).solve({
    ...higherOrder(level, steps),
    ...(problem.discretization?.order && { order: level.order }),
  });
  return { values: [...readings.probes, ...readings.farField], unknowns: field.unknowns, description: boundary };
}

/** The comparison of some open boundaries on a scattering problem, or of all the library's. */
export function scatteringContest(
  given: ScatteringProblem,
  chosen?: readonly Shorthand<ScatteringOpenBoundary>[],
): Contest {
  const problem = withOutputs(given);
  const under = (open: ScatteringOpenBoundary): ScatteringProblem => ({
    ...problem,
    boundaries: reopened<ScatteringWall | ScatteringOpenBoundary>(problem.boundaries, isOpen, open),
  });
  const boundaries =
    chosen?.map((open) => spelledOut(open)) ?? lineUp(usualBoundaries(problem), problem.boundaries, isOpen);
  return {
    tolerance: checkedTolerance(problem),
    reference: (tolerance, options) =>
      searched({ ...under({ type: "open" }), discretization: undefined, tolerance }, options),
    entrants: boundaries.map((open) => ({
      name: nameOf(open),
      solve: (tolerance, steps, options) => solvedOnce(under(open), tolerance, steps, options),
    })),
  };
}
