import { formatPoint } from "@anechoic/mesh";
import { validate } from "../file/document.ts";
import type { ProblemFileResult, ProblemKind } from "../file/kind.ts";
import { FORMAT_VERSION } from "../file/schema.ts";
import { listValues } from "../file/summary.ts";
import { bestEffort } from "../tolerance.ts";
import { respelt } from "./names.ts";
import type { FlowProblem, FlowResult } from "./problem.ts";
import { flowSchema } from "./schema.ts";
import { searchFlow } from "./search.ts";

/** The frames of the series and the animation, unless the file says otherwise. */
const FRAMES = 41;

function summarise({ output }: FlowProblem, result: FlowResult): ProblemFileResult["summary"] {
  const { times, fields, probes, steps, unknowns, errorEstimate } = result;
  const { cells, differences, scheme, timeStep, boundary } = result.discretization;
  const points = output?.probes ?? [];
  const labelOf = (index: number): string =>
    `${Object.keys(fields)[0]}${formatPoint(points[index % points.length])} at t = ${Number(times[Math.floor(index / points.length)].toPrecision(6))}`;
  return [
    ["grid", `${cells.join(" × ")} cells, ${differences}, ${unknowns} unknowns`],
    ["time steps", `${steps} of ${timeStep.toPrecision(3)}, ${scheme}`],
    ["boundary", boundary],
    ["error estimate", errorEstimate.toExponential(1)],
    ...listValues("values", probes.flat(), labelOf, errorEstimate),
  ];
}

export const flowKind: ProblemKind = {
  async contest(contents) {
    return (await import("../compare/flow.ts")).flowContest(respelt(validate(flowSchema, contents)));
  },
  async run(contents, options) {
    const file = respelt(validate(flowSchema, contents));
    const kept = options.save ? { history: true, frames: file.output?.frames ?? FRAMES } : { frames: 0 };
    // The file's own text is part of the problem, so that a checkpoint of any other file is refused.
    const problem = { ...file, output: { ...file.output, ...kept }, contents };
    const { result, failure } = await bestEffort(searchFlow(problem, options));
    if (options.save) await (await import("./files.ts")).saveFlow(problem, result, options.save, options);
    const { frames: _frames, traces: _traces, ...values } = result;
    return {
      result: { version: FORMAT_VERSION, kind: "flow", ...values },
      summary: summarise(problem, result),
      failure,
    };
  },
};
